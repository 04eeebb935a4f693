/** How many of the bytes from `start` to `end` equal `value`. */
export function countBytes(start: u32, end: u32, value: u32): u32 {
  const wanted = i8x16.splat(<i8>value);
  let totals = i32x4.splat(0);
  let at = start;
  while (at + 64 <= end) {
    // A match compares as -1. Each iteration adds up to 4 to a one-byte lane, so 63 cannot overflow it.
    let counts = i8x16.splat(0);
    for (const last = min(end - 64, at + 62 * 64); at <= last; at += 64) {
      const first = i8x16.add(i8x16.eq(v128.load(at), wanted), i8x16.eq(v128.load(at, 16), wanted));
      const second = i8x16.add(i8x16.eq(v128.load(at, 32), wanted), i8x16.eq(v128.load(at, 48), wanted));
      counts = i8x16.sub(counts, i8x16.add(first, second));
    }
    totals = i32x4.add(totals, i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(counts)));
  }
  let count =
    i32x4.extract_lane(totals, 0) +
    i32x4.extract_lane(totals, 1) +
    i32x4.extract_lane(totals, 2) +
    i32x4.extract_lane(totals, 3);
  for (; at < end; at++) count += <i32>(load<u8>(at) == value);
  return count;
}

/** Whether any byte is below 32, other than those from 9 to 13, which are tabs and line ends. */
export function hasControls(start: u32, end: u32): bool {
  let found = i8x16.splat(0);
  let at = start;
  for (; at + 16 <= end; at += 16) {
    const bytes = v128.load(at);
    const isLow = i8x16.eq(i8x16.min_u(bytes, i8x16.splat(31)), bytes);
    const pastTab = i8x16.sub(bytes, i8x16.splat(9));
    found = v128.or(found, v128.andnot(isLow, i8x16.eq(i8x16.min_u(pastTab, i8x16.splat(4)), pastTab)));
  }
  for (; at < end; at++) {
    const byte = <u32>load<u8>(at);
    if (byte < 32 && byte - 9 > 4) return true;
  }
  return v128.any_true(found);
}
