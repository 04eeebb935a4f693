import assert from 'node:assert/strict';
import { deflateSync } from 'node:zlib';
import { extract, type Input, open, type Problem, search, verify } from '../../../src';
import { entriesOf } from '../../fixtures/archives';
import { gzlens } from '../../fixtures/cli';
import { noise, numberedLines } from '../../fixtures/content';
import { join, member } from '../../fixtures/gzip';
import { useScratch } from '../../fixtures/scratch';
import { chunkedStream, text, toArray } from '../../fixtures/sources';
import { tar } from '../../fixtures/tar';
import { zip } from '../../fixtures/zip';

const log = 'one\nneedle\nthree\n';
const rar = join('Rar!\x1a\x07\0', noise(500));
const piped = (bytes: Buffer) => chunkedStream(bytes, 5000);

function layered(content: Buffer | string, count: number): Buffer {
  return count === 0 ? Buffer.from(content) : member(layered(content, count - 1));
}

/** Where "needle" is found, and what is reported. */
async function searched(input: Input) {
  const problems: Problem[] = [];
  const lines = await toArray(search(input, 'needle', { onProblem: (problem) => problems.push(problem) }));
  return {
    found: lines.map(({ entry }) => entry ?? ''),
    kinds: problems.map(({ kind }) => kind),
    said: problems.map(({ message }) => message).join('\n'),
  };
}

describe('layers of compression', () => {
  it('are searched to a limit of 64, in a file and on a pipe', async () => {
    for (const as of [(bytes: Buffer) => bytes, piped]) {
      assert.deepEqual(await searched(as(layered(log, 64))), { found: [''], kinds: [], said: '' });
      const { found, kinds, said } = await searched(as(layered(log, 65)));
      assert.deepEqual([found, kinds], [[], ['too-large']]);
      assert.match(said, /limit of 64/);
    }
  });

  it('do not count among the archives inside archives', async () => {
    assert.deepEqual((await searched(zip({ a: layered(tar({ b: layered(log, 20) }), 20) }))).found, ['a/b']);
  });

  it('are taken off a zip on a pipe', async () => {
    assert.deepEqual((await searched(piped(member(deflateSync(zip({ a: log })))))).found, ['a']);
  });

  it('each have their damage reported on a pipe', async () => {
    const { found, said } = await searched(piped(member(member(log, { crc: 1 }), { crc: 2 })));
    assert.deepEqual(found, ['']);
    assert.match(said, /^CRC-32 mismatch.*stored 00000002/m);
    assert.match(said, /^In layer 2: CRC-32 mismatch.*stored 00000001/m);
  });

  for (const [name, archive] of Object.entries({
    tar: tar({ a: log, b: '' }),
    zip: zip({ a: log, b: '' }),
  })) {
    it(`do not hide the entries of a ${name}`, async () => {
      const file = layered(archive, 3);
      assert.deepEqual(
        (await entriesOf(file)).map(({ path }) => path),
        ['a', 'b'],
      );
      const { status, out } = gzlens(['list', '-', '--json'], { input: file });
      const { members, entries } = JSON.parse(out);
      assert.deepEqual([status, members.length, entries.map(({ path }) => path)], [0, 1, ['a', 'b']]);
    });
  }
});

describe('extracting under layers of compression', () => {
  const scratch = useScratch();

  async function extracted(name: string, bytes: Buffer) {
    return (await extract(scratch.write(name, bytes), scratch.path(`${name}-out`))).map(
      ({ path, size }) => `${path} ${size}`,
    );
  }

  it('gives the entries of a tar, also from a pipe', async () => {
    const file = layered(tar({ 'd/a': log }), 3);
    assert.deepEqual(await extracted('a.tgz', file), ['d/a 17']);
    assert.deepEqual(await extract(piped(file), scratch.path('piped')), [{ path: 'd/a', size: 17 }]);
  });

  it('gives the entries of a zip only if its name does not say that it is compressed', async () => {
    const archive = zip({ a: log });
    assert.deepEqual(await extracted('site.zip', member(archive)), ['a 17']);
    assert.deepEqual(await extracted('report.docx.gz', member(archive)), [`report.docx ${archive.length}`]);
  });

  it('takes zeros for an empty tar only if the name says so', async () => {
    assert.deepEqual(await extracted('empty.tgz', member(Buffer.alloc(10_240))), []);
    assert.deepEqual(await extracted('zeros.bin.gz', member(Buffer.alloc(10_240))), ['zeros.bin 10240']);
  });
});

