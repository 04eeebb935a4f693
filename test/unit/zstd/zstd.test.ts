import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { compress, compressBytes, concatenate, createWriter, decompress, open, verify } from '../../../src';
import { kindsOf } from '../../fixtures/archives';
import { noise, numberedLines } from '../../fixtures/content';
import { join, member, patched } from '../../fixtures/gzip';
import { collector } from '../../fixtures/outputs';
import { useScratch } from '../../fixtures/scratch';
import { chunkedSource, chunkedStream, text, toArray } from '../../fixtures/sources';
import { skippableFrame, storedFrame } from '../../fixtures/zstd';

/** The encoder is the reference library's, so it shares nothing with the decoder. */
const frame = async (content: Uint8Array | string, options = {}) =>
  Buffer.from(await compressBytes(content, { format: 'zstd', ...options }));
const lines = numberedLines(30_000);
const onProblem = () => undefined;

describe('zstd', () => {
  const scratch = useScratch();

  it('decodes every kind of content at every level', async () => {
    const samples = [
      '',
      'a',
      'ab'.repeat(200_000),
      lines,
      noise(300_000),
      join(noise(70_000), lines.slice(0, 9000), noise(70_000)),
      Buffer.alloc(500_000),
    ];
    for (const level of [1, 3, 7, 13, 19])
      for (const [index, sample] of samples.entries())
        assert.ok(
          Buffer.from(sample).equals(await decompress(await frame(sample, { level }))),
          `${level} ${index}`,
        );
  });

  it('has frames as members, skippable ones too, in chunks of any size', async () => {
    const parts = [
      skippableFrame('note'),
      await frame(numberedLines(50)),
      storedFrame('raw'),
      await frame(''),
    ];
    const members = await toArray((await open(join(...parts))).members());
    assert.deepEqual(
      members.map(({ compressedSize, status }) => [compressedSize, status]),
      parts.map(({ length }) => [length, 'ok']),
    );
    assert.deepEqual(
      members.map(({ header }) => Boolean(header?.zstd?.skippable)),
      [true, false, false, false],
    );
    for (const size of [1, 5, 100])
      assert.equal(text(await decompress(chunkedStream(join(...parts), size))), `${numberedLines(50)}raw`);
  });

  it('reports damage, and goes on with the next frame', async () => {
    const [first, last] = [await frame(lines), await frame('last')];
    const cases: [Buffer, string, string][] = [
      [join(patched(first, -1, first.at(-1)! ^ 1), last), 'crc-mismatch', `${lines}last`],
      [join(first, 'junk', last), 'stray-bytes', `${lines}last`],
      [join(first, 'junk'), 'trailing-bytes', lines],
      [first.subarray(0, -2), 'missing-trailer', lines],
      [join(patched(storedFrame('lost'), 6, 0x27), last), 'bad-data', 'last'],
      [join(patched(storedFrame('lost'), 4, 8), last), 'bad-header', 'last'],
    ];
    for (const [bytes, kind, content] of cases) {
      assert.deepEqual(await kindsOf(bytes), [kind]);
      assert.ok(text(await decompress(bytes, { onProblem })) === content, kind);
    }
    const cut = first.subarray(0, first.length >> 1);
    const start = text(await decompress(cut, { onProblem }))!;
    assert.deepEqual(
      [await kindsOf(cut), start.length > 500_000, lines.startsWith(start)],
      [['truncated'], true, true],
    );
  });

  it('reads a window of 2 GiB, and refuses a larger one by name', async () => {
    assert.equal(text(await decompress(storedFrame('fits', 31))), 'fits');
    const { problems } = await verify(storedFrame('no', 32));
    assert.equal(problems[0].kind, 'window-too-large');
    assert.match(problems[0].message, /limit of 2 GiB/);
  });

  it('uses a dictionary both ways', async () => {
    const dictionary = noise(5000);
    const bytes = await frame(dictionary, { dictionary });
    assert.ok(bytes.length < 100 && dictionary.equals(await decompress(bytes, { dictionary })));
    assert.match((await verify(bytes)).problems[0].message, /dictionary/);
  });

  it('seeks from the start of a frame', async () => {
    const parts = await Promise.all(Array.from({ length: 24 }, (_, seed) => frame(noise(1 << 20, seed))));
    const source = chunkedSource(join(...parts));
    const file = await open(source);
    await file.scan();
    source.bytesRead = 0;
    assert.deepEqual(
      Buffer.from(await file.read({ offset: (20 << 20) + 5, length: 9 })),
      noise(14, 20).subarray(5),
    );
    assert.ok(source.bytesRead < 6 << 20, String(source.bytesRead));
  });

  it('is flushed, appended to and joined, but not with gzip', async () => {
    const target = collector();
    const writer = await createWriter(target, { format: 'zstd', checksum: false });
    await writer.write('one ');
    await writer.flush();
    assert.equal(text(await decompress(target.bytes())), 'one ');
    await writer.finish();
    const path = scratch.write('a.zst', target.bytes());
    await compress([Buffer.from('two ')], path, { append: true });
    await concatenate([path, path], scratch.path('b.zst'));
    assert.equal(text(await decompress(readFileSync(scratch.path('b.zst')))), 'one two one two ');
    await assert.rejects(
      concatenate([path, scratch.write('c.gz', member('c'))], scratch.path('d')),
      /gzip.*zstd|zstd.*gzip/,
    );
    assert.deepEqual(scratch.names(), ['a.zst', 'b.zst', 'c.gz']);
  });
});
