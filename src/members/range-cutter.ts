import { maxOutputSize } from '../deflate/inflater';
import type { Problem } from '../problem';
import type { LineCounter } from '../text/line-counter';
import type { PendingDamage } from './damage';
import type { Event, Place } from './step';

/** Smaller pieces of content are gathered, so that tiny members do not mean tiny chunks. */
const gatherSize = 64 * 1024;

/**
 * A part of the joined content, or of one member's; offsets and lines count from the start of that content. It
 * starts at `line` or else at `offset`, and ends after `lines` or `length`, whichever comes first.
 */
export interface ContentRange {
  member?: number;
  offset?: number;
  length?: number;
  line?: number;
  lines?: number;
}

/** Picks a range's bytes and problems from a decoder's events. */
export class RangeCutter {
  finished = false;
  /** The last member that was entered. */
  member: number;

  private contentOffset: number;
  /** The range in the joined content, once it is known. */
  private from = Infinity;
  private to = Infinity;
  /** The count of line ends at which the range starts or ends, while that is still to be found. */
  private fromLineEnds: number | undefined;
  private toLineEnds: number | undefined;
  private gathered = Buffer.alloc(0);
  private gatheredSize = 0;
  private whole: Uint8Array | undefined;

  /** @param counter For a range with lines: it stands at `start`, or at the start of the range's member. */
  constructor(
    private readonly range: ContentRange,
    start: Place,
    private readonly counter: LineCounter | undefined,
    private readonly damage: PendingDamage,
  ) {
    this.member = start.inside ? start.member : start.member - 1;
    this.contentOffset = start.contentOffset;
    if (range.member === undefined) this.enter(0);
    else if (range.member === this.member) this.enter(start.contentOffset - (start.inside?.size ?? 0));
  }

  /** Returns true when the pass must pause: a chunk is ready, or the range has ended. */
  readonly take = (event: Event): boolean => {
    if (event.type === 'content') return this.takeContent(event.bytes);
    if (event.type === 'member') {
      this.member = event.start.member;
      if (this.member === this.range.member) this.enter(event.start.contentOffset);
    } else if (event.type === 'member-end') {
      this.finished = this.member === this.range.member;
    } else if (event.type === 'problem' && this.concerns(event.problem)) {
      this.damage.add(event.problem);
    }
    return this.finished;
  };

  flush(): Uint8Array {
    const chunk = this.whole ?? this.gathered.subarray(0, this.gatheredSize);
    this.whole = undefined;
    this.gatheredSize = 0;
    return chunk;
  }

  /** The content that the range is a part of starts at `base`. */
  private enter(base: number): void {
    const { line = 1, offset = 0 } = this.range;
    if (line > 1) this.fromLineEnds = line - 1;
    else this.startAt(base + offset);
  }

  private startAt(from: number): void {
    const { length = Infinity, lines } = this.range;
    this.from = from;
    this.to = lines === 0 ? from : from + length;
    this.fromLineEnds = undefined;
    if (lines) this.toLineEnds = (this.counter?.count ?? 0) + lines;
  }

  private findLines(bytes: Uint8Array, start: number, counter: LineCounter): void {
    if (this.fromLineEnds !== undefined) {
      const taken = counter.take(bytes, this.fromLineEnds);
      if (counter.count === this.fromLineEnds) this.startAt(start + taken);
    }
    if (this.toLineEnds === undefined) return;
    const skipped = Math.max(0, this.from - start);
    const taken = counter.take(bytes.subarray(skipped), this.toLineEnds);
    if (counter.count < this.toLineEnds) return;
    this.to = Math.min(this.to, start + skipped + taken);
    this.toLineEnds = undefined;
  }

  private takeContent(bytes: Uint8Array): boolean {
    const start = this.contentOffset;
    this.contentOffset += bytes.length;
    if (this.counter) this.findLines(bytes, start, this.counter);
    if (this.contentOffset <= this.from) return false;

    // A range that ends exactly with a member goes on to that member's trailer, and so is checked.
    this.finished = this.contentOffset > this.to;
    const part =
      start < this.from || this.finished
        ? bytes.subarray(Math.max(0, this.from - start), this.to - start)
        : bytes;
    if (this.gatheredSize === 0 && (part.length >= gatherSize || this.finished)) {
      this.whole = part;
      return true;
    }
    if (this.gathered.length === 0) this.gathered = Buffer.allocUnsafeSlow(gatherSize + maxOutputSize);
    this.gathered.set(part, this.gatheredSize);
    this.gatheredSize += part.length;
    return this.finished || this.gatheredSize >= gatherSize;
  }

  private concerns({ member, contentOffset }: Problem): boolean {
    if (this.range.member !== undefined && member !== this.range.member) return false;
    // What is wrong at the very start of a later range concerns the content before it.
    return contentOffset > this.from || !startsLater(this.range);
  }
}

export function startsLater({ offset = 0, line = 1 }: ContentRange): boolean {
  return offset > 0 || line > 1;
}
