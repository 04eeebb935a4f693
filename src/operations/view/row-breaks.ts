/**
 * Decides where rows start. A viewer jumps into the middle of the content, so the rule looks only at nearby
 * bytes: a row starts after each line end, and at each multiple of 4 KiB that has no line end in the 4 KiB
 * before it. A change of encoding starts a row too.
 */
import { characterStart, type TextForm } from '../../core/text/encoding';
import { lineEndOf } from '../../core/text/line-counter';
import { endOfText, findLastSeparator, findSeparator } from '../../core/text/lines';
import type { Section } from '../../core/text/sections';
import { transcodedForm } from '../../core/text/transcoder';

const grid = 4096;

/** `rowsOf` needs this many bytes before the first row's start, and `reachAhead` after the last row's. */
export const reachBack = grid;
export const reachAhead = 3 * grid;

export interface RowSpan {
  start: number;
  /** Where the row's text ends. `end` is where the next row starts. */
  textEnd: number;
  end: number;
  continued: boolean;
  endsLine: boolean;
  /** Rows of the hex view have no section. */
  section?: Section;
}

/**
 * Returns the rows that start from `from` up to `to`. `bytes` starts at the content offset `base`, which is a
 * multiple of 4 KiB, as `from` and `to` are. The first of the sections holds `base`.
 */
export function rowsOf(
  { bytes, base, sections }: { bytes: Buffer; base: number; sections: Section[] },
  from: number,
  to: number,
  form: TextForm,
): RowSpan[] {
  const formOf = ({ utf16 }: Section): TextForm => ({
    ...form,
    encoding: utf16 ?? transcodedForm(form).encoding,
  });
  return sections.flatMap((section, index) => {
    // UTF-16 may start at an odd offset. Its bytes and its grid are then moved by one.
    const shift = section.utf16 ? section.offset % 2 : 0;
    const own = bytes.subarray(shift, (sections.at(index + 1)?.offset ?? Infinity) - base);
    const first = Math.max(0, section.offset - base - shift);
    // A section's own `startsLine` knows only of LF, and lines may end with a lone CR.
    const startsLine =
      section.startsLine ||
      (index > 0 && endsWithLineEnd(bytes.subarray(0, section.offset - base), formOf(sections[index - 1])));
    return rowsInSection(own, first, from, to, formOf(section)).map((row) => ({
      start: row.start + shift,
      textEnd: row.textEnd + shift,
      end: row.end + shift,
      continued: row.continued || (base + row.start + shift === section.offset && !startsLine),
      endsLine: row.endsLine,
      section,
    }));
  });
}

function endsWithLineEnd(bytes: Buffer, form: TextForm): boolean {
  const lineEnd = lineEndOf(form);
  return bytes.subarray(-lineEnd.length).equals(lineEnd);
}

/** Returns the rows of a section that starts at `first`, or before `bytes`, and ends where `bytes` ends. */
function rowsInSection(bytes: Buffer, first: number, from: number, to: number, form: TextForm): RowSpan[] {
  const lineEnd = lineEndOf(form);
  const unit = lineEnd.length;
  const rows: RowSpan[] = [];
  if (bytes.length <= from) return rows;
  const before = first < from ? findLastSeparator(bytes, lineEnd, from) : -1;
  for (let lineStart = before < first ? first : before + unit; lineStart < Math.min(to, bytes.length);) {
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
