/** Reads a file of members in every way, and holds the ways to one answer. */
import assert from 'node:assert/strict';
import fc from 'fast-check';
import {
  DamageError,
  decompress,
  type Input,
  open,
  type Problem,
  type ReaderOptions,
  verify,
} from '../../src';
import { chunkedStream, toArray } from '../fixtures/sources';

export const chunkSizes = fc.oneof(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 5000 }));

/** `assert.deepEqual` would spend long on describing the difference. */
export function assertSame(actual: Uint8Array, expected: Uint8Array, what = 'the content'): void {
  if (Buffer.compare(actual, expected) === 0) return;
  const at = actual.findIndex((byte, index) => byte !== expected[index]);
  assert.fail(`${what} differs at ${at}: ${actual.length} bytes in place of ${expected.length}`);
}

export function assertPrefix(start: Uint8Array, whole: Uint8Array): void {
  assertSame(start, whole.subarray(0, start.length));
}

/** All that decodes, and what is wrong. A file of no known format has that as its problem. */
export async function readAll(input: Input, options?: ReaderOptions) {
  const problems: Problem[] = [];
  const content = await decompress(input, { ...options, onProblem: (each) => problems.push(each) }).catch(
    (error) => {
      if (!(error instanceof DamageError) || error.problem.kind !== 'unknown-format') throw error;
      problems.push({ ...error.problem, length: 0 });
      return new Uint8Array(0);
    },
  );
  return { content, problems };
}

export async function readEveryWay(bytes: Buffer, chunkSize: number, options?: ReaderOptions) {
  const { content, problems } = await readAll(bytes, options);
  const stream = chunkedStream(bytes, Math.max(chunkSize, bytes.length >> 8));
  const piped = await readAll(stream, { ...options, engine: 'pako' });
  assertSame(piped.content, content, 'the content from a pipe');
  assert.deepEqual(piped.problems, problems);
  const outcome = problems[0]?.kind ?? 'clean';
  if (outcome === 'unknown-format') return { content, problems, outcome, members: [], format: 'unknown' };

  const report = await verify(bytes, options);
  assert.deepEqual([report.size, report.problems], [content.length, problems]);
  const members = await toArray((await open(bytes, options)).members());
  let end = 0;
  for (const member of members) {
    assert.ok(
      member.offset >= end && member.compressedSize > 0,
      `member ${member.number} overlaps or is empty`,
    );
    end = member.offset + member.compressedSize;
    const part = content.subarray(member.contentOffset, member.contentOffset + member.size);
    assertSame(await member.read({ onProblem: () => undefined }), part, `member ${member.number}`);
  }
  assert.ok(end <= bytes.length);
  for (const { offset, length } of problems)
    assert.ok(offset >= 0 && length >= 0 && offset + length <= bytes.length);
  return { content, problems, outcome, members, format: report.format };
}

/** What a reference decoder gives, or undefined when it refuses. */
export function attempt<Result>(decode: () => Result): Result | undefined {
  try {
    return decode();
  } catch {
    return undefined;
  }
}
