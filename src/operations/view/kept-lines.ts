import { countPassing } from '../../base/bisect';
import { LineSet } from './line-set';
import { keysPerLine, pageSize } from './rows';

export interface Tally {
  count: number;
  bytes: number;
  /** The number of the last line, and the content offset at which it ends. */
  lastLine: number;
  end: number;
  pageCount: number;
}

/**
 * The lines that pass some filters, however many. It takes a bit for each line of the content, and two numbers for each
 * page that has some of them. Their rows are read from those pages again when they are wanted.
 */
export class KeptLines {
  tally: Tally = { count: 0, bytes: 0, lastLine: 0, end: 0, pageCount: 0 };

  private readonly numbers = new LineSet();
  /** The index of each page that has bytes of a kept line, and how many keys the lines take before that page. */
  private readonly pages: number[] = [];
  private readonly keys: number[] = [];

  /** How many keys the lines take. */
  get keyCount(): number {
    return this.tally.bytes + keysPerLine * this.tally.count;
  }

  /** @param lines Three numbers a line: the content offsets of its start and its end, and its number. */
  add(lines: number[]): void {
    if (lines.length === 0) return;
    const { pages, keys } = this;
    let { count, bytes } = this.tally;
    for (let at = 0; at < lines.length; at += 3) {
      const [start, end] = [lines[at], lines[at + 1]];
      const first = Math.max(Math.floor(start / pageSize), (pages.at(-1) ?? -1) + 1);
      for (let page = first; page * pageSize < end; page++) {
        const before = page * pageSize - start;
        pages.push(page);
        keys.push(bytes + keysPerLine * count + (before > 0 ? keysPerLine + before : 0));
      }
      this.numbers.set(lines[at + 2], true);
      bytes += end - start;
      count++;
    }
    const [, end, lastLine] = lines.slice(-3);
    this.tally = { count, bytes, lastLine, end, pageCount: pages.length };
  }

  /** Goes back to an earlier tally, since the last line or record has to be judged again. */
  rewind(tally: Tally): void {
    for (let line = this.tally.lastLine, left = this.tally.count - tally.count; left > 0; line--) {
      left -= Number(this.has(line));
      this.numbers.set(line, false);
    }
    this.pages.length = this.keys.length = tally.pageCount;
    this.tally = tally;
  }

  has(line: number): boolean {
    return this.numbers.has(line);
  }

  /** The page at a place in the list of pages, and the key at its start. Undefined past the last. */
  page(place: number): { index: number; key: number } | undefined {
    return place < this.pages.length ? { index: this.pages[place], key: this.keys[place] } : undefined;
  }

  /** The place of the first page that ends after a content offset. */
  placeOfOffset(offset: number): number {
    return countPassing(this.pages.length, (place) => (this.pages[place] + 1) * pageSize <= offset);
  }

  /** The place of the last page that starts at or before a key. */
  placeOfKey(key: number): number {
    return Math.max(countPassing(this.keys.length, (place) => this.keys[place] <= key) - 1, 0);
  }
}
