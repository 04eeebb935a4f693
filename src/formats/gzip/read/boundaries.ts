/**
 * Finds where members start when damage hides it.
 *
 * A member that was cut, with another appended, does not fail at the cut: an inflater reads on into the next
 * member's bytes and invents content. Content cannot be taken back, so the decoder stops at each candidate
 * header and settles it here first. The candidate is tried briefly. If it looks real, a copy of the inflater
 * runs ahead, discarding its content, to see whether the outer member's trailer still passes.
 *
 * The alternative, decoding every member twice, would halve the speed for all healthy files.
 */
import { isZeros } from '../../../base/bytes/byte-source';
import type { ReadWindow } from '../../../base/bytes/read-window';
import type { Engine } from '../../../base/options';
import { createInflater } from '../../../codecs/deflate/engine';
import type { Inflater } from '../../../codecs/deflate/inflater';
import type { Gap } from '../../../core/decode/member-decoder';
import { mayRunAhead, type OpenBody, runAhead } from '../../../core/decode/run-ahead';
import { loadMore, type Steps } from '../../../core/decode/step';
import { candidateSize, findCandidate, tryCandidate, type Verdict } from './candidate';

const trialsPerBreak = 256;

export class Boundaries {
  private trialInflater: Inflater | undefined;
  /** Candidates before this offset lie in a member whose trailer is known to pass. */
  private trustedEnd = 0;
  private wastedSize = 0;
  private trials = 0;

  constructor(
    private readonly window: ReadWindow,
    private readonly engine: Engine | undefined,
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
    if (!mayRunAhead(this.wastedSize, candidate)) return verdict !== 'open';
    const { outcome, position } = yield* runAhead(this.window, body);
    if (outcome === 'passes') this.trustedEnd = position;
    else this.wastedSize += position - body.compressedOffset;
    return outcome !== 'passes';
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
    this.trialInflater ??= createInflater(this.engine);
    if (++this.trials % trialsPerBreak === 0) yield { type: 'busy' };
    for (;;) {
      const verdict = tryCandidate(window.bytes, candidate - window.start, window.atEnd, this.trialInflater);
      if (verdict) return verdict;
      yield loadMore(window, keepFrom);
    }
  }
}
