/** Reads a block's header at any bit of the piece, and searches for a bit where one could start. */
import { fill, lowBits, take } from './bits';
import { PIECE, PRECODE_SHARES } from './guess-layout';
import { readBlockHeader, readCodeCounts, readCodeLengths, readPrecode, readStoredLength } from './headers';
import { Mode, state, Stop } from './state';

/** One load gives this many positions to try, with the 13 bits that follow the last. */
const BITS_PER_LOAD: u32 = 48;

export function initializeShares(): void {
  for (let lengths: u32 = 0; lengths < 4096; lengths++) {
    let share: u32 = 0;
    for (let rest = lengths; rest != 0; rest >>= 3) share += (128 >> (rest & 7)) & 127;
    store<u16>(PRECODE_SHARES + 2 * lengths, share);
  }
}

export function seek(bitOffset: u32): void {
  state.input = PIECE + (bitOffset >> 3);
  state.bits = 0;
  state.bitCount = 0;
  fill();
  take(min(bitOffset & 7, state.bitCount));
}

export function currentBit(): u32 {
  return 8 * (state.input - PIECE) - state.bitCount;
}

/** Returns false unless a whole, valid header of a block comes next, and that block is not the last. */
export function readWholeHeader(): bool {
  if (readBlockHeader() != Stop.None || state.lastBlock) return false;
  if (state.mode == Mode.Symbols) return true;
  if (state.mode == Mode.StoredLength) return readStoredLength() == Stop.None;
  return readCodeCounts() == Stop.None && readPrecode() == Stop.None && readCodeLengths() == Stop.None;
}

/**
 * The first bit before the byte `end` at which there is a valid header of a block that has codes of its own and is not
 * the last, or -1. The other kinds of block have too short a header to be told from chance.
 */
export function findBlock(end: u32): i32 {
  for (let first: u32 = 0; first < 8 * end; first += BITS_PER_LOAD) {
    // Such a header starts with the bits 0, 0, 1. Neither of the two counts after them has its top four bits set.
    const bits = load<u64>(PIECE + (first >> 3));
    const fourOnes = bits & (bits >> 1) & (bits >> 2) & (bits >> 3);
    let starts = lowBits(
      ~(bits | (bits >> 1) | (fourOnes >> 4) | (fourOnes >> 9)) & (bits >> 2),
      BITS_PER_LOAD,
    );
    for (; starts != 0; starts &= starts - 1) {
      const start = first + <u32>ctz(starts);
      if (!inline.always(hasCompletePrecode(start + 13)) || start >= 8 * end) continue;
      seek(start);
      if (readWholeHeader()) return start;
    }
  }
  return -1;
}

/** Whether the precode whose count stands at this bit uses all of its code space, as few do by chance. */
function hasCompletePrecode(bitOffset: u32): bool {
  const count = 4 + ((<u32>bitsAt(bitOffset)) & 15);
  const lengths = lowBits(bitsAt(bitOffset + 4), 3 * count);
  const first = shareOf(lengths) + shareOf(lengths >> 12) + shareOf(lengths >> 24);
  return first + shareOf(lengths >> 36) + shareOf(lengths >> 48) == 128;
}

/** Gives 57 bits at least. */
function bitsAt(bitOffset: u32): u64 {
  return load<u64>(bitOffset >> 3, PIECE) >> (bitOffset & 7);
}

function shareOf(lengths: u64): u32 {
  return load<u16>(2 * ((<u32>lengths) & 4095), PRECODE_SHARES);
}
