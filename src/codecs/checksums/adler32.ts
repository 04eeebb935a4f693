const modulus = 65521;

/** The longest run whose sums stay small integers, which is what keeps the loop fast. */
const runLength = 2048;

/** Continues an Adler-32 from `value` (RFC 1950, 8.2). */
export function updateAdler(bytes: Uint8Array, value: number): number {
  let low = value & 0xffff;
  let high = value >>> 16;
  for (let at = 0; at < bytes.length;) {
    for (const end = Math.min(bytes.length, at + runLength); at < end; at++) {
      low = (low + bytes[at]) | 0;
      high = (high + low) | 0;
    }
    low %= modulus;
    high %= modulus;
  }
  return high * 0x10000 + low;
}
