import assert from 'node:assert/strict';
import { appendFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { compressBytes, open, verify } from '../../../../src';
import { kindsOf } from '../../../fixtures/archives';
import { noise, numberedLines } from '../../../fixtures/content';
import { join, littleEndian, patched, split } from '../../../fixtures/gzip';
import { checkRestartPoints, passOver } from '../../../fixtures/passes';
import { useScratch } from '../../../fixtures/scratch';
import { chunkedSource } from '../../../fixtures/sources';
import { zip } from '../../../fixtures/zip';
import {
  compressedBlock,
  frameHeader,
  runBlock,
  sequences,
  storedBlock,
  storedFrame,
  trainedDictionary,
} from '../../../fixtures/zstd';

const MiB = 2 ** 20;

/** At level 1 the reference encoder has a window of 512 KiB, so a restart point comes after 8 MiB. */
const frame = async (content: Uint8Array, dictionary?: Uint8Array) =>
  Buffer.from(await compressBytes(content, { format: 'zstd', level: 1, dictionary }));

/** The start of a frame, which more blocks must follow. */
const storedStart = (content: Buffer, windowLog: number, blockSize = 2 ** windowLog) =>
  Buffer.concat([
    frameHeader(windowLog),
    ...split(content, blockSize).map((part) => storedBlock(part, false)),
  ]);

/** A 7z whose only file, `a`, is this zstd data. */
function sevenZip(data: Buffer, content: Buffer): Buffer {
  const number = (value: number) => join([0xf0], littleEndian(value, 4));
  const long = (value: number) => join(littleEndian(value, 4), [0, 0, 0, 0]);
  const header = join(
    [1, 4],
    join([6, 0, 1, 9], number(data.length), [0]),
    join([7, 11, 1, 0, 1, 4, 0x04, 0xf7, 0x11, 0x01, 12], number(content.length), [0]),
    join([8, 10, 1], littleEndian(crc32(content), 4), [0, 0]),
    [5, 1, 17, 5, 0, 0x61, 0, 0, 0, 0, 0],
  );
  const start = join(long(data.length), long(header.length), littleEndian(crc32(header), 4));
  return join([0x37, 0x7a, 0xbc, 0xaf, 0x27, 0x1c, 0, 4], littleEndian(crc32(start), 4), start, data, header);
}

describe('restart points inside a zstd frame', () => {
  const scratch = useScratch();
  let log: Buffer;
  before(() => (log = Buffer.from(numberedLines(200_000))));

  it('give the same content and verdict as the start, also of a damaged frame', async () => {
    const whole = await frame(log);
    const cases: [Buffer, string[], number][] = [
      [join(whole, storedFrame('next')), [], 1],
      [patched(whole, -1, whole.at(-1)! ^ 1), ['crc-mismatch'], 2],
      [whole.subarray(0, -2), ['missing-trailer'], 2],
      [whole.subarray(0, -50_000), ['truncated'], 1],
      [patched(whole, 6, whole[6] ^ 1), ['length-mismatch'], 2],
    ];
    for (const [file, kinds, points] of cases) {
      assert.deepEqual(await kindsOf(file), kinds);
      assert.equal(await checkRestartPoints(file), points, kinds.join());
    }
  });

  it('work with a dictionary that is given or that the file carries, which the next frame needs too', async () => {
    const dictionary = trainedDictionary;
    const frames = join(await frame(log, dictionary), await frame(log.subarray(0, 200), dictionary));
    const warc = join(littleEndian(0x184d2a5d, 4), littleEndian(dictionary.length, 4), dictionary, frames);
    assert.deepEqual([await kindsOf(frames, { dictionary }), await kindsOf(warc)], [[], []]);
    assert.deepEqual(
      [await checkRestartPoints(frames, { dictionary }), await checkRestartPoints(warc)],
      [1, 1],
    );
    assert.equal(await checkRestartPoints(frames), 0);
  });

  it('judge a match at or past the edge of the window as a pass from the start does', async () => {
    const verdicts = new Set<string>();
    for (const windowLog of [15, 16, 17]) {
      const windowSize = 2 ** windowLog;
      for (const blockSize of [1000, 7001, 30_000, windowSize]) {
        const start = storedStart(
          Buffer.from(noise(16 * windowSize).map((byte) => byte | 1)),
          windowLog,
          blockSize,
        );
        for (const distance of [windowSize, windowSize + 1, 2 * windowSize]) {
          const file = join(start, compressedBlock(sequences(join(), [0, 34], [distance + 3])));
          assert.equal(await checkRestartPoints(file), 1);
          verdicts.add(`${distance > windowSize ? 'past' : 'at'}: ${(await kindsOf(file)).join()}`);
        }
      }
    }
    assert.deepEqual([...verdicts].sort(), ['at: ', 'past: ', 'past: bad-data']);
  });

  it('keep the recent offsets and the code tables across stored blocks and runs', async () => {
    const withOwnTables = sequences(noise(900), [15, 20], [500, 400, 300]);
    // It repeats all three tables. They have one symbol each, which stands for the second most recent offset.
    const withEarlierTables = Buffer.from([0, 1, 0b11111100, 0b10]);
    const file = join(
      storedStart(noise(1000), 15),
      compressedBlock(withOwnTables, false),
      compressedBlock(sequences(join(), [0, 20], [2]), false),
      ...Array.from({ length: 20 }, (_, byte) => runBlock(byte, 30_000, false)),
      storedBlock(noise(1000, 1), false),
      compressedBlock(withEarlierTables),
    );
    assert.deepEqual([await kindsOf(file), await checkRestartPoints(file)], [[], 2]);
  });

  it('are sixteen windows apart and before the last block, and absent above a window of 8 MiB', async () => {
    const pointsIn = async (size: number, windowLog: number) => {
      const runs = Buffer.alloc((4 * size) / 2 ** 17, runBlock(10, 2 ** 17, false));
      const { index } = await passOver(join(frameHeader(windowLog), runs, storedBlock('')), {});
      return index.checkpoints.all.map(({ packed }) => packed.contentOffset / MiB);
    };
    assert.deepEqual(await pointsIn(100 * MiB, 21), [0, 32, 64, 96, 100]);
    assert.deepEqual(await pointsIn(130 * MiB, 23), [0, 128]);
    assert.deepEqual(await pointsIn(260 * MiB, 24), [0]);
  });

  it('are not offered where the bytes that follow could show a hole', async () => {
    const content = Buffer.alloc(2 * MiB, 1);
    const pointsIn = (bytes: Buffer) => checkRestartPoints(join(storedStart(bytes, 17), storedBlock('end')));
    assert.deepEqual([await pointsIn(content), await pointsIn(patched(content, -1, 0))], [1, 0]);
  });

  it('spare a jump most of the file, also in a zip or a 7z', async () => {
    const content = noise(48 * MiB);
    const data = join(storedStart(content, 17), storedBlock(''));
    const files = {
      zstd: data,
      zip: zip([{ name: 'a', method: 93, content, data }]),
      '7z': sevenZip(data, content),
    };
    for (const [format, bytes] of Object.entries(files)) {
      const source = chunkedSource(bytes);
      const file = await open(source);
      const reader = format === 'zstd' ? file : await file.entry('a');
      assert.ok(content.subarray(-9).equals(await reader.read({ offset: content.length - 9 })), format);
      source.bytesRead = 0;
      const offset = 25 * MiB + 5;
      assert.ok(
        content.subarray(offset, offset + 9).equals(await reader.read({ offset, length: 9 })),
        format,
      );
      assert.ok(source.bytesRead < 10 * MiB, `${format}: ${source.bytesRead}`);
    }
  });

  it('are cached, and let a scan go on in a frame that has grown', async () => {
    const content = join(log, log, log);
    const whole = join(storedStart(content, 17), storedBlock(''));
    const path = scratch.write('a.zst', whole.subarray(0, 20 * MiB));
    await verify(path);
    appendFileSync(path, whole.subarray(20 * MiB));

    const file = await open(path);
    let startedAt: number | undefined;
    const { size, problems } = await file.scan({ onProgress: ({ done }) => (startedAt ??= done) });
    const line = (await file.lines({ line: 350_000, lines: 1 }).next()).value;
    await file.close();
    assert.deepEqual([size, problems, startedAt! >= 16 * MiB], [content.length, [], true]);
    assert.equal(line?.text, log.toString().split('\n')[149_999]);
  });
});
