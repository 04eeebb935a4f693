/** Joining deflate streams without recompressing them (RFC 1951, 3.2.3 and 3.2.4). */
import type { Splicing } from '../../base/bytes/splicer';

/** How an empty stored block ends: a length of 0, and its complement. It is what a flush writes. */
export const flushMarker = Buffer.from([0, 0, 0xff, 0xff]);

/** A last block with fixed codes and nothing in it. */
export const emptyLastBlock = Buffer.from([3, 0]);

const markerAfterZeros = Buffer.from([0, ...flushMarker]);

/**
 * Copies the low `bitCount` bits of the byte in which a block ends, and fills up to a byte boundary with an empty
 * stored block. What follows then needs no shifting, which its own stored blocks would not survive.
 */
export function copyAndAlign(splicer: Splicing, offset: number, bitCount: number): void {
  if (bitCount === 0) return;
  splicer.copy(offset, offset + 1, (1 << bitCount) - 1);
  // The stored block's header is three zero bits, which need another byte if this one has no room.
  splicer.insert(bitCount + 3 <= 8 ? flushMarker : markerAfterZeros);
}
