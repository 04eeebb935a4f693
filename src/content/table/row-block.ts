/** Cuts a block of whole rows into those rows, and reads one column of them. */
import type { Codec } from '../../core/text/encoding';
import { type LineRange, RecordBlock } from '../record-block';
import { fieldEnd, rowEnd, type Syntax, syntaxOf, unquoted } from './delimited';
import type { ColumnId, Dialect } from './dialect';
import { membersOf, valueOfJson } from './json-members';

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
  /** A character for each byte. */
  private raw: string | undefined;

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
    const read = typeof column === 'number' ? this.fieldReader(column) : this.memberReader(column);
    return ({ from, to }) => read(this.lineStarts[from], this.textEnd(to - 1));
  }

  private fieldReader(column: number): (start: number, end: number) => string | undefined {
    const { bytes, syntax } = this;
    return (start, end) => {
      let at = start;
      for (let index = 0; index < column && at <= end; index++) at = fieldEnd(bytes, at, end, syntax) + 1;
      return at > end
        ? undefined
        : unquoted(this.decode(at, fieldEnd(bytes, at, end, syntax)), this.dialect.quotes);
    };
  }

  private memberReader(key: string): (start: number, end: number) => string | undefined {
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
        const text = this.decode(spans[at + 2], spans[at + 3]);
        return text === 'null' ? undefined : valueOfJson(text);
      }
      return undefined;
    };
  }

  /**
   * A short ASCII value is cut from one string of the whole block, since a call into the decoder takes several times as
   * long. V8 would not copy a longer one, which would then keep that string alive.
   */
  private decode(start: number, end: number): string {
    const { bytes } = this;
    let bits = 0;
    for (let at = start; at < end; at++) bits |= bytes[at];
    if (bits > 0x7f) return this.codec.decode(bytes.subarray(start, end));
    if (end - start > 12) return bytes.toString('latin1', start, end);
    return (this.raw ??= bytes.toString('latin1')).slice(start, end);
  }
}
