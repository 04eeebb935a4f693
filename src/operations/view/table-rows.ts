/** The rows of a table. They are made of the viewer's rows of text, so they have the same offsets and keys. */
import { type Cells, splitRow } from '../../content/table/cells';
import type { Dialect } from '../../content/table/dialect';
import { maxCellLength, maxColumns } from '../../content/table/table';
import type { Filter } from '../search/filter';
import type { Query } from '../search/query';
import { filteredPage, type KeptRow } from './filtering';
import { type Mark, pageSize, type Row } from './rows';
import type { TextView } from './text-view';
import { rowIndex, searchSession } from './views';

/** In characters. A longer row is not split into cells. */
export const maxRowLength = 8 * 1024 * 1024;

/** A row of the table as one text, with its lines joined by LF. */
export interface JoinedRow extends KeptRow {
  /** The damage that lies in it. */
  marks: Mark[];
}

export interface RowList {
  dialect: Dialect;
  /** With any besides that for the rows themselves, the keys are those of the lines that pass. */
  filters?: Filter[];
  /** How many keys the caller has been told of. */
  known?: number;
  query?: Query;
}

/** Its text is empty, and its matches count in cells. */
export type TableRow = Omit<JoinedRow, 'row'> & { row: Row & Cells };

/** The rows that start within some keys. `last` says that no other has been found after them. */
export async function tableRows(
  view: TextView,
  request: RowList & { from: number; to: number },
  signal: AbortSignal,
): Promise<{ rows: TableRow[]; last: boolean }> {
  const rows: TableRow[] = [];
  for await (const joined of joinedRows(view, request, request.from, signal, request.to)) {
    if (joined.key >= request.to) return { rows, last: false };
    rows.push({ ...joined, row: toCells(joined.row, request.dialect) });
  }
  return { rows, last: true };
}

/**
 * Yields the rows that start at or after a key.
 * @param to The first row from this key on is the last that is yielded, and only its start is.
 */
export async function* joinedRows(
  view: TextView,
  list: RowList,
  from: number,
  signal: AbortSignal,
  to = Infinity,
): AsyncGenerator<JoinedRow, void> {
  const { dialect } = list;
  const index = dialect.quotes ? rowIndex(view, dialect) : undefined;
  let current: JoinedRow | undefined;
  for await (const { rows, marks } of pagesFrom(view, list, from, signal)) {
    const end = rows.at(-1)?.row.offset ?? 0;
    await index?.until(view, () => index.reached.offset > end, signal);
    for (const { key, span, row } of rows) {
      const own = marks.filter((mark) => 'problem' in mark && isMarkOf(mark, row, rows[rows.length - 1].row));
      if (row.continued || index?.continued.has(row.line)) {
        if (current) append(current, { key, span, row, marks: own });
      } else if (key >= from && row.line >= dialect.firstLine) {
        if (current) yield current;
        current = { key, span, row: { ...row }, marks: own };
        if (key >= to) {
          yield current;
          return;
        }
      }
    }
  }
  if (current) yield current;
}

function isMarkOf({ offset }: Mark, row: Row, lastOfPage: Row): boolean {
  return offset >= row.offset && (offset < row.offset + row.length || row === lastOfPage);
}

async function* pagesFrom(
  view: TextView,
  { dialect, filters = [], known = 0, query }: RowList,
  from: number,
  signal: AbortSignal,
): AsyncGenerator<{ rows: KeptRow[]; marks: Mark[] }, void> {
  const isFiltered = filters.length > 0;
  const session =
    query && !isFiltered ? await searchSession(view, query, [{ kind: 'rows', ...dialect }]) : undefined;
  const matchesIn = session?.matches.touching.bind(session.matches);
  for (let index = Math.floor(from / pageSize), isLast = false; !isLast; index++) {
    signal.throwIfAborted();
    if (isFiltered) {
      const { rows, last } = await filteredPage(view, { filters, index, known, query }, signal);
      yield { rows, marks: [] };
      isLast = last;
    } else {
      const { rows, marks, last } = await view.page(index, { signal, matchesIn });
      yield { rows: rows.map((row) => ({ key: row.offset, span: row.length, row })), marks };
      isLast = last;
    }
  }
}

function append(joined: JoinedRow, { span, row, marks }: JoinedRow): void {
  const whole = joined.row;
  joined.span += span;
  joined.marks.push(...marks);
  whole.length += row.length;
  if (whole.text.length > maxRowLength) return;
  if (!row.continued) whole.text += '\n';
  const shift = whole.text.length;
  for (const { index, start, end } of row.matches ?? [])
    (whole.matches ??= []).push({ index, start: shift + start, end: shift + end });
  whole.text += row.text;
}

/** Splits a row, unless it is too long for that. */
export function cellsOf({ text }: Row, dialect: Dialect): ReturnType<typeof splitRow> {
  if (text.length <= maxRowLength) return splitRow(text, dialect);
  return {
    cells: [text],
    ends: [Infinity],
    aside: 'too long',
    flaw: 'This row is too long to be split into cells',
  };
}

function toCells(row: Row, dialect: Dialect): TableRow['row'] {
  const { cells, ends, keys, ...rest } = cellsOf(row, dialect);
  let [position, byte, cell] = [0, 0, 0];
  const matches = row.matches?.map(({ index, start }) => {
    byte += Buffer.byteLength(row.text.slice(position, start));
    position = Math.max(position, start);
    while (cell + 1 < ends.length && ends[cell] < byte) cell++;
    return { index, start: cell, end: cell };
  });
  const shown = cells
    .slice(0, maxColumns)
    .map((text) => (text.length > maxCellLength ? `${text.slice(0, maxCellLength)}…` : text));
  return {
    ...row,
    ...rest,
    text: '',
    memberStarts: undefined,
    matches,
    cells: shown,
    keys: keys?.slice(0, maxColumns),
  };
}
