/** A position in the input is a bit address: eight times a byte's address, plus the bit. */

/** Reads at least 57 bits, from a bit address upwards. */
export function bitsAt(position: u32): u64 {
  return load<u64>(position >> 3) >> (<u64>(position & 7));
}

export function lowBits(bits: u64, count: u32): u32 {
  return (<u32>bits) & ~((<u32>-1) << count);
}

/** Returns where a backward stream starts: below the highest set bit of its last byte, or 0 without one. */
export function streamTop(start: u32, end: u32): u32 {
  const last = <u32>load<u8>(end - 1);
  return end <= start || last == 0 ? 0 : (end - 1) * 8 + 31 - clz(last);
}
