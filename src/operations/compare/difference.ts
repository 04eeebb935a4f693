/** Turns the offset at which two contents first differ into a line, and the rows that show it. */
import type { MemberFile } from '../../core/read/member-file';
import { type RowRange, rowsBetween } from '../view/excerpt';
import { pageSize, type Row } from '../view/rows';
import type { TextView } from '../view/text-view';
import { viewOf } from '../view/views';

/** How many rows are shown before the one that differs. */
const contextRows = 20;

/** The content of one member, or of all members joined. */
export interface ComparedContent {
  file: MemberFile;
  member?: number;
}

export interface Difference {
  /** The line that holds the first differing byte, counted from 1 in what is compared. */
  line: number;
  /** Whether each side ends there, and so is the start of the other. */
  hasEnded: [boolean, boolean];
  /** For each side, some rows that end with the one that differs. */
  excerpts: [RowRange, RowRange];
  /** Whether those rows have the same text, so that only their line ends or encodings differ. */
  looksSame: boolean;
}

export async function describeDifference(
  sides: [ComparedContent, ComparedContent],
  sameSize: number,
  hasEnded: [boolean, boolean],
  signal?: AbortSignal,
): Promise<Difference> {
  const [left, right] = await Promise.all(
    sides.map((side, index) => rowsUpTo(side, sameSize, hasEnded[index], signal)),
  );
  const [leftRow, rightRow] = [left.rows.at(-1), right.rows.at(-1)];
  const haveSameLastLine = leftRow !== undefined && rightRow !== undefined && left.line === right.line;
  return {
    line: (hasEnded[0] ? right : left).line,
    hasEnded,
    excerpts: rangesOf(left.rows, right.rows, hasEnded, haveSameLastLine),
    looksSame: haveSameLastLine && leftRow.text === rightRow.text,
  };
}

/** The rows up to the one that holds the byte at `sameSize`, or up to the last if the content ends there. */
async function rowsUpTo(
  { file, member }: ComparedContent,
  sameSize: number,
  hasEnded: boolean,
  signal?: AbortSignal,
): Promise<{ rows: Row[]; line: number }> {
  if (hasEnded && sameSize === 0) return { rows: [], line: 1 };
  const start = member === undefined ? 0 : (await file.memberStart(member, { signal })).contentOffset;
  const view = await viewOf(file, undefined);
  const near = await rowsBefore(view, start + sameSize + (hasEnded ? 0 : 1), signal);
  const rows = near.filter(({ offset, length }) => offset + length > start);
  const firstLine = (await rowsBefore(view, start + 1, signal)).at(-1)?.line ?? 1;
  return { rows, line: (rows.at(-1)?.line ?? firstLine) - firstLine + 1 };
}

/** The rows that start shortly before a content offset. */
async function rowsBefore(view: TextView, offset: number, signal?: AbortSignal): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const page of rowsBetween(view, Math.max(offset - 2 * pageSize, 0), offset, { signal }))
    rows.push(...page.rows);
  return rows;
}

/** Both ranges start with the same row. A side that ended before the line that differs has one row fewer. */
function rangesOf(
  left: Row[],
  right: Row[],
  hasEnded: [boolean, boolean],
  haveSameLastLine: boolean,
): [RowRange, RowRange] {
  const own = hasEnded.map((ended) => (ended && !haveSameLastLine ? 0 : 1));
  const shared = Math.min(contextRows, left.length - own[0], right.length - own[1]);
  const [first, second] = [left, right].map((rows, index): RowRange => {
    const shown = rows.slice(rows.length - shared - own[index]);
    const [from, to] = [shown.at(0), shown.at(-1)];
    return from && to
      ? { offset: from.offset, length: to.offset + to.length - from.offset }
      : { offset: 0, length: 0 };
  });
  return [first, second];
}
