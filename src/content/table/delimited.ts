/**
 * Finds where the rows and fields of delimited text end, without decoding them. This is what lets a table be read from
 * any row, and one column be filtered at the speed of decompression.
 *
 * A field is quoted if it starts with a quote, and its closing quote is followed by a delimiter or the row's end. Any
 * other quote is an ordinary character, so one stray quote cannot swallow the rows after it.
 */
import type { Dialect } from './dialect';

/** A quote that is still open after this many bytes is a stray one. */
const maxQuotedSize = 4 * 1024 * 1024;

const [quote, cr, lf] = [0x22, 0x0d, 0x0a];
const [isStray, isUnsettled] = [-1, -2];

/** The bytes that a dialect gives a meaning to. */
export interface Syntax {
  delimiter: number;
  quotes: boolean;
}

export function syntaxOf({ delimiter = ',', quotes }: Pick<Dialect, 'delimiter' | 'quotes'>): Syntax {
  return { delimiter: delimiter.charCodeAt(0), quotes };
}

/** Returns the index of the quote that closes the field which `open` opens, or else one of the two negative values. */
function closingQuote(bytes: Buffer, open: number, end: number, delimiter: number): number {
  const limit = Math.min(end, open + maxQuotedSize);
  for (let at = open + 1; at < limit; at++) {
    if (bytes[at] !== quote) continue;
    if (at + 1 === end) return at;
    const next = bytes[at + 1];
    if (next !== quote) return next === delimiter || next === cr || next === lf ? at : isStray;
    at++;
  }
  return open + maxQuotedSize < end ? isStray : isUnsettled;
}

/**
 * Returns the index after the line end of a row, or -1 if the row may go on past `end`.
 * @param start Any place in the row that is outside quotes.
 * @param isAll Whether a quote that is open at `end` will never close.
 */
export function rowEnd(
  bytes: Buffer,
  start: number,
  end: number,
  syntax: Syntax,
  lineEnd: number,
  isAll: boolean,
): number {
  const { delimiter, quotes } = syntax;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte === lineEnd) return at + 1;
    if (byte !== quote || !quotes || (at > 0 && bytes[at - 1] !== delimiter && bytes[at - 1] !== lineEnd))
      continue;
    const close = closingQuote(bytes, at, end, delimiter);
    if (close === isUnsettled && !isAll) return -1;
    if (close >= 0) at = close;
  }
  return isAll ? end : -1;
}

/** Returns where the field at `start` ends, in a row whose text ends at `end`. */
export function fieldEnd(bytes: Buffer, start: number, end: number, { delimiter, quotes }: Syntax): number {
  const close =
    quotes && start < end && bytes[start] === quote ? closingQuote(bytes, start, end, delimiter) : -1;
  let at = Math.max(close, start);
  while (at < end && bytes[at] !== delimiter) at++;
  return at;
}

/** Whether the field at `start` opens with a quote that is not properly closed. */
export function hasStrayQuote(
  bytes: Buffer,
  start: number,
  end: number,
  { delimiter, quotes }: Syntax,
): boolean {
  return quotes && start < end && bytes[start] === quote && closingQuote(bytes, start, end, delimiter) < 0;
}

/** Gives the value of a field's text. A line end in it becomes LF. */
export function unquoted(field: string, quotes: boolean): string {
  const isQuoted = quotes && field.length > 1 && field.startsWith('"') && field.endsWith('"');
  if (!isQuoted) return field;
  const inner = field.slice(1, -1);
  if (!inner.includes('"')) return inner.replaceAll('\r\n', '\n');
  return inner.replaceAll('""', '').includes('"')
    ? field
    : inner.replaceAll('""', '"').replaceAll('\r\n', '\n');
}
