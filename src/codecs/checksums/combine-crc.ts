/**
 * The CRC-32 of two runs of bytes joined, from the CRC of each. A CRC is a remainder of polynomials over GF(2), so
 * appending n bytes multiplies the first run's by x^(8n).
 */

/** Bits are reflected throughout: the highest is x^0. */
const polynomial = 0xedb88320;
const xToThe8 = 0x00800000;

/** Entry k is x^(8 * 2^k). */
const powers = [xToThe8];

export function combineCrc(first: number, second: number, secondSize: number): number {
  let shifted = first;
  for (let size = secondSize, k = 0; size > 0; size = Math.floor(size / 2), k++) {
    powers[k] ??= multiply(powers[k - 1], powers[k - 1]);
    if (size % 2 === 1) shifted = multiply(shifted, powers[k]);
  }
  return (shifted ^ second) >>> 0;
}

function multiply(a: number, b: number): number {
  let product = 0;
  for (let rest = a | 0, term = b | 0; rest !== 0; rest <<= 1) {
    product ^= term & (rest >> 31);
    term = (term >>> 1) ^ (polynomial & -(term & 1));
  }
  return product;
}
