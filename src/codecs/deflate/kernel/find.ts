import { countBytes } from './count';
import { FOUND_LINES, MAX_FOUND_LINES, NEEDLE, NEEDLE_FOLDS } from './layout';

/**
 * Finds the lines that hold the needle, up to `MAX_FOUND_LINES`, and returns how many. For each it writes three
 * words at `FOUND_LINES`: where it starts, where its line end is, and how many line ends came before it. A byte
 * of text matches if it equals the needle's once its `NEEDLE_FOLDS` mask is ORed in, to ignore case.
 *
 * 64 positions are tested at once against the needle's first and last bytes. It reads up to 128 bytes beyond
 * both ends of the text.
 */
export function findLines(start: u32, end: u32, needleSize: u32, lineEnd: u32): u32 {
  const last = needleSize - 1;
  const firstByte = v128.load8_splat(NEEDLE);
  const firstFold = v128.load8_splat(NEEDLE_FOLDS);
  const lastByte = v128.load8_splat(NEEDLE + last);
  const lastFold = v128.load8_splat(NEEDLE_FOLDS + last);
  let count: u32 = 0;
  let lineEnds: u32 = 0;
  let counted = start;

  for (let at = start; at + last < end && count < MAX_FOUND_LINES;) {
    const a = inline.always(candidates(at, last, firstByte, firstFold, lastByte, lastFold));
    const b = inline.always(candidates(at + 16, last, firstByte, firstFold, lastByte, lastFold));
    const c = inline.always(candidates(at + 32, last, firstByte, firstFold, lastByte, lastFold));
    const d = inline.always(candidates(at + 48, last, firstByte, firstFold, lastByte, lastFold));
    let hits: u64 = 0;
    if (v128.any_true(v128.or(v128.or(a, b), v128.or(c, d)))) {
      const low = <u32>(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
      hits = (<u64>low) | ((<u64>(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16))) << 32);
    }
    while (hits != 0 && !isNeedle(at + <u32>ctz(hits), needleSize)) hits &= hits - 1;
    if (hits == 0) {
      at += 64;
      continue;
    }
    const found = at + <u32>ctz(hits);
    if (found + last >= end) break;

    const lineStart = startOfLine(found, counted, lineEnd);
    at = endOfLine(found, end, lineEnd);
    lineEnds += countBytes(counted, lineStart, lineEnd);
    store<u32>(12 * count, lineStart, FOUND_LINES);
    store<u32>(12 * count, at, FOUND_LINES + 4);
    store<u32>(12 * count, lineEnds, FOUND_LINES + 8);
    count++;
    lineEnds++;
    counted = ++at;
  }
  return count;
}

/** Marks each of 16 positions at which the needle's first and last bytes stand. */
function candidates(
  at: u32,
  last: u32,
  firstByte: v128,
  firstFold: v128,
  lastByte: v128,
  lastFold: v128,
): v128 {
  return v128.and(
    i8x16.eq(v128.or(v128.load(at), firstFold), firstByte),
    i8x16.eq(v128.or(v128.load(at + last), lastFold), lastByte),
  );
}

function isNeedle(at: u32, size: u32): bool {
  for (let index: u32 = 1; index < size; index++) {
    if ((load<u8>(at + index) | load<u8>(NEEDLE_FOLDS + index)) != load<u8>(NEEDLE + index)) return false;
  }
  return true;
}

function startOfLine(at: u32, first: u32, lineEnd: u32): u32 {
  for (; at > first; at -= 16) {
    const ends = i8x16.bitmask(i8x16.eq(v128.load(at - 16), i8x16.splat(<i8>lineEnd)));
    if (ends != 0) return max(first, at + 16 - <u32>clz(ends));
  }
  return first;
}

function endOfLine(at: u32, end: u32, lineEnd: u32): u32 {
  for (; at < end; at += 16) {
    const ends = i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(<i8>lineEnd)));
    if (ends != 0) return min(end, at + <u32>ctz(ends));
  }
  return end;
}
