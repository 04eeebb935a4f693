import assert from 'node:assert/strict';
import { inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { numberedLines } from '../fixtures/content';
import { applyEdits, edits } from './edits';
import { contents, files, zlibMembers } from './members';
import { assertSame, attempt, chunkSizes, readEveryWay } from './reading';
import { target } from './target';

const preset = Buffer.from(numberedLines(5));

/**
 * The streams that are sound are those that node:zlib reads, one after another. Bytes that it refuses are reported, and
 * the comparison goes on at the next stream that was found.
 */
export const zlib = target(
  fc
    .tuple(
      files(fc.oneof(zlibMembers(contents(2000)), zlibMembers(contents(200), preset))),
      edits([0x78, 0x9c], [0x78, 0xbb]),
      chunkSizes,
    )
    .map(([{ bytes }, list, chunkSize]) => ({ bytes: applyEdits(bytes, list), chunkSize })),
  async ({ bytes, chunkSize }) => {
    const { content, members, problems, outcome, format } = await readEveryWay(bytes, chunkSize, {
      dictionary: preset,
    });
    const streams = format === 'zlib' ? members : [];
    for (let offset = 0; offset < bytes.length;) {
      const options = { dictionary: preset, info: true, windowBits: 15, chunkSize: 256 * 1024 };
      const expected = attempt(() => inflateSync(bytes.subarray(offset), options)) as
        { buffer: Buffer; engine: { bytesWritten: number } } | undefined;
      const member = streams.find((each) => each.offset === offset);
      assert.equal(
        member?.status === 'ok',
        expected !== undefined,
        `the stream at ${offset} is ${member?.status}`,
      );
      if (!member || !expected) {
        const next = streams.find((each) => each.offset > offset)?.offset ?? bytes.length;
        const isReported = problems.some((each) => each.offset >= offset && each.offset <= next);
        const isPadding = next === bytes.length && bytes.subarray(offset).every((byte) => byte === 0);
        assert.ok(isReported || isPadding || format !== 'zlib', `the bytes at ${offset} are not reported`);
        offset = next;
        continue;
      }
      assert.equal(member.compressedSize, expected.engine.bytesWritten);
      assertSame(content.subarray(member.contentOffset, member.contentOffset + member.size), expected.buffer);
      offset += member.compressedSize;
    }
    return outcome;
  },
);
