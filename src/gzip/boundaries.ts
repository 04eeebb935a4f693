/**
 * Where members start when damage hides it.
 *
 * A member that was cut, with another appended, does not fail at the cut: an inflater reads on into the next
 * member's bytes and invents content. Content cannot be taken back, so the decoder stops at each candidate
 * header and settles it here first. The candidate is tried briefly. If it looks real, a copy of the inflater
 * runs ahead in silence to see whether the outer member's trailer still passes.
 *
 * The alternative, decoding every member twice, would halve the speed for all healthy files.
 */
import { updateCrc } from '../deflate/byte-sums';
import { type Inflater, type InflaterFactory, maxOutputSize } from '../deflate/inflater';
import { isZeros } from '../io/byte-source';
import type { ReadWindow } from '../io/read-window';
import type { Gap } from '../members/member-decoder';
import { loadMore, type Steps } from '../members/step';
import { candidateSize, findCandidate, tryCandidate, type Verdict } from './candidate';

/**
 * Failed runs ahead may cost this many compressed bytes, and a multiple of the position, before the brief
 * trial decides alone. That keeps the time linear for a file made of cut members.
 */
const wasteAllowance = 16 * 1024 * 1024;
const wasteFactor = 4;

const trialsPerBreak = 256;

/** An inflater in the middle of a member. */
export interface OpenBody {
  inflater: Inflater;
  compressedOffset: number;
  crc: number;
}

export class Boundaries {
  private trialInflater: Inflater | undefined;
  /** Candidates before this offset lie in a member whose trailer is known to pass. */
  private trustedEnd = 0;
  private wasted = 0;
  private trials = 0;

  constructor(
    private readonly window: ReadWindow,
    private readonly createInflater: InflaterFactory,
  ) {}

  /** The offset of the next candidate, or of the start of one at the window's end, else the window's end. */
  next(from: number): number {
    const { bytes, start, atEnd } = this.window;
    return start + findCandidate(bytes, from - start, atEnd);
  }

  /** Whether the member that `body` is reading was cut at the candidate. */
  *cutsMember(candidate: number, body: OpenBody, keepFrom: number): Steps<boolean> {
    if (candidate < this.trustedEnd) return false;
    const verdict = yield* this.judge(candidate, keepFrom);
    if (verdict === 'false') return false;
    if (this.wasted > wasteAllowance + wasteFactor * candidate) return verdict !== 'open';
    return !(yield* this.trailerPasses(body));
  }

  /** The first candidate in a range that is not plainly false. */
  *firstBetween(from: number, to: number): Steps<number | undefined> {
    while (!this.window.reaches(to + candidateSize)) yield loadMore(this.window, from);
    for (let at = this.next(from); at < Math.min(to, this.window.end); at = this.next(at + 1)) {
      if ((yield* this.judge(at, from)) !== 'false') return at;
    }
    return undefined;
  }

  /** Searches for the next member. One exactly at `expectedAt` needs less proof than one amid junk. */
  *search(from: number, expectedAt?: number): Steps<Gap> {
    const { window } = this;
    let allZeros = true;
    for (let position = from; ;) {
      const at = this.next(position);
      allZeros &&= isZeros(window.bytes.subarray(position - window.start, at - window.start));
      if (!window.reaches(at + candidateSize)) {
        yield { type: 'busy' };
        yield loadMore(window, at);
        position = at;
        continue;
      }
      if (at === window.end) return { end: at, foundMember: false, allZeros };

      const verdict = yield* this.judge(at, at);
      if (verdict === 'member' || (verdict === 'plausible' && at === expectedAt)) {
        return { end: at, foundMember: true, allZeros };
      }
      allZeros = false;
      position = at + 1;
    }
  }

  release(): void {
    this.trialInflater?.release();
  }

  private *judge(candidate: number, keepFrom: number): Steps<Verdict> {
    const { window } = this;
    this.trialInflater ??= this.createInflater();
    if (++this.trials % trialsPerBreak === 0) yield { type: 'busy' };
    for (;;) {
      const verdict = tryCandidate(window.bytes, candidate - window.start, window.atEnd, this.trialInflater);
      if (verdict) return verdict;
      yield loadMore(window, keepFrom);
    }
  }

  /** A stream that decodes without an error for as far as it can look ahead is taken to pass. */
  private *trailerPasses(body: OpenBody): Steps<boolean> {
    const ahead = this.window.fork(body.compressedOffset);
    const inflater = body.inflater.clone();
    let { compressedOffset: position, crc } = body;
    let passes = false;
    try {
      for (;;) {
        const stop = inflater.inflate(
          ahead.bytes,
          position - ahead.start,
          ahead.bytes.length,
          maxOutputSize,
          false,
        );
        position = ahead.start + inflater.position;
        crc = updateCrc(inflater.output, crc);
        yield { type: 'busy' };
        if (stop === 'more') continue;
        if (stop === 'end') {
          while (!ahead.reaches(position + 4)) yield loadMore(ahead, position);
          passes = position + 4 <= ahead.end && ahead.bytes.readUInt32LE(position - ahead.start) === crc;
          break;
        }
        if (stop === 'error' || ahead.atEnd) break;
        passes = position - body.compressedOffset >= ahead.feed.lookAhead;
        if (passes) break;
        yield loadMore(ahead, position);
      }
    } finally {
      inflater.release();
    }
    if (passes) this.trustedEnd = position;
    else this.wasted += position - body.compressedOffset;
    return passes;
  }
}
