/** How a thread counts the lines of content that it does not return. */
import { asBuffer } from '../../base/bytes/byte-source';
import { countBytes } from '../../codecs/checksums/byte-sums';

export interface LineRules {
  /** The byte to count, if any. */
  lineEnd?: number;
  /** Set if the text may change to UTF-16, after which its lines cannot be counted by one byte. */
  watchesForUtf16?: boolean;
}

/** Returns undefined if the pass has to see these bytes itself. */
export function countLineEndsIn(
  bytes: Uint8Array,
  { lineEnd, watchesForUtf16 }: LineRules,
): number | undefined {
  if (watchesForUtf16 && hasSignOfUtf16(bytes)) return undefined;
  return lineEnd === undefined ? 0 : countBytes(bytes, lineEnd);
}

/** UTF-16 shows itself by a NUL, or by the 0xff of a byte-order mark. */
export function hasSignOfUtf16(bytes: Uint8Array): boolean {
  const buffer = asBuffer(bytes);
  return buffer.includes(0) || buffer.includes(0xff);
}
