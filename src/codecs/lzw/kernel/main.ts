/**
 * Decodes the LZW of Unix `compress`. Codes start at 9 bits and grow with the table, and are written in groups of eight.
 * When their width changes or the table is cleared, the rest of the group is unused. So a group starts on a whole byte,
 * and this decodes whole groups.
 *
 * We wrote it because we found no package for the format that is kept up; see docs/architecture.md.
 */

/** For each code: the code that it extends, the byte that it adds, and its length. */
const PREFIXES: u32 = 64 * 1024;
const SUFFIXES: u32 = PREFIXES + 2 * 65536;
const LENGTHS: u32 = SUFFIXES + 65536;
export const INPUT: u32 = LENGTHS + 2 * 65536;
export const INPUT_SIZE: u32 = 64 * 1024;
export const OUTPUT: u32 = INPUT + INPUT_SIZE + 64;
/** It stops after the group that passes this. A group may give eight times 64 KiB. */
const STEP: u32 = 128 * 1024;

const CLEAR: u32 = 256;
const NONE: u32 = u32.MAX_VALUE;

// Why `decode` stopped. `../kernel.ts` has the names.
const PAUSED: u32 = 0;
const CLEARED: u32 = 1;
const BAD_CODE: u32 = 2;
const CUT: u32 = 3;

let maxWidth: u32 = 16;
let canClear = true;
let width: u32 = 9;
let nextCode: u32 = 0;
let previous = NONE;

export let consumed: u32 = 0;
export let outputSize: u32 = 0;

export function start(maxBits: u32, hasClearCode: bool): void {
  maxWidth = maxBits;
  canClear = hasClearCode;
  width = 9;
  nextCode = 256 + <u32>hasClearCode;
  previous = NONE;
  for (let byte: u32 = 0; byte < 256; byte++) store<u16>(LENGTHS + 2 * byte, 1);
}

/** @param isLast Whether the data ends with this input, so that its last group may be short. */
export function decode(inputSize: u32, isLast: bool): u32 {
  consumed = outputSize = 0;
  while (outputSize < STEP && consumed < inputSize && (isLast || consumed + width <= inputSize)) {
    const size = min(width, inputSize - consumed);
    const stop = decodeGroup(INPUT + consumed, 8 * size);
    if (stop == BAD_CODE) return stop;
    consumed += size;
    if (stop != PAUSED) return stop;
  }
  return PAUSED;
}

function decodeGroup(group: u32, bitCount: u32): u32 {
  const bits = width;
  let bit: u32 = 0;
  for (; bit + bits <= bitCount; bit += bits) {
    const code = (load<u32>(group + (bit >> 3)) >> (bit & 7)) & ((1 << bits) - 1);
    if (code == CLEAR && canClear) {
      start(maxWidth, true);
      return CLEARED;
    }
    if (previous == NONE ? code > 255 : code > nextCode || code >> maxWidth != 0) return BAD_CODE;
    const to = OUTPUT + outputSize;
    // A code may be the one that is about to be made: the previous text, and its own first byte.
    const isNew = code == nextCode;
    const length = write(isNew ? previous : code, to);
    if (isNew) store<u8>(to + length, load<u8>(to));
    outputSize += length + <u32>isNew;
    if (previous != NONE && nextCode >> maxWidth == 0) {
      store<u16>(PREFIXES + 2 * nextCode, previous);
      store<u8>(SUFFIXES + nextCode, load<u8>(to));
      store<u16>(LENGTHS + 2 * nextCode++, load<u16>(LENGTHS + 2 * previous) + 1);
    }
    previous = code;
    // With a limit of 9 bits, `compress` still moves on to 10 once its table is full.
    if (nextCode >> bits != 0 && bits < max(maxWidth, 10)) {
      width++;
      return PAUSED;
    }
  }
  // A writer fills only its last byte, so a whole byte more is the start of a code.
  return bitCount - bit >= 8 ? CUT : PAUSED;
}

/** Writes a code's text from its end backwards, and returns its length. */
function write(code: u32, to: u32): u32 {
  const length = <u32>load<u16>(LENGTHS + 2 * code);
  for (let at = to + length - 1; at > to; at--) {
    store<u8>(at, load<u8>(code, SUFFIXES));
    code = load<u16>(2 * code, PREFIXES);
  }
  store<u8>(to, code);
  return length;
}
