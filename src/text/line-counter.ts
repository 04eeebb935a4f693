import { countBytes } from '../deflate/byte-sums';
import { asBuffer } from '../io/byte-source';
import type { TextForm } from './encoding';

/** The bytes that end a line: one, or one code unit of UTF-16. */
export function lineEndOf({ encoding, lineEnd }: TextForm): Buffer {
  if (!encoding.startsWith('utf16')) return Buffer.from(lineEnd);
  return Buffer.from(encoding === 'utf16le' ? `${lineEnd}\0` : `\0${lineEnd}`);
}

/** Counts line ends in content that comes in chunks of any size, from the start of a code unit. */
export class LineCounter {
  /** The first byte of a code unit that the last chunk cut. */
  private half: number | undefined;

  constructor(
    readonly lineEnd: Buffer,
    public count = 0,
  ) {}

  /** Takes bytes until the count is `until`, and returns how many it took. */
  take(bytes: Uint8Array, until = Infinity): number {
    if (this.lineEnd.length > 1) return this.takeWide(bytes, until);
    const total = this.count + countBytes(bytes, this.lineEnd[0]);
    if (total < until) {
      this.count = total;
      return bytes.length;
    }
    const buffer = asBuffer(bytes);
    let taken = 0;
    for (; this.count < until; this.count++) taken = buffer.indexOf(this.lineEnd[0], taken) + 1;
    return taken;
  }

  private takeWide(bytes: Uint8Array, until: number): number {
    const [first, second] = this.lineEnd;
    let { count } = this;
    let at = 0;
    if (this.half !== undefined && bytes.length > 0) {
      if (this.half === first && bytes[0] === second) count++;
      this.half = undefined;
      at = 1;
    }
    for (; at + 1 < bytes.length && count < until; at += 2) {
      if (bytes[at] === first && bytes[at + 1] === second) count++;
    }
    if (at < bytes.length && count < until) this.half = bytes[at++];
    this.count = count;
    return at;
  }
}
