/**
 * What is in view. Nobody knows how many screen lines there are, so the position is a row and a distance from it.
 * Scrolling only changes the distance; `settle` then walks from row to row, as far as they have arrived, until the
 * row is the first in view.
 */
import type { Entry } from './entries';
import type { Layout, Line } from './layout';
import type { Lookup, RowStore } from './row-store';

export interface Position {
  key: number;
  /** From the top of that entry down to the top of the view, in screen lines and fractions of one. */
  lines: number;
}

export interface Frame {
  lines: Line[];
  /** How much of the first line is scrolled away, from 0 to 1. */
  hidden: number;
  atEnd: boolean;
}

/** More screen lines than any one row takes. */
const pastAnyRow = 10_000;

export class Viewport {
  position: Position = { key: 0, lines: 0 };
  /** In screen lines. */
  height = 1;
  /** It stays while the rows of a new position are on their way. */
  frame: Frame | undefined;
  isSettled = false;

  constructor(
    public store: RowStore,
    public layout: Layout,
  ) {}

  /** Shows nothing until the rows of a position have come. */
  startAt(position: Position): void {
    this.position = position;
    this.frame = undefined;
    this.isSettled = false;
  }

  scrollBy(lines: number): void {
    this.position = { ...this.position, lines: this.position.lines + lines };
  }

  scrollToEnd(): void {
    this.position = { key: this.store.source.extent().known - 1, lines: pastAnyRow };
  }

  /** Brings a line into view, unless it is there. */
  reveal(line: Line, where: 'nearest' | 'middle'): void {
    this.settle();
    const place = this.layout.linesOf(line.entry).indexOf(line);
    const shown = this.isSettled ? (this.frame?.lines.indexOf(line) ?? -1) : -1;
    const top = shown - (this.frame?.hidden ?? 0);
    if (shown >= 0 && top >= 0 && top + 1 <= this.height) return;
    const { key, lines } = this.position;
    const isAbove = line.entry.key < key || (line.entry.key === key && place < lines);
    const margin =
      where === 'middle' ? Math.floor(this.height / 2) : isAbove ? 0 : Math.max(this.height - 1, 0);
    this.position = { key: line.entry.key, lines: place - margin };
  }

  settle(): void {
    this.isSettled = false;
    let frame = this.collect();
    const gap = frame ? this.height + frame.hidden - frame.lines.length : 0;
    // Rows that are still to be found may fill the gap.
    if (frame?.atEnd && gap > 0 && this.store.source.extent().done) {
      this.scrollBy(-gap);
      frame = this.collect();
    }
    if (!frame) return;
    this.frame = frame;
    this.isSettled = frame.atEnd || frame.lines.length >= this.height + frame.hidden;

    const { blockSpan } = this.store.source;
    this.store.prefetch(this.position.key - blockSpan);
    this.store.prefetch((frame.lines.at(-1)?.entry.key ?? 0) + blockSpan);
  }

  /** The keys at the top and the bottom of the view, with fractions for a part of an entry. */
  range(): { top: number; bottom: number } {
    const { lines = [], hidden = 0 } = this.frame ?? {};
    const keyAt = (distance: number): number => {
      const index = Math.min(Math.floor(distance), lines.length - 1);
      const { entry } = lines[index];
      const all = this.layout.linesOf(entry);
      const place = Math.max(all.indexOf(lines[index]), 0) + Math.min(distance - index, 1);
      return entry.key + (entry.span * place) / all.length;
    };
    return lines.length > 0
      ? { top: keyAt(hidden), bottom: keyAt(hidden + this.height) }
      : { top: 0, bottom: 0 };
  }

  private collect(): Frame | undefined {
    const first = this.walkToTop();
    if (first === 'pending') return undefined;
    if (first === 'none') return { lines: [], hidden: 0, atEnd: true };
    const hidden = this.position.lines % 1;
    const wanted = this.height + hidden - 1e-6;
    const lines = this.layout.linesOf(first).slice(Math.floor(this.position.lines));
    let next = this.store.beside(first, 1);
    for (; typeof next !== 'string' && lines.length < wanted; next = this.store.beside(next, 1)) {
      lines.push(...this.layout.linesOf(next));
    }
    const atEnd = next === 'none' && lines.length <= wanted + 0.01;
    return { lines: lines.slice(0, Math.ceil(this.height + hidden)), hidden, atEnd };
  }

  private walkToTop(): Lookup {
    const heightOf = (entry: Entry): number => this.layout.linesOf(entry).length;
    let { lines } = this.position;
    let entry = this.store.at(this.position.key);
    while (typeof entry !== 'string') {
      this.position = { key: entry.key, lines };
      if (lines >= 0 && lines < heightOf(entry)) break;
      const neighbour = this.store.beside(entry, lines < 0 ? -1 : 1);
      if (neighbour === 'pending') return neighbour;
      if (neighbour === 'none') lines = lines < 0 ? 0 : heightOf(entry) - 1;
      else {
        lines += lines < 0 ? heightOf(neighbour) : -heightOf(entry);
        entry = neighbour;
      }
    }
    return entry;
  }
}
