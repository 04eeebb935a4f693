import assert from 'node:assert/strict';
import { constants, deflateRawSync, deflateSync, inflateRawSync, inflateSync } from 'node:zlib';
import { adler32, compressBytes, crc32, createWriter, decompress, open, verify } from '../../../../src';
import { kindsOf } from '../../../fixtures/archives';
import { noise, numberedLines } from '../../../fixtures/content';
import { join, patched } from '../../../fixtures/gzip';
import { collector } from '../../../fixtures/outputs';
import { chunkedStream, text } from '../../../fixtures/sources';

const content = numberedLines(30_000);
const dictionary = Buffer.from(numberedLines(40));

describe('zlib and raw deflate', () => {
  for (const engine of ['wasm', 'pako'] as const) {
    it(`are read by ${engine}, in chunks of any size, with or without a dictionary`, async () => {
      const short = numberedLines(300);
      for (const size of [1, 7, 4096]) {
        const read = async (bytes: Buffer, options = {}) =>
          text(await decompress(chunkedStream(bytes, size), { engine, ...options }));
        assert.equal(await read(deflateSync(short)), short);
        assert.equal(await read(deflateSync(short, { dictionary }), { dictionary }), short);
        assert.equal(await read(deflateRawSync(short), { raw: true }), short);
        assert.equal(await read(deflateRawSync(short, { dictionary }), { raw: true, dictionary }), short);
      }
    });
  }

  it('opens a git loose object, and shows its Adler-32', async () => {
    const file = await open(deflateSync('blob 9\0Wikipedia', { level: 1 }));
    const member = await file.member(1);
    assert.deepEqual(
      [file.format, member.status, text(await member.read())],
      ['zlib', 'ok', 'blob 9\0Wikipedia'],
    );
    assert.equal((await (await open(deflateSync('Wikipedia'))).member(1)).checksum, 0x11e60398);
  });

  it('gives all content before a wrong checksum or a cut', async () => {
    const whole = deflateSync(content);
    const { problems, size } = await verify(patched(whole, -4, 1, 2, 3, 4));
    assert.deepEqual(
      [problems[0].kind, problems[0].expected, problems[0].actual, size],
      ['crc-mismatch', 0x01020304, whole.readUInt32BE(whole.length - 4), content.length],
    );
    assert.deepEqual(await kindsOf(whole.subarray(0, -2)), ['missing-trailer']);
    assert.deepEqual(await kindsOf(whole.subarray(0, 9000)), ['truncated']);
    assert.deepEqual(await kindsOf(join(whole, 'rest')), ['trailing-bytes']);
  });

  it('names the id of a dictionary that is missing or wrong', async () => {
    const bytes = deflateSync(content, { dictionary });
    for (const options of [{}, { dictionary: noise(9) }]) {
      const [problem] = (await verify(bytes, options)).problems;
      assert.equal(problem.kind, 'needs-dictionary');
      assert.ok(problem.message.includes(bytes.toString('hex', 2, 6)), problem.message);
    }
  });

  it('is known with a small window when its trailer lies beyond the trial, or is cut', async () => {
    for (let size = 1010; size < 1020; size++) {
      const stream = deflateSync(noise(size), { level: 0, windowBits: 14 });
      assert.deepEqual(await decompress(join(stream, stream)), join(noise(size), noise(size)));
    }
    const cut = deflateSync('text', { level: 0, windowBits: 14 }).subarray(0, -1);
    assert.deepEqual(await kindsOf(cut), ['missing-trailer']);
  });

  it('is known by the id of the dictionary that is given, whatever its window', async () => {
    const stream = deflateSync('line 1 ', { dictionary, windowBits: 9 });
    assert.equal(text(await decompress(join(stream, stream), { dictionary })), 'line 1 line 1 ');
  });

  it('are written so that zlib reads them', async () => {
    for (const options of [
      {},
      { level: 0 },
      { level: 9, strategy: 'rle' as const },
      { windowBits: 9 },
      { dictionary },
    ]) {
      const preset = { dictionary: 'dictionary' in options ? dictionary : undefined };
      assert.ok(
        text(inflateSync(await compressBytes(content, { format: 'zlib', ...options }), preset)) === content,
      );
      assert.ok(
        text(inflateRawSync(await compressBytes(content, { format: 'deflate', ...options }), preset)) ===
          content,
      );
    }
    assert.equal(inflateSync(await compressBytes('', { format: 'zlib' })).length, 0);
  });

  it('are flushed, changed in mid-stream and reset', async () => {
    const [first, second] = [collector(), collector()];
    const writer = await createWriter(first, { format: 'zlib' });
    await writer.write('one ');
    await writer.flush();
    assert.equal(text(inflateSync(first.bytes(), { finishFlush: constants.Z_SYNC_FLUSH })), 'one ');
    await writer.setCompression({ level: 0 });
    await writer.write('two two two two');
    await writer.finish();
    await writer.reset(second);
    await writer.write('three');
    await writer.finish();
    assert.ok(first.bytes().includes('two two two two'));
    assert.deepEqual(
      [first, second].map((each) => text(inflateSync(each.bytes()))),
      ['one two two two two', 'three'],
    );
  });

  it('refuses a header field that zlib cannot store', async () => {
    await assert.rejects(compressBytes('a', { format: 'zlib', name: 'a' }), /cannot store a member's name/);
  });
});

describe('the checksums', () => {
  it('take a running value', () => {
    assert.equal(crc32('6789', crc32('12345')), 0xcbf43926);
    assert.equal(adler32('pedia', adler32('Wiki')), 0x11e60398);
    const large = Buffer.alloc(3_000_000, 0xff);
    const packed = deflateSync(large);
    assert.equal(adler32(large), packed.readUInt32BE(packed.length - 4));
  });
});
