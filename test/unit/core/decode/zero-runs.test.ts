import assert from 'node:assert/strict';
import {
  constants,
  deflateRawSync,
  deflateSync,
  gunzipSync,
  gzipSync,
  inflateRawSync,
  inflateSync,
} from 'node:zlib';
import {
  compressBytes,
  decompress,
  type Input,
  open,
  type Problem,
  type ReaderOptions,
} from '../../../../src';
import { noise, numberedLines } from '../../../fixtures/content';
import { join, littleEndian, member } from '../../../fixtures/gzip';
import { chunkedSource, chunkedStream } from '../../../fixtures/sources';
import { zip } from '../../../fixtures/zip';

const log = Buffer.from(numberedLines(3000));
const later = Buffer.from(numberedLines(50, 5000));
const partial = { finishFlush: constants.Z_SYNC_FLUSH };

/** The first bytes, less any zeros at their end, which nobody could tell from those of the crash. */
function cut(bytes: Buffer, length: number) {
  return bytes.subarray(0, bytes.subarray(0, length).findLastIndex(Boolean) + 1);
}

async function read(input: Input, options: ReaderOptions = {}) {
  const problems: Problem[] = [];
  const content = Buffer.from(
    await decompress(input, { ...options, onProblem: (each) => problems.push(each) }),
  );
  return { content, kinds: problems.map(({ kind }) => kind), problems };
}

async function expectEverywhere(file: Buffer, content: Buffer, kinds: string[], options?: ReaderOptions) {
  for (const input of [() => file, () => chunkedSource(file, 7), () => chunkedStream(file, 1000)]) {
    for (const engine of ['wasm', 'pako'] as const) {
      const found = await read(input(), { ...options, engine });
      assert.deepEqual([found.content.length, found.kinds], [content.length, kinds]);
      assert.ok(found.content.equals(content));
    }
  }
}

describe('zeros that a crash has left', () => {
  const start = cut(member(log), 9000);

  for (const length of [16, 100, 4096, 200_000]) {
    it(`give no content when ${length} stand between a cut member and the next`, () =>
      expectEverywhere(
        join(start, Buffer.alloc(length), member(later)),
        join(gunzipSync(start, partial), later),
        ['truncated'],
      ));
  }

  it('give no content at the end of a download that was never filled in', async () => {
    const file = join(start, Buffer.alloc(50_000));
    await expectEverywhere(file, gunzipSync(start, partial), ['truncated']);
    const [{ offset, length, message }] = (await read(file)).problems;
    assert.deepEqual([offset, length], [start.length, 50_000]);
    assert.match(message, /ends early at offset [\d,]+: zeros stand there/);
  });

  it('end a member in whose middle they stand', () => {
    const file = join(start, Buffer.alloc(4096), member(log).subarray(start.length + 4096), member(later));
    return expectEverywhere(file, join(gunzipSync(start, partial), later), ['bad-data']);
  });

  it('give no content in a block with fixed codes, or in a stored block that they overrun', async () => {
    for (const first of [
      cut(member('a short line, and then some more'), 25),
      cut(member(log, { level: 0 }), 64_000),
    ]) {
      const file = join(first, Buffer.alloc(4096), member(later));
      await expectEverywhere(file, join(gunzipSync(first, partial), later), ['truncated']);
    }
  });

  it('give no content in zlib, raw deflate or a zip entry', async () => {
    const stream = cut(deflateSync(log), 9000);
    const file = join(stream, Buffer.alloc(4096), deflateSync(later));
    await expectEverywhere(file, join(inflateSync(stream, partial), later), ['bad-data']);
    const body = cut(deflateRawSync(log), 9000);
    const content = inflateRawSync(body, partial);
    await expectEverywhere(join(body, Buffer.alloc(4096)), content, ['truncated'], { raw: true });
    const holed = zip({ a: log, b: later }).fill(0, 31 + body.length, 31 + body.length + 4096);
    await expectEverywhere(holed, join(content, later), ['bad-data']);
  });

  it('give no content in a raw block of zstd', async () => {
    const content = cut(noise(3000), 3000);
    const frame = join([0x28, 0xb5, 0x2f, 0xfd, 0, 0x58], littleEndian(5000 << 3, 3), content);
    const file = join(frame, Buffer.alloc(8192), await compressBytes(later, { format: 'zstd' }));
    await expectEverywhere(file, join(content, later), ['truncated']);
  });
});

describe('zeros that a compressor has written', () => {
  const blank = join(log, Buffer.alloc(3_000_000), later);
  const files = {
    'longest matches': gzipSync(blank),
    'stored blocks': gzipSync(blank.subarray(0, 400_000), { level: 0 }),
    'Huffman coding without matches': gzipSync(blank.subarray(0, 400_000), {
      strategy: constants.Z_HUFFMAN_ONLY,
    }),
    'an empty member and its padding': join(member(log), member(''), Buffer.alloc(512)),
  };
  for (const [title, file] of Object.entries(files)) {
    it(`are decoded in ${title}`, async () => {
      assert.ok(file.includes(Buffer.alloc(512)));
      await expectEverywhere(file, gunzipSync(file), []);
    });
  }

  it('are decoded up to a cut among them', async () => {
    const file = files['longest matches'];
    const start = file.subarray(0, file.indexOf(Buffer.alloc(512)) + 400);
    await expectEverywhere(start, gunzipSync(start, partial), ['truncated']);
  });

  it('are the same in a read from any offset', async () => {
    const file = await open(files['longest matches']);
    await file.scan();
    assert.deepEqual(Buffer.from(await file.read({ offset: blank.length - later.length })), later);
  });
});
