import assert from 'node:assert/strict';
import { constants, crc32, deflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import type { Content, LineOptions } from '../../../../src';
import { checkpointAt, Checkpoints, restartPointOf } from '../../../../src/core/seek/checkpoints';
import { noise, numberedLines } from '../../../fixtures/content';
import { describeOnBothEngines } from '../../../fixtures/engines';
import { header, join, littleEndian, member, split } from '../../../fixtures/gzip';
import { largeFiles, lineCount, log, MiB } from '../../../fixtures/large-files';
import { chunkedSource, repeatedSource } from '../../../fixtures/sources';

const onProblem = () => undefined;

async function lineAt(content: Content, line: number, options?: LineOptions) {
  for await (const found of content.lines({ line, onProblem, ...options })) return found;
}

describeOnBothEngines('the seek index', ({ open }) => {
  for (const [title, make] of Object.entries(largeFiles)) {
    it(`gives any range or line of ${title}, while the scan runs and after it`, async () => {
      const { file: bytes, content } = make();
      const lines = content.toString().split('\n').slice(0, -1);
      const file = await open(bytes);
      const scanning = file.scan();
      await fc.assert(
        fc.asyncProperty(
          fc.nat(content.length),
          fc.nat(300_000),
          fc.nat(lines.length),
          async (offset, length, index) => {
            assert.deepEqual(
              await file.read({ offset, length, onProblem }),
              content.subarray(offset, offset + length),
            );
            const expected = index < lines.length ? { number: index + 1, text: lines[index] } : undefined;
            assert.deepEqual(await lineAt(file, index + 1), expected);
          },
        ),
        { seed: 1952, numRuns: 25 },
      );
      assert.equal((await scanning).size, content.length);
    });
  }

  it('reads only a small part of the file for a jump, once the way has been gone', async () => {
    const source = chunkedSource(largeFiles['one member']().file);
    const file = await open(source);
    await file.read({ offset: log().length - 1 });
    const first = await file.member(1);
    for (const content of [file, first]) {
      for (const jump of [
        () => content.read({ offset: 21 * MiB, length: 10 }),
        () => lineAt(content, lineCount - 9),
      ]) {
        source.bytesRead = 0;
        await jump();
        assert.ok(source.bytesRead < source.size / 3);
      }
    }
  });

  it('counts offsets and lines from the start of a member', async () => {
    const [first, second] = split(log(), 16 * MiB);
    const file = await open(join(member(first, { level: 1 }), member(second, { level: 1 }), member('after')));
    const [one, two] = [await file.member(1), await file.member(2)];
    assert.deepEqual(await two.read({ offset: second.length - 5 }), second.subarray(-5));
    assert.equal((await one.read({ offset: first.length + 5 * MiB })).length, 0);
    assert.deepEqual(await lineAt(two, 200_000), {
      number: 200_000,
      text: second.toString().split('\n')[199_999],
    });
    assert.equal(await lineAt(one, lineCount - 9), undefined);
  });

  it('still checks the trailer, and names the member, after a jump into it', async () => {
    const { file: bytes, content } = largeFiles['damage of several kinds']();
    const file = await open(bytes);
    await assert.rejects(file.read({ offset: content.length - 5 }), /CRC-32 mismatch in member \d+ \(last\)/);
    assert.equal((await file.read({ offset: 12 * MiB, length: 5 })).length, 5);
  });

  it('counts lines in UTF-16 and with lone CRs, and recounts for another encoding', async () => {
    const text = numberedLines(200_000).replaceAll('GET', '\u0a05\u0100');
    const wanted = { number: 190_000, text: text.split('\n')[189_999] };
    const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
    for (const content of [utf16, Buffer.from(utf16).swap16(), Buffer.from(text.replaceAll('\n', '\r'))]) {
      const file = await open(join(...split(content, 5 * MiB + 1).map((part) => member(part, { level: 1 }))));
      assert.deepEqual(await lineAt(file, 190_000), wanted);
    }
    const asBytes = await lineAt(await open(member(utf16, { level: 1 })), 190_000, { encoding: 'latin1' });
    assert.equal(asBytes?.text, utf16.toString('latin1').split('\n')[189_999]);
  });

  it('works at compressed offsets past 2^32', async function () {
    this.timeout(300_000);
    const part = noise(4 * MiB);
    const times = 1030;
    let crc = 0;
    for (let count = 0; count < times; count++) crc = crc32(part, crc);
    const stored = deflateRawSync(part, { level: 0, finishFlush: constants.Z_FULL_FLUSH });
    const size = times * part.length;
    const end = join(
      [3, 0],
      littleEndian(crc, 4),
      littleEndian(size % 2 ** 32, 4),
      member('the end', { name: 'end' }),
    );

    const file = await open(repeatedSource(stored, times, header(), end));
    assert.deepEqual(await file.read({ offset: size - 3 }), join(part.subarray(-3), 'the end'));
    const last = await file.member(2);
    assert.deepEqual([last.offset, last.header?.name], [10 + times * stored.length + 10, 'end']);
    assert.deepEqual(await file.read({ offset: 2 ** 32 + 9, length: 9 }), part.subarray(9, 18));
  });
});

describe('checkpoints', () => {
  it('thin out evenly to stay within their memory', () => {
    const checkpoints = new Checkpoints(undefined, 100, MiB);
    const resume = {
      offset: 0,
      size: 0,
      checksum: 0,
      status: 'ok',
      skipBits: 0,
      history: noise(32_768),
    } as const;
    for (let offset = 0; offset <= 1_000_000; offset += 100) {
      const point = { member: 1, compressedOffset: offset, contentOffset: offset, resume };
      if (offset >= checkpoints.dueAt) checkpoints.add(checkpointAt(point, 0));
    }
    assert.deepEqual(
      checkpoints.all.map(({ packed }) => packed.contentOffset),
      Array.from({ length: 20 }, (_, index) => index * 51_200),
    );
  });

  const pointAt = (offset: number, history: Uint8Array) => ({
    member: 1,
    compressedOffset: offset,
    contentOffset: offset,
    resume: { offset: 0, size: offset, checksum: 0, status: 'ok', skipBits: 0, history } as const,
  });

  it('stay even when a decoder offers far fewer than are wanted', () => {
    const checkpoints = new Checkpoints(undefined, 100, MiB);
    const history = noise(32_768);
    for (let offset = 0; offset <= 1_000_000; offset += 3200)
      if (offset >= checkpoints.dueAt) checkpoints.add(checkpointAt(pointAt(offset, history), 0));
    assert.deepEqual(
      checkpoints.all.map(({ packed }) => packed.contentOffset),
      Array.from({ length: 20 }, (_, index) => index * 51_200),
    );
  });

  it('count a large history at its deflated size, and give it back before a thread has deflated it', () => {
    const history = Buffer.from(numberedLines(10_000));
    const checkpoints = new Checkpoints(undefined, 100, 2 * history.length);
    for (let count = 1; count <= 5; count++)
      checkpoints.add(checkpointAt(pointAt(count * 8 * MiB, history), 0, undefined, 8 * MiB));
    assert.equal(checkpoints.all.length, 6);
    for (const checkpoint of checkpoints.all.slice(1))
      assert.ok(history.equals(restartPointOf(checkpoint).resume!.history));
  });
});
