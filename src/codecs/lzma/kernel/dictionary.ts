/**
 * The dictionary, as a ring that wraps only between calls, so that a call's content is in one piece. When it wraps, its
 * last bytes are copied to its front. A match then lies wholly in the older part, or wholly in the newer.
 *
 * The low four bits of an address are those of the position in the content, which the probabilities depend on.
 */
import { STEP } from './layout';

/** More than the longest match, and a multiple of 16. */
const OVERLAP: u32 = 288;
/** Vector copies write up to 32 bytes past a match. */
const SLACK: u32 = 64;

export let ringStart: u32 = 0;
export let dictionarySize: u32 = 0;
/** Where the next byte goes. */
export let output: u32 = 0;
/** How many bytes before `output` a match may reach. */
export let filled: u32 = 0;
/** Added to an address before `ringStart`, this gives that of the same byte in the older part. */
export let shift: u32 = 0;

/** Returns false if there is no memory for it. */
export function placeDictionary(start: u32, size: u32): bool {
  ringStart = (start + 15) & ~15;
  dictionarySize = size;
  resetDictionary();
  const pages = <i32>((ringStart + size + STEP + 2 * (OVERLAP + SLACK) + 16) >> 16) + 1 - memory.size();
  return pages <= 0 || memory.grow(pages) >= 0;
}

export function resetDictionary(): void {
  output = ringStart + OVERLAP;
  filled = 0;
  store<u8>(output - 1, 0);
}

/** Makes room for a step, and returns where it goes. */
export function startStep(): u32 {
  if (output < ringStart + OVERLAP + dictionarySize + SLACK) return output;
  const front = OVERLAP + (output & 15);
  memory.copy(ringStart, output - front, front);
  shift = output - front - ringStart;
  output = ringStart + front;
  return output;
}

export function endStep(size: u32): void {
  output += size;
  filled = min(filled + size, dictionarySize);
}

/** Empties the dictionary, and returns where to put `size` saved bytes that end at a position with these low bits. */
export function restoreDictionary(size: u32, lowBits: u32): u32 {
  resetDictionary();
  const start = output + ((lowBits - size) & 15);
  store<u8>(start - 1, 0);
  output = start;
  endStep(size);
  return start;
}
