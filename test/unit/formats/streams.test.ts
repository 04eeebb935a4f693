import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { concatenate, decompress, search, verify } from '../../../src';
import { kindsOf, textsOf } from '../../fixtures/archives';
import { join } from '../../fixtures/gzip';
import { checkRestartPoints } from '../../fixtures/passes';
import { useScratch } from '../../fixtures/scratch';
import { chunkedStream, toArray } from '../../fixtures/sources';
import { contentOf, inputs, type StreamName, streams, toolMade } from '../../fixtures/tool-made';
import { zip } from '../../fixtures/zip';
import { assertPrefix, assertSame, readAll } from '../../fuzz/reading';
import { streamTargets } from '../../fuzz/streams';

const names = Object.keys(streams) as StreamName[];
const optionsFor = (name: string) => ({ brotli: name.endsWith('.br') });

describe('xz, lzma, bzip2, lz4, brotli and .Z', () => {
  const scratch = useScratch();

  it('are read from a path, and from a pipe a byte at a time', async () => {
    for (const name of names) {
      assertSame(await decompress(scratch.write(name, toolMade(name))), contentOf(name), name);
      assertSame(await decompress(chunkedStream(toolMade(name), 1), optionsFor(name)), contentOf(name), name);
    }
  });

  for (const name of names.filter((each) => toolMade(each).length < 1000)) {
    it(`give the start of the content and an error, wherever ${name} is cut`, async () => {
      const file = toolMade(name);
      let [longest, passed] = [0, 0];
      for (let length = 1; length < file.length; length++) {
        const { content, problems } = await readAll(file.subarray(0, length), optionsFor(name));
        assertPrefix(content, contentOf(name));
        assert.ok(content.length >= longest, `less content at ${length}`);
        longest = content.length;
        if (problems.length === 0) passed++;
        else
          assert.match(
            problems.map(({ kind }) => kind).join(),
            /^(truncated|missing-trailer|unknown-format)$/,
            `at ${length}`,
          );
      }
      assert.ok(longest > 0.9 * contentOf(name).length);
      // Neither `.Z` nor a legacy lz4 frame marks its end.
      if (!name.endsWith('.Z')) assert.equal(passed, Number(name.includes('legacy')));
    });
  }

  it('have restart points inside a member', async () => {
    for (const name of ['text.blocks.xz', 'text.sha256.xz', 'long.bz2', 'long.lz4', 'varied.Z'] as const)
      assert.ok((await checkRestartPoints(toolMade(name))) > 0, name);
  });

  for (const name of ['text.xz', 'text.bz2', 'text.lz4'] as const) {
    it(`invent nothing where ${name} is cut and another follows, and give that whole`, async () => {
      const file = toolMade(name);
      for (let length = 12; length < file.length; length++) {
        const { content, problems } = await readAll(join(file.subarray(0, length), file));
        assertSame(content.subarray(-inputs.text.length), inputs.text, `at ${length}, the second`);
        // Where the second header fills lz4's last literals exactly, the blocks are valid and only the checksum fails.
        if (name === 'text.lz4' && length === file.length - 15)
          assert.equal(problems[0].kind, 'crc-mismatch');
        else assertPrefix(content.subarray(0, -inputs.text.length), inputs.text);
        assert.deepEqual(
          [length, problems.map(({ severity, member }) => [severity, member])],
          [length, [['error', 1]]],
        );
      }
    });

    it(`report junk between the members of ${name} and after them, and leave it out when concatenating`, async () => {
      const file = join(toolMade(name), 'junk!', toolMade(name), 'more junk');
      const { memberCount, size, problems } = await verify(file);
      assert.deepEqual([memberCount, size], [2, 2 * inputs.text.length]);
      assert.deepEqual(
        problems.map(({ kind, length }) => [kind, length]),
        [
          ['stray-bytes', 5],
          ['trailing-bytes', 9],
        ],
      );
      await concatenate([file, toolMade(name)], scratch.path(name));
      assertSame(readFileSync(scratch.path(name)), join(...Array(3).fill(toolMade(name))));
    });
  }

  it('invent nothing from the zeros of an unfinished download', async () => {
    for (const name of ['text.xz', 'text.lzma', 'text.bz2'] as const) {
      const { content, problems } = await readAll(Buffer.from(toolMade(name)).fill(0, 200));
      assertPrefix(content, inputs.text);
      assert.deepEqual(
        problems.map(({ severity }) => severity),
        ['error'],
      );
    }
  });

  it('say which members have no checksum', async () => {
    const unchecked = [];
    for (const name of names)
      if ((await verify(toolMade(name), optionsFor(name))).uncheckedCount > 0) unchecked.push(name);
    assert.deepEqual(unchecked, [
      'text.unchecked.xz',
      'text.lzma',
      'long.lzma',
      'text.legacy.lz4',
      'text.br',
      'text.Z',
      'varied.Z',
    ]);
  });

  it('are searched inside an archive and inside another compression', async () => {
    const entries = names
      .filter((name) => name.startsWith('text'))
      .map((name) => ({ name, content: toolMade(name) }));
    const hits = await toArray(search(gzipSync(zip(entries)), 'line 29 '));
    assert.deepEqual(
      hits.map(({ entry, number }) => [entry, number]),
      entries.map(({ name }) => [name, 29]),
    );
    assert.deepEqual(await kindsOf(zip(entries), { deep: true }), []);
    assert.equal(Object.keys(await textsOf(zip(entries))).length, entries.length);
  });

  for (const [format, { inputs: damaged, check }] of Object.entries(streamTargets)) {
    it(`hold the fuzzer's property for ${format}`, () =>
      fc.assert(
        fc.asyncProperty(damaged, async (input) => void (await check(input))),
        { numRuns: 40, seed: 1 },
      ));
  }
});
