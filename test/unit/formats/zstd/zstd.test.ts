import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import {
  compress,
  compressBytes,
  concatenate,
  createWriter,
  decompress,
  open,
  verify,
} from '../../../../src';
import { kindsOf } from '../../../fixtures/archives';
import { noise, numberedLines } from '../../../fixtures/content';
import { join, member, patched } from '../../../fixtures/gzip';
import { collector } from '../../../fixtures/outputs';
import { useScratch } from '../../../fixtures/scratch';
import { chunkedSource, chunkedStream, text, toArray } from '../../../fixtures/sources';
import {
  compressedBlock,
  frameHeader,
  runBlock,
  sequences,
  skippableFrame,
  storedBlock,
  storedFrame,
  trainedDictionary,
} from '../../../fixtures/zstd';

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

  it('refuses a block that is larger than its window', async () => {
    for (const block of [runBlock(0, 1025), storedBlock(noise(1025))])
      assert.deepEqual(await kindsOf(join(frameHeader(10), block)), ['bad-data']);
    assert.deepEqual(await kindsOf(join(frameHeader(10), runBlock(0, 1024))), []);
  });

  it('gives all content of a frame that states too small a size', async () => {
    const bytes = patched(await frame('ab'.repeat(50)), 5, 99);
    assert.deepEqual(await kindsOf(bytes), ['length-mismatch']);
    assert.equal(text(await decompress(bytes, { onProblem })), 'ab'.repeat(50));
  });

  it('refuses a prefix code in which no weight is 1', async () => {
    const withWeight = (weight: number) =>
      join(frameHeader(10), compressedBlock(Buffer.from([0x12, 0xc0, 0, 128, weight << 4, 2, 0])));
    assert.deepEqual([await kindsOf(withWeight(1)), await kindsOf(withWeight(2))], [[], ['bad-data']]);
  });

  it('says the same of a block that ends early, whatever was decoded before it', async () => {
    const messages = new Set();
    for (const byte of [1, 0x54, 0xfc]) {
      await verify(join(frameHeader(10), compressedBlock(Buffer.alloc(20, byte))));
      messages.add(
        (await verify(join(frameHeader(10), compressedBlock(Buffer.from([0, 1]))))).problems[0].message,
      );
    }
    assert.equal(messages.size, 1);
  });

  it('does not take a frame that is stored in a cut block for a member', async () => {
    const stored = join('head', storedFrame('inner'), 'tail');
    const cases: [Buffer, Buffer][] = [
      [storedFrame(stored).subarray(0, -1), stored.subarray(0, -1)],
      [join(frameHeader(10), compressedBlock(sequences(stored, [4, 3], [4]))).subarray(0, -1), join()],
    ];
    for (const [bytes, content] of cases) {
      assert.deepEqual(await decompress(bytes, { onProblem }), content);
      assert.deepEqual([await kindsOf(bytes), (await verify(bytes)).memberCount], [['truncated'], 1]);
    }
  });

  it('reads the frames that were appended to a cut one', async () => {
    const appended = join(
      await frame('one '),
      skippableFrame('note'),
      frameHeader(10),
      storedBlock('two', false),
    );
    for (const whole of [storedFrame(noise(900)), await frame(numberedLines(50))])
      assert.equal(text(await decompress(join(whole.subarray(0, 50), appended), { onProblem })), 'one two');
    for (const lost of [1, 2, 3, 4]) {
      const bytes = join((await frame('one ')).subarray(0, -lost), storedFrame('two'));
      assert.deepEqual(await kindsOf(bytes), ['missing-trailer']);
      assert.equal(text(await decompress(bytes, { onProblem })), 'one two');
    }
  });

  it('uses a dictionary that has code tables, and refuses one whose tables are corrupt', async () => {
    const [content, options] = [numberedLines(3), { dictionary: trainedDictionary }];
    const bytes = await frame(content, options);
    assert.equal(text(await decompress(bytes, options)), content);
    const corrupt = { dictionary: trainedDictionary.subarray(0, 12) };
    const refusal = { code: 'invalid-argument', message: 'The zstd dictionary is corrupt' };
    await assert.rejects(frame(content, corrupt), refusal);
    await assert.rejects(decompress(bytes, corrupt), refusal);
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
