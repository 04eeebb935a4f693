/** Cuts a block of whole rows into those rows, and reads one column of them. */
import type { Codec } from '../../core/text/encoding';
import { type LineRange, RecordBlock } from '../record-block';
import { fieldEnd, rowEnd, type Syntax, syntaxOf, unquoted } from './delimited';
import type { ColumnId, Dialect } from './dialect';
import { membersOf, valueOfJson } from './json-members';
import { shortDecimal } from './values';

/** Finds where the last row starts that may not be whole yet. It is `end` if all are. */
export function openRowStart(bytes: Buffer, end: number, dialect: Dialect, lineEnd: string): number {
  const code = lineEnd.charCodeAt(0);
  const syntax = syntaxOf(dialect);
  const lineStart = (at: number): number => (at > 0 ? bytes.lastIndexOf(code, at - 1) + 1 : 0);
  // Only the rows that have a quote need to be read.
  for (let start = 0; ;) {
    const quote = dialect.quotes ? bytes.indexOf(0x22, start) : -1;
    if (quote < 0 || quote >= end) return lineStart(end);
    start = rowEnd(bytes, quote, end, syntax, code, false);
    if (start < 0) return lineStart(quote);
  }
}

/** Blank lines and comments are no rows, and so are not among the records. */
export class RowBlock extends RecordBlock<LineRange> {
  private readonly syntax: Syntax;
  /** Where the cell lies that was found last. */
  private cellStart = 0;
  private cellEnd = 0;

  constructor(
    bytes: Buffer,
    lineEnd: string,
    private readonly dialect: Dialect,
    private readonly codec: Codec,
  ) {
    super(bytes, lineEnd);
    const { records, lineStarts } = this;
    const syntax = (this.syntax = syntaxOf(dialect));
    const code = lineEnd.charCodeAt(0);
    const quoteFrom = (at: number): number => (bytes.indexOf(0x22, at) + 1 || bytes.length + 1) - 1;
    let quote = dialect.quotes ? -1 : bytes.length;
    for (let start = 0, end: number; start < bytes.length; start = end) {
      const from = lineStarts.push(start) - 1;
      end = bytes.indexOf(code, start) + 1 || bytes.length;
      const isBlank =
        bytes[start] === code || (end - start === 2 && bytes[start] === 0x0d && bytes[start + 1] === code);
      if (isBlank || (dialect.comments && bytes[start] === 0x23)) continue;
      if (quote < start) quote = quoteFrom(start);
      const last = quote < end ? rowEnd(bytes, quote, bytes.length, syntax, code, true) : end;
      for (; end < last; end = bytes.indexOf(code, end) + 1 || bytes.length) lineStarts.push(end);
      records.push({ from, to: lineStarts.length });
    }
    lineStarts.push(bytes.length);
  }

  /** Returns a function that gives a row's cell in one column. A missing cell and JSON's null are undefined. */
  column(column: ColumnId): (row: LineRange) => string | undefined {
    const find = this.finder(column);
    return (row) => {
      if (!find(row)) return undefined;
      const text = this.decode(this.cellStart, this.cellEnd);
      if (typeof column === 'number') return unquoted(text, this.dialect.quotes);
      return text === 'null' ? undefined : valueOfJson(text);
    };
  }

  /** As `column`, but faster, for cells that `shortDecimal` reads. It gives NaN for any other. */
  decimals(column: ColumnId): (row: LineRange) => number {
    const find = this.finder(column);
    const mark = (this.dialect.decimalComma ? ',' : '.').charCodeAt(0);
    return (row) => (find(row) ? shortDecimal(this.bytes, this.cellStart, this.cellEnd, mark) : NaN);
  }

  /** Returns a function that sets `cellStart` and `cellEnd` for a row, and tells whether it has that cell. */
  private finder(column: ColumnId): (row: LineRange) => boolean {
    const find = typeof column === 'number' ? this.fieldFinder(column) : this.memberFinder(column);
    return ({ from, to }) => find(this.lineStarts[from], this.textEnd(to - 1));
  }

  private fieldFinder(column: number): (start: number, end: number) => boolean {
    const { bytes, syntax } = this;
    return (start, end) => {
      let at = start;
      for (let index = 0; index < column && at <= end; index++) at = fieldEnd(bytes, at, end, syntax) + 1;
      this.cellStart = at;
      this.cellEnd = fieldEnd(bytes, at, end, syntax);
      return at <= end;
    };
  }

  private memberFinder(key: string): (start: number, end: number) => boolean {
    const { bytes } = this;
    const wanted = this.codec.encode(JSON.stringify(key));
    const isKey = (start: number, end: number): boolean => {
      let isSame = end - start === wanted.length;
      for (let at = start; at < end; at++) {
        // A key may be written with escapes.
        if (bytes[at] === 0x5c) return valueOfJson(this.decode(start, end)) === key;
        isSame &&= bytes[at] === wanted[at - start];
      }
      return isSame;
    };
    return (start, end) => {
      const spans = membersOf(bytes, start, end) ?? [];
      for (let at = spans.length - 4; at >= 0; at -= 4) {
        if (!isKey(spans[at], spans[at + 1])) continue;
        this.cellStart = spans[at + 2];
        this.cellEnd = spans[at + 3];
        return true;
      }
      return false;
    };
  }

  /** A short ASCII value is put together here, since a call into a decoder takes several times as long. */
  private decode(start: number, end: number): string {
    const { bytes } = this;
    let bits = 0;
    for (let at = start; at < end; at++) bits |= bytes[at];
    if (bits > 0x7f) return this.codec.decode(bytes.subarray(start, end));
    if (end - start > 12) return bytes.toString('latin1', start, end);
    let text = '';
    for (let at = start; at < end; at++) text += String.fromCharCode(bytes[at]);
    return text;
  }
}
