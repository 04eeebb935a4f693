/** Takes text out of a table: some cells for the clipboard, or one record whole. */
import { grouped } from '../../base/display';
import { GzlensError } from '../../base/errors';
import { cellAt } from '../../content/table/cells';
import type { ColumnId, Dialect } from '../../content/table/dialect';
import { isJson } from '../../content/table/json-members';
import { forSpreadsheet } from '../../content/table/values';
import type { RowRange } from './excerpt';
import { nearestKeptRow } from './filtering';
import { formatJson } from './formatted-json';
import { cellsOf, joinedRows } from './table-rows';
import type { TextView } from './text-view';
import { rowIndex } from './views';

/** In characters. The pane shows only the start of a longer record, which can still be opened as a document. */
const maxRecordLength = 512 * 1024;

export interface CellRange extends RowRange {
  dialect: Dialect;
  columns: ColumnId[];
  /** Set when all is copied: the first row, and the columns that the caller knows. Cells beyond those are added. */
  all?: { names: string[]; known: ColumnId[] };
  limit: number;
}

export interface RecordDetail {
  offset: number;
  length: number;
  line: number;
  /** The cells of a delimited row. */
  fields?: string[];
  /** Any other record. JSON is laid out on lines. */
  text?: string;
  isJson: boolean;
  isCut: boolean;
}

/** Lays out cells with tabs and line ends, as a spreadsheet pastes them. It throws `too-large` above `limit` characters. */
export async function textOfCells(view: TextView, range: CellRange, signal: AbortSignal): Promise<string> {
  const { dialect, filters, offset, length, columns, all, limit } = range;
  const isFiltered = filters !== undefined && filters.length > 0;
  const from = isFiltered ? ((await nearestKeptRow(view, { filters, offset }, signal))?.key ?? 0) : offset;
  const lines = all ? [all.names.map(forSpreadsheet).join('\t')] : [];
  const known = new Set(all?.known);
  const others: ColumnId[] = [];
  let size = 0;
  for await (const { row } of joinedRows(view, { dialect, filters, known: Infinity }, from, signal)) {
    if (row.offset >= offset + length) break;
    const split = cellsOf(row, dialect);
    for (const id of all && !split.aside ? (split.keys ?? split.cells.keys()) : []) {
      if (known.has(id)) continue;
      known.add(id);
      others.push(id);
      lines[0] += `\t${typeof id === 'string' ? forSpreadsheet(id) : ''}`;
    }
    const cells = split.aside
      ? split.cells
      : [...columns, ...others].map((column) => cellAt(split, column) ?? '');
    lines.push(cells.map(forSpreadsheet).join('\t'));
    size += lines[lines.length - 1].length + 1;
    if (size > limit)
      throw new GzlensError('too-large', `The text is longer than the limit of ${grouped(limit)} characters`);
  }
  return lines.join('\n');
}

/** The row of a table that has a line, or without a table, that line. */
export async function recordAt(
  view: TextView,
  { line: wanted, dialect: given }: { line: number; dialect?: Dialect },
  signal: AbortSignal,
): Promise<RecordDetail | null> {
  const isRow = given !== undefined && wanted >= given.firstLine;
  const dialect = isRow ? given : { quotes: false, firstLine: 1, decimalComma: false, comments: false };
  let { line, offset } = await view.locate(wanted, signal);
  if (dialect.quotes) {
    const index = rowIndex(view, dialect);
    await index.until(view, () => index.reached.offset > offset, signal);
    while (index.continued.has(line)) line--;
    ({ offset } = await view.locate(line, signal));
  }
  for await (const { row } of joinedRows(view, { dialect }, offset, signal, offset + 1)) {
    const place = { offset: row.offset, length: row.length, line };
    const isCut = row.text.length > maxRecordLength;
    const split = dialect.delimiter === undefined || isCut ? undefined : cellsOf(row, dialect);
    if (split && !split.aside) return { ...place, fields: split.cells, isJson: false, isCut };
    const holdsJson = /^\s*[{[]/.test(row.text) && isJson(row.text);
    const text = holdsJson ? Buffer.from(formatJson(Buffer.from(row.text))).toString() : row.text;
    return {
      ...place,
      text: text.slice(0, maxRecordLength),
      isJson: holdsJson,
      isCut: text.length > maxRecordLength,
    };
  }
  return null;
}
