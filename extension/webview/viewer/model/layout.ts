import type { Mark } from '../../../../worker/protocol';
import { type Run, runsOf } from '../text/runs';
import { lineStarts } from '../text/wrap';
import type { Entry } from './entries';

/** The columns of a row that share a screen line. */
export interface TextLine {
  entry: Entry;
  runs: Run[];
  start: number;
  end: number;
}

/** Every screen line is equally high. */
export type Line = TextLine | { entry: Entry; mark: Mark };

export interface LayoutOptions {
  /** In character cells. Absent where rows do not wrap. */
  width?: number;
  tabSize: number;
  hex: boolean;
  /** An only member needs no divider. */
  dividesFirst: boolean;
}

/** Turns entries into screen lines, once each. */
export class Layout {
  private readonly lines = new WeakMap<Entry, Line[]>();

  constructor(readonly options: LayoutOptions) {}

  linesOf(entry: Entry): Line[] {
    let lines = this.lines.get(entry);
    if (!lines) this.lines.set(entry, (lines = this.arrange(entry)));
    return lines;
  }

  textLinesOf(entry: Entry): TextLine[] {
    return this.linesOf(entry).filter((line) => 'runs' in line);
  }

  /** A column at a wrap belongs to the later line. */
  lineAt(entry: Entry, column: number): TextLine {
    const lines = this.textLinesOf(entry);
    return lines.findLast(({ start }) => start <= column) ?? lines[0];
  }

  private arrange(entry: Entry): Line[] {
    const { width, tabSize, hex, dividesFirst } = this.options;
    const { text, continued } = entry.row;
    const runs = runsOf(text, !hex && !continued);
    const starts = width === undefined ? [0] : lineStarts(runs, width, tabSize);
    const marked = (marks: Mark[]): Line[] =>
      marks
        .filter((mark) => dividesFirst || !('member' in mark) || mark.member > 1)
        .map((mark) => ({ entry, mark }));
    return [
      ...marked(entry.above),
      ...starts.map((start, index) => ({ entry, runs, start, end: starts.at(index + 1) ?? text.length })),
      ...marked(entry.below),
    ];
  }
}
