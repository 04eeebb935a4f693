/** Works out how a CSV or TSV file was saved: its delimiter, its quotes, its header and what stands above that. */
import { splitRow } from './cells';
import { rowEnd, syntaxOf } from './delimited';
import { type Delimiter, delimiters, type TableChoice } from './dialect';
import { columnsOf, type SampleRow, type Table } from './table';
import { numberIn } from './values';

/** So many rows after any comments are judged. A header is looked for in the first few. */
const [maxRows, maxTitleRows] = [200, 30];

/** A way to read the sample, and how well the rows then agree. */
interface Reading {
  delimiter: Delimiter;
  quotes: boolean;
  rows: SampleRow[];
  /** The most common number of cells, and the share of the rows that have it. */
  width: number;
  agreement: number;
}

export interface Guess {
  table: Table;
  /** Whether the content alone leaves little doubt that this is a table. */
  isConvincing: boolean;
}

export function detectDelimited(
  lines: string[],
  choice: TableChoice,
  preferred: Delimiter | undefined,
): Guess {
  const declared = /^"?sep=([,;\t|])"?$/i.exec(lines[0] ?? '')?.[1] as Delimiter | undefined;
  const given = choice.delimiter ?? declared;
  const start = Math.max(
    choice.headerLine
      ? choice.headerLine - 1
      : lines.findIndex((line, at) => !/^(#|$)/.test(line) && !(declared && at === 0)),
    0,
  );
  const bytes = Buffer.from(lines.slice(start).join('\n'));
  const readings = (given ? [given] : (Object.keys(delimiters) as Delimiter[]))
    .filter((delimiter) => delimiter === (given ?? preferred ?? ',') || bytes.includes(delimiter))
    .flatMap((delimiter) =>
      quotingsOf(bytes, delimiter, choice).map((quotes) => read(bytes, start, delimiter, quotes)),
    );
  const best = readings.sort((a, b) => scoreOf(b, preferred) - scoreOf(a, preferred))[0];
  const { delimiter, quotes, width } = best;

  const titleCount = choice.headerLine
    ? 0
    : Math.max(
        best.rows.slice(0, maxTitleRows).findIndex((row) => !isTitle(row, width)),
        0,
      );
  const [top, ...below] = best.rows.slice(titleCount) as [SampleRow?, ...SampleRow[]];
  const decimalComma = choice.decimalComma ?? hasDecimalCommas(below);
  // numpy and others write the names as the last comment.
  const comment = titleCount === 0 && choice.headerLine === undefined && start > 0 ? lines[start - 1] : '';
  const commented = comment.startsWith('#')
    ? splitRow(comment.replace(/^# ?/, ''), { delimiter, quotes, comments: false }).cells
    : [];
  const isTopHeader =
    top !== undefined &&
    (choice.headerLine === undefined ? isHeader(top, below, decimalComma) : choice.headerLine > 0);
  const header =
    commented.length === width && width > 1 && !(isTopHeader && contrasts(top, below, decimalComma))
      ? { cells: commented, line: start, lineCount: 1 }
      : isTopHeader
        ? { ...top, lineCount: top.cells.join('').split('\n').length }
        : undefined;
  const firstLine = header ? header.line + header.lineCount : (top?.line ?? start + 1);
  const rows = best.rows.filter(({ line }) => line >= firstLine).map(({ cells }) => cells);
  // R writes no name above its row names. A delimiter at the end of each row gives one more cell too, an empty one.
  const lacksFirst =
    header?.cells.length === width - 1 &&
    best.agreement > 0.5 &&
    rows.every((cells) => cells.at(-1) !== '') &&
    rows.length > 2;
  const names = [...(lacksFirst ? [''] : []), ...(header?.cells ?? [])];
  const rowWidth = header && best.agreement < 0.6 ? names.length : Math.max(width, names.length);
  const table: Table = {
    kind: delimiter === '\t' ? 'TSV' : 'CSV',
    dialect: { delimiter, quotes, firstLine, decimalComma, comments: false },
    columns: columnsOf(
      Array.from({ length: rowWidth }, (_, index) => names.at(index) ?? ''),
      rows,
      decimalComma,
    ),
    headerLine: header?.line ?? 0,
    foldedCount: (header?.line ?? firstLine) - 1,
    rowWidth,
  };
  return {
    table,
    isConvincing:
      declared !== undefined ||
      isConvincing(best, rows, header !== undefined && contrasts(header, below, decimalComma)),
  };
}

/** Quotes are usual in CSV. In TSV a quote is as often just a character, so both ways are tried. */
function quotingsOf(bytes: Buffer, delimiter: Delimiter, { quotes }: TableChoice): boolean[] {
  if (quotes !== undefined) return [quotes];
  return delimiter === '\t' && bytes.includes(0x22) ? [true, false] : [true];
}

function read(bytes: Buffer, skipped: number, delimiter: Delimiter, quotes: boolean): Reading {
  const syntax = syntaxOf({ delimiter, quotes });
  const rows: SampleRow[] = [];
  const counts = new Map<number, number>();
  for (let start = 0, end, line = skipped + 1; start < bytes.length && rows.length < maxRows; start = end) {
    end = rowEnd(bytes, start, bytes.length, syntax, 0x0a, true);
    const text = bytes.toString('utf8', start, end).replace(/\n$/, '');
    const row = splitRow(text, { delimiter, quotes, comments: false });
    if (!row.aside) rows.push({ ...row, line });
    if (!row.aside && !row.flaw) counts.set(row.cells.length, (counts.get(row.cells.length) ?? 0) + 1);
    line += text.split('\n').length;
  }
  // Titles and notes have one cell, and may outnumber the rows of a short table.
  const weight = ([cells, times]: [number, number]): number => (cells > 1 ? times : times / 4);
  const [width, count] = [...counts].sort((a, b) => weight(b) - weight(a) || b[0] - a[0]).at(0) ?? [1, 0];
  return { delimiter, quotes, rows, width, agreement: count / Math.max(rows.length, 1) };
}

/** A comma is common inside values, as a decimal mark and in text, so it loses to another delimiter that fits as well. */
function scoreOf({ delimiter, rows, width, agreement }: Reading, preferred: Delimiter | undefined): number {
  if (width < 2) return delimiter === (preferred ?? ',') ? 0.2 : 0;
  const fitsTop = rows
    .slice(0, maxTitleRows)
    .some(
      (row, at) => row.cells.length === width && rows.slice(0, at).every(({ cells }) => cells.length < 2),
    );
  return (
    agreement +
    0.1 * Number(fitsTop) +
    0.03 * Math.min(Math.log2(width), 3) +
    (delimiter === '\t' ? 0.08 : delimiter === ';' ? 0.05 : 0)
  );
}

/** A title has fewer cells than the table, or as a spreadsheet saves it, only its first is filled. */
function isTitle({ cells }: SampleRow, width: number): boolean {
  const filled = cells.filter((cell) => cell.trim() !== '');
  if (width < 2) return false;
  return (
    filled.length === 0 ||
    (filled.length === 1 && cells[0] !== '') ||
    (cells.length <= width / 2 && cells.length < width - 1)
  );
}

function looksLikeData(cell: string, decimalComma: boolean): boolean {
  return (
    numberIn(cell, decimalComma) !== undefined || /^\d{1,4}[-/.]\d\d?[-/.]\d{1,4}(?:[ T]\d\d?:|$)/.test(cell)
  );
}

/** Whether some column has text in a row, and numbers or dates below it. */
function contrasts({ cells }: Pick<SampleRow, 'cells'>, below: SampleRow[], decimalComma: boolean): boolean {
  return cells.some((cell, index) => {
    if (cell === '' || looksLikeData(cell, decimalComma) || /^(?:N\/?A|null|NaN|[-.?])$/i.test(cell))
      return false;
    const values = below.map((row) => row.cells.at(index) ?? '').filter(Boolean);
    return (
      values.length > 0 &&
      values.filter((value) => looksLikeData(value, decimalComma)).length > 0.8 * values.length
    );
  });
}

/** A first row is the header unless it looks like the rows below. Years and running numbers can be names. */
function isHeader(top: SampleRow, below: SampleRow[], decimalComma: boolean): boolean {
  if (contrasts(top, below, decimalComma)) return true;
  const data = top.cells.filter((cell) => looksLikeData(cell, decimalComma));
  const isSeries = data.length > 2 && data.every((cell, at) => Number(cell) === Number(data[0]) + at);
  if (data.length > 0) return isSeries && (data.length < top.cells.length || Number(data[0]) > 1800);
  const repeats = top.cells.filter(
    (cell, index) => cell !== '' && below.some(({ cells }) => cells[index] === cell),
  );
  return repeats.length === 0 || below.some(({ cells }) => cells.join() === top.cells.join());
}

/** `1,234` could be either, so only numbers that can be read in one way count. */
function hasDecimalCommas(rows: SampleRow[]): boolean {
  let balance = 0;
  for (const { cells } of rows.slice(0, 50))
    for (const cell of cells.slice(0, 200))
      if (/^[+-]?[\d.,]+$/.test(cell))
        balance +=
          Number(/^[^,]*\d,(?:\d\d?|\d{4,})$|\.\d{3},\d+$|^-?0,\d+$/.test(cell)) -
          Number(/^[^.]*\d\.(?:\d\d?|\d{4,})$/.test(cell));
  return balance > 0;
}

/** Logs, code and prose have delimiters too, but seldom as many in each line, and with no space after them. */
function isConvincing(
  { delimiter, width, agreement }: Reading,
  rows: string[][],
  hasNames: boolean,
): boolean {
  const spaced = rows.filter((cells) =>
    cells.slice(1).every((cell) => cell.startsWith(' ') || cell === ''),
  ).length;
  const indented = rows.filter((cells) =>
    delimiter === '\t' ? cells[0] === '' : /^\s/.test(cells[0]),
  ).length;
  if (width < 2 || agreement < 0.8 || 2 * Math.max(spaced, indented) >= rows.length) return false;
  return hasNames ? rows.length >= 2 : width >= 3 && rows.length >= 4 && agreement >= 0.95;
}
