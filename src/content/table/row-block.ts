/** Cuts a block of whole rows into those rows, and reads one column of them. */
import type { Codec } from '../../core/text/encoding';
import { type LineRange, RecordBlock } from '../record-block';
import { fieldEnd, rowEnd, type Syntax, syntaxOf, unquoted } from './delimited';
import type { ColumnId, Dialect } from './dialect';
import { membersOf, valueOfJson } from './json-members';

/** Finds where the last row starts that may not be whole yet. It is `end` if all are. */
export function openRowStart(bytes: Buffer, end: number, dialect: Dialect, lineEnd: string): number {
  const code = lineEnd.charCodeAt(0);
  const firstQuote = dialect.quotes ? bytes.subarray(0, end).indexOf(0x22) : -1;
  const unquotedEnd = firstQuote < 0 ? end : firstQuote;
  const syntax = syntaxOf(dialect);
  let start = unquotedEnd > 0 ? bytes.lastIndexOf(code, unquotedEnd - 1) + 1 : 0;
  for (let next; start < end && (next = rowEnd(bytes, start, end, syntax, code, false)) >= 0;) start = next;
  return start;
}

/** Blank lines and comments are no rows, and so are not among the records. */
export class RowBlock extends RecordBlock<LineRange> {
  private readonly syntax: Syntax;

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
    const hasQuotes = dialect.quotes && bytes.includes(0x22);
    for (let start = 0, end: number; start < bytes.length; start = end) {
      const from = lineStarts.push(start) - 1;
      end = bytes.indexOf(code, start) + 1 || bytes.length;
      const isBlank =
        bytes[start] === code || (end - start === 2 && bytes[start] === 0x0d && bytes[start + 1] === code);
      if (isBlank || (dialect.comments && bytes[start] === 0x23)) continue;
      const last = hasQuotes ? rowEnd(bytes, start, bytes.length, syntax, code, true) : end;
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

  /** A short ASCII value is built here, since a call into the decoder would take several times as long. */
  private decode(start: number, end: number): string {
    const { bytes } = this;
    let text = '';
    for (let at = start; at < end; at++) {
      if (bytes[at] > 0x7f || end - start > 12) return this.codec.decode(bytes.subarray(start, end));
      text += String.fromCharCode(bytes[at]);
    }
    return text;
  }
}
