import { countPassing } from '../../base/bisect';

/** A kept match takes 16 bytes. Matches beyond this many are only counted. */
export const maxKeptMatches = 2_000_000;

export interface Match {
  index: number;
  offset: number;
  end: number;
  /** The index of its line among the matching lines. */
  lineIndex: number;
}

/** The matches of one search, in order. */
export class MatchTable {
  count = 0;

  private offsets = new Float64Array(256);
  /** For each match, its length and its line's index. */
  private details = new Uint32Array(2 * 256);

  get lineCount(): number {
    return this.count === 0 ? 0 : this.get(this.count - 1).lineIndex + 1;
  }

  add(offset: number, length: number, startsLine: boolean): void {
    const { count, offsets, details } = this;
    if (count === maxKeptMatches) return;
    if (count === offsets.length) {
      this.offsets = new Float64Array(2 * count);
      this.details = new Uint32Array(4 * count);
      this.offsets.set(offsets);
      this.details.set(details);
    }
    this.offsets[count] = offset;
    this.details[2 * count] = length;
    this.details[2 * count + 1] = count === 0 ? 0 : details[2 * count - 1] + Number(startsLine);
    this.count++;
  }

  get(index: number): Match {
    const offset = this.offsets[index];
    return { index, offset, end: offset + this.details[2 * index], lineIndex: this.details[2 * index + 1] };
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

  firstOfLine(lineIndex: number): Match {
    return this.get(countPassing(this.count, (index) => this.details[2 * index + 1] < lineIndex));
  }
}
