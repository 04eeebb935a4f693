/** What the value of a cell means: whether it is a number, and how it compares with another. */

export const comparisons = ['equals', 'contains', 'greater', 'less', 'empty'] as const;
export type Comparison = (typeof comparisons)[number];

const plainNumber = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
const grouped = {
  point: /^[+-]?[1-9]\d{0,2}(?:[, \u00a0\u202f']\d{3})+(?:\.\d+)?$/,
  comma: /^[+-]?[1-9]\d{0,2}(?:[. \u00a0\u202f']\d{3})+(?:,\d+)?$/,
};

/** Returns the number as JavaScript writes one, or undefined if the text is none. */
export function numberIn(cell: string, decimalComma: boolean): string | undefined {
  const text = cell.trim();
  if (!decimalComma) {
    if (plainNumber.test(text)) return text;
    return grouped.point.test(text) ? text.replace(/[^\d.+-]/g, '') : undefined;
  }
  const number = (grouped.comma.test(text) ? text.replace(/[^\d,+-]/g, '') : text).replace(',', '.');
  return plainNumber.test(number) ? number : undefined;
}

/**
 * Reads a number such as `-12.5` from bytes, without making a string. It gives NaN for any other form, and for more than 15
 * digits. Up to there both sides of the division are exact, so the result is the one that `Number` gives.
 * @param mark The byte of the decimal mark.
 */
export function shortDecimal(bytes: Uint8Array, start: number, end: number, mark: number): number {
  const first = bytes[start] === 0x2d ? start + 1 : start;
  if (first >= end || end - first > 15) return NaN;
  let digits = 0;
  let divisor = 0;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - 0x30;
    if (digit >= 0 && digit <= 9) {
      digits = digits * 10 + digit;
      divisor *= 10;
    } else if (bytes[at] === mark && divisor === 0 && at > first) divisor = 1;
    else return NaN;
  }
  return (first > start ? -digits : digits) / (divisor || 1);
}

/** Compares the results of `numberIn`. Whole numbers are compared exactly, however long they are. */
export function compareNumbers(a: string, b: string): number {
  const difference = Number(a) - Number(b);
  if (difference !== 0 || a === b || !/^[+-]?\d+$/.test(a) || !/^[+-]?\d+$/.test(b)) return difference || 0;
  return Number(BigInt(a) - BigInt(b));
}

/** Whether it is one of the ways in which programs write that a value is not known. */
export function isUnknown(cell: string): boolean {
  return /^(?:#?N\/?A|null|none|NaN|\\N|[-.?])$/i.test(cell);
}

export function isEmptyCell(cell: string | undefined): boolean {
  return cell === undefined || cell.trim() === '';
}

/**
 * Makes the test of a filter. `equals` is exact, and `contains` ignores case. A number is greater or less only than
 * numbers. Other text is compared by its characters, which suits ISO dates.
 */
export function cellTest(
  comparison: Comparison,
  value: string,
  decimalComma: boolean,
): (cell: string | undefined) => boolean {
  if (comparison === 'empty') return isEmptyCell;
  // A cell shows its line breaks as LF, however they are stored.
  const withLfs = (text: string): string => text.replace(/\r\n?/g, '\n');
  if (comparison === 'equals' && /[\r\n]/.test(value)) return (cell = '') => withLfs(cell) === withLfs(value);
  if (comparison === 'equals') return (cell) => cell === value;
  const lower = value.toLowerCase();
  if (comparison === 'contains') return (cell) => cell?.toLowerCase().includes(lower) === true;
  const sign = comparison === 'greater' ? 1 : -1;
  const bound = numberIn(value, decimalComma);
  if (bound === undefined) return (cell = '') => cell !== '' && (sign > 0 ? cell > value : cell < value);
  const rounded = Number(bound);
  return (cell = '') => {
    const number = numberIn(cell, decimalComma);
    return number !== undefined && sign * (Number(number) - rounded || compareNumbers(number, bound)) > 0;
  };
}

/** Lays out a cell so that a spreadsheet pastes it as one cell, and never as a formula. */
export function forSpreadsheet(cell: string): string {
  const isNumber = (numberIn(cell, false) ?? numberIn(cell, true)) !== undefined;
  const text = /^\s*[=+\-@]/.test(cell) && !isNumber ? `'${cell}` : cell;
  return /[\t\r\n"]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
