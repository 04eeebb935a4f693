/**
 * Where rows start. A viewer jumps into the middle of the content, so the rule looks only at nearby bytes: a row
 * starts after each line end, and at each multiple of 4 KiB that has no line end in the 4 KiB before it.
 */
import { characterStart, type TextForm } from '../text/encoding';
import { lineEndOf } from '../text/line-counter';
import { endOfText, findLastSeparator, findSeparator } from '../text/lines';

const grid = 4096;

/** How far the bytes must reach before the first row's start, and beyond the last one's. */
export const reachBack = grid;
export const reachOn = 3 * grid;

export interface RowSpan {
  start: number;
  /** Where its text ends, and where the next row starts. */
  textEnd: number;
  end: number;
  continued: boolean;
  endsLine: boolean;
}

/** The rows that start from `from` up to `to`. `bytes` starts at a multiple of 4 KiB, as `from` and `to` do. */
export function rowsOf(bytes: Buffer, from: number, to: number, form: TextForm): RowSpan[] {
  const lineEnd = lineEndOf(form);
  const unit = lineEnd.length;
  const rows: RowSpan[] = [];
  const before = findLastSeparator(bytes, lineEnd, from);
  for (let lineStart = before === -1 ? 0 : before + unit; lineStart < Math.min(to, bytes.length);) {
    const found = findSeparator(bytes, lineEnd, lineStart, unit);
    const textEnd = endOfText(bytes, lineStart, found === -1 ? bytes.length : found, lineEnd);
    const next = found === -1 ? bytes.length : found + unit;
    let start = lineStart;
    for (let point = Math.ceil(lineStart / grid + 1) * grid; start < to; point += grid) {
      const cut = point < textEnd ? characterStart(bytes, point, form) : textEnd;
      const isLast = cut >= textEnd;
      const continued = start > lineStart;
      if (start >= from) {
        rows.push(
          isLast
            ? { start, textEnd, end: next, continued, endsLine: found !== -1 }
            : { start, textEnd: cut, end: cut, continued, endsLine: false },
        );
      }
      if (isLast) break;
      start = cut;
    }
    lineStart = next;
  }
  return rows;
}
