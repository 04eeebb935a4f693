import type { Problem } from '../../base/problem';
import type { LineCounter } from '../text/line-counter';
import type { Part } from '../text/sections';
import type { PendingDamage } from './damage';
import type { Event, RestartPoint } from './step';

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
  /** The range's offsets in the joined content. They are infinite until they are known. */
  private from = Infinity;
  private to = Infinity;
  /** The count of line ends at which the range starts or ends, while that is still to be found. */
  private fromLineEnds: number | undefined;
  private toLineEnds: number | undefined;
  private gathered = Buffer.alloc(0);
  private gatheredSize = 0;
  private uncopied: Uint8Array | undefined;
  /** Problems wait here while the counter holds bytes back, since it is not known if they are in range. */
  private waiting: Problem[] = [];

  /** @param counter Needed for a range with lines. It has counted up to `start`, or to the member's start. */
  constructor(
    private readonly range: ContentRange,
    start: RestartPoint,
    private readonly counter: LineCounter | undefined,
    private readonly damage: PendingDamage,
  ) {
    this.member = start.resume ? start.member : start.member - 1;
    this.contentOffset = start.contentOffset - (counter?.splitter.heldSize ?? 0);
    if (range.member === undefined) this.enter(0);
    else if (range.member === this.member) this.enter(start.contentOffset - (start.resume?.size ?? 0));
  }

  /** Returns true when the pass must pause: a chunk is ready, or the range has ended. */
  readonly take = (event: Event): boolean => {
    if (event.type === 'content') {
      const { counter } = this;
      return counter && this.seeksLine ? this.takeLines(counter, event.bytes) : this.takeContent(event.bytes);
    }
    if (event.type === 'member') {
      this.member = event.start.member;
      if (this.member === this.range.member) this.enter(event.start.contentOffset);
    } else if (event.type === 'member-end') {
      if (this.member === this.range.member) this.finish();
    } else if (event.type === 'problem') {
      if (this.counter?.splitter.heldSize) this.waiting.push(event.problem);
      else if (this.isInRange(event.problem)) this.damage.add(event.problem);
    }
    return this.finished;
  };

  /** Ends the range where its content ends. */
  finish(): void {
    if (this.counter && !this.finished) this.takeParts(this.counter, this.counter.splitter.finish());
    this.finished = true;
  }

  flush(): Uint8Array {
    const chunk = this.uncopied ?? this.gathered.subarray(0, this.gatheredSize);
    this.uncopied = undefined;
    this.gatheredSize = 0;
    return chunk;
  }

  private get seeksLine(): boolean {
    return (this.fromLineEnds ?? this.toLineEnds) !== undefined;
  }

  /** Sets the range's start, given that its member or the joined content starts at the offset `base`. */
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

  private takeLines(counter: LineCounter, bytes: Uint8Array): boolean {
    const { splitter } = counter;
    this.takeParts(counter, splitter.push(bytes));
    if (!this.seeksLine) this.takeParts(counter, splitter.finish());
    return this.finished || this.gatheredSize >= gatherSize;
  }

  private takeParts(counter: LineCounter, parts: Part[]): void {
    for (const part of parts) {
      if (this.finished) break;
      this.findLines(part, this.contentOffset, counter);
      this.takeContent(part.bytes, 'gather');
    }
    const passed = this.waiting.findLastIndex(({ contentOffset }) => contentOffset <= this.contentOffset);
    for (const problem of this.waiting.splice(0, passed + 1)) {
      if (problem.contentOffset <= this.to && this.isInRange(problem)) this.damage.add(problem);
    }
  }

  private findLines(part: Part, start: number, counter: LineCounter): void {
    if (this.fromLineEnds !== undefined) {
      const taken = counter.take(part, this.fromLineEnds);
      if (counter.count === this.fromLineEnds) this.startAt(start + taken);
    }
    if (this.toLineEnds === undefined) return;
    const before = Math.max(0, this.from - start);
    // A range that starts at an offset may start in the middle of a code unit.
    const skipped = before + (part.section.utf16 ? before % 2 : 0);
    const taken = counter.take({ ...part, bytes: part.bytes.subarray(skipped) }, this.toLineEnds);
    if (counter.count < this.toLineEnds) return;
    this.to = Math.min(this.to, start + skipped + taken);
    this.toLineEnds = undefined;
  }

  /** @param mode `gather` forces a copy, for when more bytes may come before the next flush. */
  private takeContent(bytes: Uint8Array, mode?: 'gather'): boolean {
    const start = this.contentOffset;
    this.contentOffset += bytes.length;
    if (this.contentOffset <= this.from) return false;

    // A range that ends exactly with a member goes on to that member's trailer, and so is checked.
    this.finished = this.contentOffset > this.to;
    const part =
      start < this.from || this.finished
        ? bytes.subarray(Math.max(0, this.from - start), this.to - start)
        : bytes;
    if (!mode && this.gatheredSize === 0 && (part.length >= gatherSize || this.finished)) {
      this.uncopied = part;
      return true;
    }
    const needed = this.gatheredSize + part.length;
    if (needed > this.gathered.length)
      this.gathered = Buffer.concat([this.gathered.subarray(0, this.gatheredSize)], needed + 2 * gatherSize);
    this.gathered.set(part, this.gatheredSize);
    this.gatheredSize += part.length;
    return this.finished || this.gatheredSize >= gatherSize;
  }

  private isInRange({ member, contentOffset }: Problem): boolean {
    if (this.range.member !== undefined && member !== this.range.member) return false;
    // A problem exactly at the start of a range belongs to the content before it, if there is any.
    return contentOffset > this.from || !startsLater(this.range);
  }
}

export function startsLater({ offset = 0, line = 1 }: ContentRange): boolean {
  return offset > 0 || line > 1;
}
