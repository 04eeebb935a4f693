import { GzlensError } from '../errors';
import { type ByteReader, readBytes } from './byte-source';

const blockSize = 256 * 1024;

/** Keeps the last block that was read, for a caller that reads small parts near each other. */
export class HeldBlock {
  private held = { offset: 0, bytes: Buffer.alloc(0) as Buffer };

  constructor(private readonly source: ByteReader) {}

  /** Reads from `start` towards `end`, at least `minSize` bytes of that. The result is never overwritten. */
  async read(start: number, end: number, minSize = 1024): Promise<Buffer> {
    const needed = Math.min(end - start, minSize);
    let { held } = this;
    if (start < held.offset || start + needed > held.offset + held.bytes.length) {
      const bytes = await readBytes(this.source, start, Math.max(needed, blockSize));
      if (bytes.length < needed) throw changedInput();
      this.held = held = { offset: start, bytes };
    }
    return held.bytes.subarray(start - held.offset, end - held.offset);
  }

  /** Reads all of the bytes from `start` up to `end`. */
  readAll(start: number, end: number): Promise<Buffer> {
    return this.read(start, end, Infinity);
  }
}

export function changedInput(): GzlensError {
  return new GzlensError('changed', 'The input changed while it was being read');
}
