import { asBuffer } from '../../base/bytes/byte-source';
import { grouped } from '../../base/display';
import { GzlensError } from '../../base/errors';
import type { Codec } from './encoding';

/** A line is limited to this size because a JavaScript string cannot be much longer. */
export const maxLineSize = 511 * 1024 * 1024;

export interface Line {
  /** The line's number, counted from 1. */
  number: number;
  /** The line's text, without its separator. */
  text: string;
}

/** Finds the next `separator` that starts on a code unit, or gives -1. `bytes[0]` must start a unit. */
export function findSeparator(bytes: Buffer, separator: Buffer, from: number, unitSize: number): number {
  if (separator.length === 1) return bytes.indexOf(separator[0], from);
  let at = bytes.indexOf(separator, from);
  while (at !== -1 && at % unitSize !== 0) at = bytes.indexOf(separator, at + 1);
  return at;
}

/** Finds the last line end that lies wholly before `end`, or gives -1. */
export function findLastSeparator(bytes: Buffer, lineEnd: Buffer, end: number): number {
  const unit = lineEnd.length;
  let at = end - unit;
  while (at >= 0) {
    at = bytes.lastIndexOf(unit === 1 ? lineEnd[0] : lineEnd, at);
    if (at === -1 || at % unit === 0) return at;
    at--;
  }
  return -1;
}

export function endsLine(bytes: Buffer, lineEnd: Buffer): boolean {
  if (lineEnd.length === 1) return bytes[bytes.length - 1] === lineEnd[0];
  return bytes.length % lineEnd.length === 0 && lineEnd.equals(bytes.subarray(-lineEnd.length));
}

/** Returns where a line's text ends, given `end`, where its LF is or the bytes stop. A CRLF's CR is cut. */
export function endOfText(bytes: Buffer, start: number, end: number, lineEnd: Buffer): number {
  const cr = end - lineEnd.length;
  if (cr < start || end === bytes.length) return end;
  const isCr =
    lineEnd.length === 1
      ? bytes[cr] === 0x0d
      : lineEnd.every((byte, at) => bytes[cr + at] === (byte && 0x0d));
  return isCr ? cr : end;
}

/** Visits the text of each line in some whole lines, and returns the number of line ends. */
export function visitLines(
  bytes: Buffer,
  lineEnd: Buffer,
  visit: (start: number, end: number, lineIndex: number) => unknown,
): number {
  for (let start = 0, lineIndex = 0; ; lineIndex++) {
    const found = findSeparator(bytes, lineEnd, start, lineEnd.length);
    if (start < bytes.length)
      visit(start, endOfText(bytes, start, found === -1 ? bytes.length : found, lineEnd), lineIndex);
    if (found === -1) return lineIndex;
    start = found + lineEnd.length;
  }
}

export function lineTooLong(number: number): GzlensError {
  return new GzlensError(
    'too-large',
    `Line ${grouped(number)} is longer than the limit of 511 MiB for a string`,
  );
}

/** Splits what a `Transcoder` gives into decoded lines. */
export class LineSplitter {
  private readonly separator: Buffer;
  /** The unfinished line fills the first `heldSize` bytes. */
  private held = Buffer.alloc(0);
  private heldSize = 0;

  /** @param dropsCr Whether a CR before the separator belongs to the separator. */
  constructor(
    private readonly codec: Codec,
    separator: string,
    private readonly dropsCr: boolean,
    private lineNumber: number,
  ) {
    this.separator = codec.encode(separator);
  }

  *push(chunk: Uint8Array): Generator<Line> {
    const { separator, codec } = this;
    const searched = Math.max(0, this.heldSize - separator.length + 1);
    const bytes = this.heldSize === 0 ? asBuffer(chunk) : this.hold(chunk);
    let start = 0;
    let end = findSeparator(bytes, separator, searched, 1);
    for (; end !== -1; end = findSeparator(bytes, separator, start, 1)) {
      const text = codec.decode(bytes.subarray(start, end));
      yield {
        number: this.lineNumber++,
        text: this.dropsCr && text.endsWith('\r') ? text.slice(0, -1) : text,
      };
      start = end + separator.length;
    }
    if (start > 0 || this.heldSize === 0) {
      this.heldSize = 0;
      this.hold(bytes.subarray(start));
    }
  }

  /** The last line, if it has no separator. */
  *finish(): Generator<Line> {
    if (this.heldSize === 0) return;
    yield { number: this.lineNumber, text: this.codec.decode(this.held.subarray(0, this.heldSize), true) };
  }

  private hold(bytes: Uint8Array): Buffer {
    const size = this.heldSize + bytes.length;
    if (size > maxLineSize) throw lineTooLong(this.lineNumber);
    if (size > this.held.length) {
      this.held = Buffer.concat([this.held.subarray(0, this.heldSize)], Math.min(size * 2, maxLineSize));
    }
    this.held.set(bytes, this.heldSize);
    this.heldSize = size;
    return this.held.subarray(0, size);
  }
}
