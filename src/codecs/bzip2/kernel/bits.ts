/** Reads the input as bits, the highest of each byte first. */
import { INPUT } from './layout';

/** The index of the next bit, and of the one after the last. */
export let position: u32 = 0;
export let end: u32 = 0;

export function startBits(first: u32, inputSize: u32): void {
  position = first;
  end = 8 * inputSize;
}

export function moveTo(bit: u32): void {
  position = bit;
}

/** The 25 or more bits from an index on, at the top of a word. */
export function peek(bit: u32): u32 {
  return bswap(load<u32>(INPUT + (bit >> 3))) << (bit & 7);
}

/** Reads 1 to 24 bits. Past the end it gives zeros, which end every loop of a block's header. */
export function readBits(count: u32): u32 {
  const value = position < end ? peek(position) >> (32 - count) : 0;
  position += count;
  return value;
}
