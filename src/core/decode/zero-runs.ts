/**
 * Tells the zeros that a crash or an unfinished download leaves in a file from those that a compressor wrote.
 *
 * Zeros are valid deflate data: they repeat the block's shortest code, so an inflater turns them into text that was
 * never written. A compressor writes many zeros in a row only in a stored block, or for content that repeats, where
 * each code is a longest match. So the decoder stops at every run, and has it judged here before it goes on.
 */
import { isZeros, readBytes } from '../../base/bytes/byte-source';
import type { ReadWindow } from '../../base/bytes/read-window';
import { grouped } from '../../base/display';
import { type Fault, leading } from './faults';
import { mayRunAhead, type OpenBody, runAhead } from './run-ahead';
import { loadMore, type Steps, waitFor } from './step';

/** A run of fewer zeros than this is not examined. */
export const minZeroRun = 16;

/** A disk loses whole sectors, so a shorter run with more data after it is data too. */
const sectorSize = 512;

/** This is more than a stored block holds, and more zeros than any common compressor puts in a block. */
const blockReach = 66 * 1024;

/** Content per zero byte that shows real repeats. Longest matches give at least 130, false text about 10. */
const repeatRatio = 100;
const ratioSampleSize = 64;

/** A run of zeros that no compressor wrote. */
export interface Hole {
  start: number;
  end: number;
  /** What comes after it. */
  follower: 'end' | 'member' | 'data';
}

/** The index of the first run of zeros that starts between `from` and `to`, or `to` if there is none. */
export function findZeroRun(bytes: Buffer, from: number, to: number, complete: boolean): number {
  const last = Math.min(bytes.length, to + minZeroRun - 1);
  for (let at = from + minZeroRun - 1; at < last; at += minZeroRun) {
    if (bytes[at] !== 0) continue;
    let [start, end] = [at, at];
    while (start > from && bytes[start - 1] === 0) start--;
    while (end - start < minZeroRun && bytes[end] === 0) end++;
    if (end - start >= minZeroRun) return Math.min(start, to);
  }
  // Zeros at the very end may be the start of a run, and the answer must not depend on how the input is chunked.
  let start = bytes.length;
  if (!complete && start < to + minZeroRun) while (start > from && bytes[start - 1] === 0) start--;
  return Math.min(start, to);
}

export class ZeroRuns {
  /** No run that is still to be judged starts before this offset. */
  private clearEnd = 0;
  private wastedSize = 0;

  /** @param startsMember Whether some bytes are the start of a member, for a format whose signature can tell. */
  constructor(private readonly startsMember?: (bytes: Buffer) => boolean) {}

  /** Must be called when a body starts. */
  reset(): void {
    this.clearEnd = 0;
  }

  /** How far an inflater at `from` may read: to the next run, or else to `to`, which lies in the window. */
  limit(window: ReadWindow, from: number, to: number): number {
    if (this.clearEnd >= to) return to;
    const { bytes, start, atEnd } = window;
    return (this.clearEnd =
      start + findZeroRun(bytes, Math.max(from, this.clearEnd) - start, to - start, atEnd));
  }

  /**
   * Judges the zeros at which a body has reached its `limit`; `minZeroRun` bytes must be loaded from there.
   * Returns the hole, or moves the limit on if the zeros are data.
   * @param bodyEnd Where the format says that the body ends.
   */
  *judge(window: ReadWindow, body: OpenBody, bodyEnd = Infinity): Steps<Hole | undefined> {
    const run = yield* this.measure(window, body.compressedOffset, bodyEnd);
    this.clearEnd = run.end;
    return run.end - run.start < minZeroRun || (yield* this.isData(window, body, run, bodyEnd))
      ? undefined
      : run;
  }

  private *isData(window: ReadWindow, body: OpenBody, run: Hole, bodyEnd: number): Steps<boolean> {
    const { start, end, follower } = run;
    const isStored = body.inflater.inStoredBlock;
    if (follower === 'data' && (isStored || end - start < sectorSize)) return true;

    const reach = isStored || follower === 'end' ? blockReach : ratioSampleSize;
    const near = yield* runAhead(window, body, Math.min(end, start + reach));
    if (near.outcome !== 'open' || isStored) return near.outcome !== 'fails';
    const repeats = near.contentSize >= repeatRatio * (near.position - start);
    if (follower === 'end') return repeats && end - start < blockReach;
    if (repeats === (follower === 'data')) return repeats;

    // Only the checksum can decide the remaining cases, such as Huffman coding without matches.
    if (!mayRunAhead(this.wastedSize, start)) return false;
    const far = yield* runAhead(window, body, bodyEnd);
    if (far.outcome === 'passes') this.clearEnd = far.position;
    else this.wastedSize += far.position - start;
    return far.outcome === 'passes';
  }

  private *measure(window: ReadWindow, start: number, bodyEnd: number): Steps<Hole> {
    let view = window;
    let end = start;
    for (;;) {
      const rest = view.bytes.subarray(end - view.start, Math.min(view.end, bodyEnd) - view.start);
      const isAllZeros = rest.at(-1) === 0 && isZeros(rest);
      end += isAllZeros || rest.length === 0 ? rest.length : rest.findIndex(Boolean);
      if (end >= bodyEnd || (end === view.end && view.atEnd)) return { start, end, follower: 'end' };
      if (end < view.end || end - start >= window.feed.lookAhead) break;
      if (view === window) view = window.fork(end);
      yield loadMore(view, end);
      yield { type: 'busy' };
    }
    if (!this.startsMember) return { start, end, follower: 'data' };
    let next = view.bytes.subarray(end - view.start, end - view.start + 4);
    if (next.length < 4) next = yield* waitFor(() => readBytes(window.feed.present ?? window.feed, end, 4));
    return { start, end, follower: this.startsMember(next) ? 'member' : 'data' };
  }
}

export function holeFault(label: string, { start, end, follower }: Hole): Fault {
  const where = follower === 'data' ? 'has lost data' : 'ends early';
  const zeros = 'zeros stand there, as a crash or an unfinished download leaves them';
  const message = `${leading(label)} ${where} at offset ${grouped(start)}: ${zeros}`;
  return {
    kind: follower === 'data' ? 'bad-data' : 'truncated',
    offset: start,
    length: end - start,
    message,
  };
}
