/** Tells from the first rows of a table which are titles, which is the header, and how numbers are written. */
import type { Delimiter } from './dialect';
import type { SampleRow } from './table';
import { isUnknown, numberIn } from './values';

/** How many rows stand above the header. A row of data must never be taken for one, since it would then be left out. */
export function countTitles(rows: SampleRow[], width: number): number {
  const count = Math.max(
    rows.findIndex((row) => !isTitle(row, width)),
    0,
  );
  const titles = rows.slice(0, count);
  if (titles.some(({ cells }) => looksLikeData(cells[0], false))) return 0;
  if (titles.every(({ cells }) => cells.length < width)) return count;
  // As wide as the table, it may be a row with empty cells. A gap below it, or a clear header, decides.
  const hasGap = titles.some(({ cells }) => cells[0] === '') || rows[count].line - rows[0].line > count;
  return hasGap || contrasts(rows[count], rows.slice(count + 1), true) ? count : 0;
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
export function contrasts(
  { cells }: Pick<SampleRow, 'cells'>,
  below: SampleRow[],
  decimalComma: boolean,
): boolean {
  return cells.some((cell, index) => {
    if (cell === '' || looksLikeData(cell, decimalComma) || isUnknown(cell)) return false;
    const values = below.map((row) => row.cells.at(index) ?? '').filter(Boolean);
    return (
      values.length > 0 &&
      values.filter((value) => looksLikeData(value, decimalComma)).length > 0.8 * values.length
    );
  });
}

/** A first row is the header unless it looks like the rows below. Years and running numbers can be names. */
export function isHeader(top: SampleRow, below: SampleRow[], decimalComma: boolean): boolean {
  // Files that were joined each have the header, perhaps after a byte order mark.
  const others = below.filter(({ cells }) => cells.join().replace(/^\ufeff/, '') !== top.cells.join());
  if (contrasts(top, others, decimalComma)) return true;
  const data = top.cells.filter((cell) => looksLikeData(cell, decimalComma));
  const isSeries = data.length > 2 && data.every((cell, at) => Number(cell) === Number(data[0]) + at);
  const isYear = (cell: string, at: number): boolean =>
    /^(?:19|20)\d\d$/.test(cell) && (at === 0 || cell > data[at - 1]);
  const areYears =
    data.length > 2 &&
    data.every(isYear) &&
    !below.every(({ cells }) => /^(?:19|20)\d\d$/.test(cells.at(-1) ?? ''));
  if (data.length > 0) return areYears || (isSeries && data.length < top.cells.length);
  const repeats = top.cells.filter(
    (cell, index) => cell !== '' && others.some(({ cells }) => cells[index] === cell),
  );
  return repeats.length === 0;
}

/**
 * `1,234` and `1.234` could each be read in two ways. Semicolons are used where the decimal mark is a comma, so with
 * them the clear cases are weighed. With other delimiters, `8,12` may be a list, and any number with a point rules it out.
 */
export function hasDecimalCommas(rows: SampleRow[], delimiter: Delimiter): boolean {
  const cells = rows.slice(0, 50).flatMap((row) => row.cells.slice(0, 200));
  const count = (pattern: RegExp): number => cells.filter((cell) => pattern.test(cell)).length;
  const commas = count(/^[+-]?(?:\d+,(?:\d\d?|\d{4,})|(?:0|\d{4,}|\d+(?:\.\d{3})+),\d+)$/);
  if (delimiter !== ';') return commas > 0 && count(/^[+-]?\d*\.\d+$/) === 0;
  const points = count(/^[+-]?(?:\d+\.(?:\d\d?|\d{4,})|(?:0|\d{4,}|\d+(?:,\d{3})+)\.\d+)$/);
  return commas === points ? count(/^[+-]?\d+,\d{3}$/) > 0 : commas > points;
}
