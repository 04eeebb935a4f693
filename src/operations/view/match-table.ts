import { countPassing } from '../../base/bisect';

/** A kept match takes 12 bytes. Matches beyond this many are only counted. */
export const maxKeptMatches = 2_000_000;

export interface Match {
  index: number;
  offset: number;
  end: number;
}

/** The matches of one search, in order. */
export class MatchTable {
  count = 0;

  private offsets = new Float64Array(256);
  private lengths = new Uint32Array(256);

  add(offset: number, length: number): void {
    const { count, offsets, lengths } = this;
    if (count === maxKeptMatches) return;
    if (count === offsets.length) {
      this.offsets = new Float64Array(2 * count);
      this.lengths = new Uint32Array(2 * count);
      this.offsets.set(offsets);
      this.lengths.set(lengths);
    }
    this.offsets[count] = offset;
    this.lengths[count] = length;
    this.count++;
  }

  get(index: number): Match {
    const offset = this.offsets[index];
    return { index, offset, end: offset + this.lengths[index] };
  }

  /** Counts the matches that start before a content offset. */
  countBefore(offset: number): number {
    return countPassing(this.count, (index) => this.offsets[index] < offset);
  }

  /** Returns the matches that start in a range of bytes, or reach into it. */
  touching(from: number, to: number): Match[] {
    let first = this.countBefore(from);
    if (first > 0 && this.get(first - 1).end > from) first--;
    return Array.from({ length: this.countBefore(to) - first }, (_, at) => this.get(first + at));
  }
}