describe('what is recognised at the top', () => {
  const stubs = {
    'a launch script': `#!/bin/sh\n${'# a comment\n'.repeat(500)}`,
    'a long launch script': `#!/bin/sh\n${'# a comment\n'.repeat(20_000)}`,
    'a program': join('MZ\0\0', noise(300_000)),
    'unknown bytes': noise(300_000),
  };
  for (const [title, stub] of Object.entries(stubs)) {
    it(`is a zip behind ${title} at any depth and on a pipe too`, async () => {
      const jar = join(stub, zip({ a: log, rest: noise(100_000, 1) }));
      for (const input of [jar, piped(jar), member(jar), piped(member(jar))])
        assert.deepEqual(await searched(input), { found: ['a'], kinds: [], said: '' });
      for (const outer of [zip({ jar }), member(tar({ jar }))]) {
        assert.deepEqual((await searched(outer)).found, ['jar/a']);
        assert.equal(text(await (await (await open(outer)).entry('jar/a')).read()), log);
      }
    });
  }

  it('is a zip behind more text than is looked through, of which a search warns', async () => {
    const outer = zip({ jar: join(numberedLines(5000), zip({ a: log })) });
    assert.deepEqual((await searched(outer)).kinds, ['not-searched']);
    assert.equal(text(await (await (await open(outer)).entry('jar/a')).read()), log);
  });

  it('is gzip behind a banner at any depth, but not in the middle of a log', async () => {
    const packed = member(log + numberedLines(20));
    assert.deepEqual((await searched(zip({ a: join('Welcome!\n', packed) }))).found, ['a']);
    const mixed = join('needle\n', packed, numberedLines(20), 'needle\n');
    assert.deepEqual(await searched(member(mixed)), { found: ['', ''], kinds: [], said: '' });
  });
});

describe('a search that cannot look inside something', () => {
  it('names a format that is not read, at any depth, and searches the rest', async () => {
    const { found, kinds, said } = await searched(zip({ 'old.rar': rar, 'x.gz': member(rar), new: log }));
    assert.deepEqual([found, kinds], [['new'], ['unknown-format', 'unknown-format']]);
    assert.match(said, /^In old.rar: .*a RAR archive, .*\nIn x.gz: .*a RAR archive, .*$/);
    assert.deepEqual((await searched(piped(member(rar)))).kinds, ['unknown-format']);
    await assert.rejects(searched(rar), /a RAR archive/);
  });

  it('reports unknown bytes only if they are named like a compressed file', async () => {
    const { said } = await searched(tar({ 'a.log.br': noise(500), 'a.bin': noise(500), 'b.gz': log }));
    assert.match(said, /^In a.log.br: It is named .br.*only its raw bytes were searched$/);
  });

  it('warns of the compressed entries of a tar on a pipe', async () => {
    const { found, kinds, said } = await searched(
      chunkedStream(tar({ plain: `\n${log}`, 'a.gz': member(log + numberedLines(9)), 'b.rar': rar }), 100),
    );
    assert.deepEqual([found, kinds], [[''], ['not-searched']]);
    assert.match(said, /a.gz and 1 more entry/);
    assert.deepEqual((await searched(piped(member(tar({ plain: log }))))).kinds, []);
  });
});

describe('verifying what is inside', () => {
  const cutTar = tar({ a: log, b: numberedLines(100) }).subarray(0, 2000);

  it('says that a tar is damaged, and counts that only when deep', async () => {
    for (const count of [1, 3]) {
      const file = layered(cutTar, count);
      const { errorCount, innerProblems } = await verify(piped(file));
      assert.deepEqual(
        [errorCount, innerProblems?.map(({ kind, entry }) => [kind, entry])],
        [0, [['truncated', 'b']]],
      );
      const deep = await verify(piped(file), { deep: true });
      assert.deepEqual([deep.errorCount, deep.layerCount, deep.problems[0].entry], [1, count + 1, 'b']);
    }
    const plain = gzlens(['verify', '-'], { input: member(cutTar) });
    assert.deepEqual(
      [plain.status, gzlens(['verify', '--deep', '-'], { input: member(cutTar) }).status],
      [0, 1],
    );
    assert.match(plain.out, /OK, .*but the tar inside is damaged/);
  });

  it('reaches compressed files in archives in archives', async () => {
    const file = member(tar({ fine: member(log), 'a.zip': zip({ 'b.gz': member(log, { crc: 1 }), rar }) }));
    assert.equal((await verify(file)).problems.length, 0);
    const { problems, errorCount, warningCount, layerCount } = await verify(file, { deep: true });
    assert.deepEqual(
      problems.map(({ kind, entry }) => `${kind} ${entry}`),
      ['crc-mismatch a.zip/b.gz', 'not-checked a.zip/rar'],
    );
    assert.deepEqual([errorCount, warningCount, layerCount], [1, 1, 4]);
  });

  it('says where it stops at a limit', async () => {
    assert.deepEqual((await verify(layered(log, 64), { deep: true })).problems, []);
    assert.match(
      (await verify(layered(log, 65), { deep: true })).problems[0].message,
      /limit of 64.*not checked/,
    );
  });
});
