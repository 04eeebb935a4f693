/** Works out how a CSV or TSV file was saved: its delimiter, its quotes, its header and what stands above that. */
import { splitRow } from './cells';
import { rowEnd, syntaxOf } from './delimited';
import { type Delimiter, delimiters, type TableChoice } from './dialect';
import { contrasts, countTitles, hasDecimalCommas, isHeader } from './judge-rows';
import { columnsOf, type SampleRow, type Table } from './table';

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

  // A hashtag or a colour at the start of many rows makes no comment of them.
  const leading = lines.slice(0, start).map((line) => line.split(delimiter).length);
  if (
    choice.headerLine === undefined &&
    width > 1 &&
    start > 2 &&
    leading.every((count) => count === width) &&
    !lines[0].startsWith('# ')
  )
    return detectDelimited(lines, { ...choice, headerLine: 1 }, preferred);

  const titleCount = choice.headerLine ? 0 : countTitles(best.rows.slice(0, maxTitleRows), width);
  const [top, ...below] = best.rows.slice(titleCount) as [SampleRow?, ...SampleRow[]];
  const decimalComma = choice.decimalComma ?? hasDecimalCommas(below, delimiter);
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
  const isShort = header !== undefined && header.cells.length < width;
  // R writes no name above its row names, which are unique.
  const lacksFirst =
    header?.cells.length === width - 1 &&
    (delimiter === '\t' || lines[header.line - 1].startsWith('"')) &&
    rows.length > 2 &&
    rows.every((cells) => cells.length === width && cells.at(-1) !== '') &&
    new Set(rows.map(([first]) => first)).size === rows.length;
  const names = [...(lacksFirst ? [''] : []), ...(header?.cells ?? [])];
  // A delimiter at the end of each row gives an empty cell more, which is no fault.
  const hasExtras = isShort && rows.some((cells) => cells.slice(names.length).some(Boolean));
  const rowWidth =
    header && (best.agreement < 0.6 || hasExtras) ? names.length : Math.max(width, names.length);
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

/** Quotes are usual in CSV. In TSV a quote is as often just a character, so it takes a quoted field to think otherwise. */
function quotingsOf(bytes: Buffer, delimiter: Delimiter, { quotes }: TableChoice): boolean[] {
  if (quotes !== undefined) return [quotes];
  if (delimiter !== '\t') return [true];
  return /(?:^|\t)"[^"]*(?:""[^"]*){0,1000}"(?:\t|$)/m.test(bytes.toString()) ? [true, false] : [false];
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
