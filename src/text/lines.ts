import { GzlensError } from '../errors';
import { asBuffer } from '../io/byte-source';
import { grouped } from './display';
import type { Codec } from './encoding';

/** A JavaScript string cannot be much longer. */
const maxLineSize = 511 * 1024 * 1024;

export interface Line {
  /** Counts from 1. */
  number: number;
  /** Without its separator. */
  text: string;
}

/** The index of the next `separator` that starts on a code unit, else -1. `bytes[0]` starts one. */
export function findSeparator(bytes: Buffer, separator: Buffer, from: number, unitSize: number): number {
  if (separator.length === 1) return bytes.indexOf(separator[0], from);
  let at = bytes.indexOf(separator, from);
  while (at !== -1 && at % unitSize !== 0) at = bytes.indexOf(separator, at + 1);
  return at;
}

/** Splits bytes that arrive in chunks of any size into decoded lines. */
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
    let end = findSeparator(bytes, separator, searched, codec.unitSize);
    for (; end !== -1; end = findSeparator(bytes, separator, start, codec.unitSize)) {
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
    if (size > maxLineSize) {
      throw new GzlensError(
        'too-large',
        `Line ${grouped(this.lineNumber)} is longer than the limit of 511 MiB for a string`,
      );
    }
    if (size > this.held.length) {
      this.held = Buffer.concat([this.held.subarray(0, this.heldSize)], Math.min(size * 2, maxLineSize));
    }
    this.held.set(bytes, this.heldSize);
    this.heldSize = size;
    return this.held.subarray(0, size);
  }
}
