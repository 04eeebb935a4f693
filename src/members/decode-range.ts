import { maxOutputSize } from '../deflate/inflater';
import type { DecodeOptions } from '../options';
import type { Problem } from '../problem';
import { PendingDamage } from './damage';
import { type MemberStream, noSuchMember } from './member-stream';
import type { Event, MemberStart } from './step';

/** Smaller pieces of content are gathered, so that tiny members do not mean tiny chunks. */
const gatherSize = 64 * 1024;

/** A part of the joined content, or of one member's. Offsets count from the start of that content. */
export interface ContentRange {
  member?: number;
  offset?: number;
  length?: number;
}

/**
 * Decodes a range, starting from a place at or before it. Each chunk is valid until the next is asked for.
 * Only problems that fall in the range are reported.
 */
export async function* decodeRange(
  stream: MemberStream,
  start: MemberStart,
  range: ContentRange,
  options: DecodeOptions,
): AsyncGenerator<Uint8Array, void> {
  const damage = new PendingDamage(options.onProblem);
  const cutter = new RangeCutter(range, start, damage);
  const pass = stream.startPass(start);
  try {
    while (!pass.done && !cutter.finished) {
      options.signal?.throwIfAborted();
      await pass.advance(cutter.take);
      options.onProgress?.({ done: pass.compressedOffset, total: stream.feed.size });
      const chunk = cutter.flush();
      if (chunk.length > 0) yield chunk;
    }
  } finally {
    pass.close();
  }
  if (range.member !== undefined && cutter.member < range.member)
    throw noSuchMember(range.member, cutter.member);
  damage.raise();
}

/** Picks a range's bytes and problems from a decoder's events. */
class RangeCutter {
  finished = false;
  /** The last member that was entered. */
  member: number;

  private contentOffset: number;
  /** The range in the joined content. For a member it is not known until that member starts. */
  private from = Infinity;
  private to = Infinity;
  private gathered = Buffer.alloc(0);
  private gatheredSize = 0;
  private whole: Uint8Array | undefined;

  constructor(
    private readonly range: ContentRange,
    start: MemberStart,
    private readonly damage: PendingDamage,
  ) {
    this.member = start.member - 1;
    this.contentOffset = start.contentOffset;
    if (range.member === undefined) this.place(0);
  }

  /** Returns true when the pass must pause: a chunk is ready, or the range has ended. */
  readonly take = (event: Event): boolean => {
    if (event.type === 'content') return this.takeContent(event.bytes);
    if (event.type === 'member') {
      this.member = event.start.member;
      if (this.member === this.range.member) this.place(event.start.contentOffset);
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

  private place(base: number): void {
    this.from = base + (this.range.offset ?? 0);
    this.to = this.from + (this.range.length ?? Infinity);
  }

  private takeContent(bytes: Uint8Array): boolean {
    const start = this.contentOffset;
    this.contentOffset += bytes.length;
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
    return contentOffset > this.from || !this.range.offset;
  }
}
