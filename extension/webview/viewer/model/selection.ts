import { maxColumns, type Row, type RowRange } from '../../../../worker/protocol';
import type { Entry } from './entries';

/** A place between two characters, or a cell of a table. It names its row, so it holds when the row has scrolled away. */
export interface Point {
  key: number;
  offset: number;
  line: number;
  column: number;
}

export interface TextSelection {
  anchor: Point;
  caret: Point;
}

/** After everything, however much that turns out to be. */
export const beyond = 2 ** 52;
export const origin: Point = { key: 0, offset: 0, line: 1, column: 0 };
export const everything: TextSelection = {
  anchor: { key: beyond, offset: beyond, line: beyond, column: 0 },
  caret: origin,
};

export function pointIn({ key, row, cells }: Entry, column: number): Point {
  return {
    key,
    offset: row.offset,
    line: row.line,
    column: Math.min(column, cells ? maxColumns : row.text.length),
  };
}

/** The same selection among all rows, whose keys are their offsets. */
export function keyedByOffset({ anchor, caret }: TextSelection): TextSelection {
  return { anchor: { ...anchor, key: anchor.offset }, caret: { ...caret, key: caret.offset } };
}

export function compare(a: Point, b: Point): number {
  return a.offset - b.offset || a.column - b.column;
}

export function isEmpty({ anchor, caret }: TextSelection): boolean {
  return compare(anchor, caret) === 0;
}

export function ordered({ anchor, caret }: TextSelection): [Point, Point] {
  return compare(anchor, caret) <= 0 ? [anchor, caret] : [caret, anchor];
}

/** The rows with something selected in them, or else the caret's. */
export function selectedRows(selection: TextSelection): RowRange {
  const [start, end] = ordered(selection);
  return { offset: start.offset, length: Math.max(end.offset - start.offset + Math.min(end.column, 1), 1) };
}

/** The selected columns of a row. `end` is Infinity where the selection takes in the line end. */
export function selectedColumns(
  selection: TextSelection,
  row: Row,
  wholeRows: boolean,
): { start: number; end: number } | undefined {
  const { offset, length } = selectedRows(selection);
  if (isEmpty(selection) || row.offset < offset || row.offset >= offset + length) return undefined;
  const [start, end] = ordered(selection);
  return {
    start: !wholeRows && row.offset === start.offset ? start.column : 0,
    end: !wholeRows && row.offset === end.offset ? end.column : Infinity,
  };
}

/** Words, runs of spaces, and runs of anything else. */
export function wordsOf(text: string): { start: number; end: number }[] {
  return Array.from(text.matchAll(/[\p{L}\p{M}\p{N}_]+|\s+|[^\p{L}\p{M}\p{N}_\s]+/gu), (match) => ({
    start: match.index,
    end: match.index + match[0].length,
  }));
}
