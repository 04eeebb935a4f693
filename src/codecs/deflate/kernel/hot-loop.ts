/**
 * Decodes symbols while the ends of input and output are far away, so that no read or write needs a check.
 *
 * At the top of each iteration:
 * - `bits` holds two bits of junk and then 62 of the stream, so that masking it gives a table offset in bytes;
 * - the low six bits of `bitCount` count 56 or more of those. Its higher bits are junk, because whole entries are
 *   subtracted from it;
 * - `entry` is the table's entry for those bits;
 * - the input has 16 more bytes, enough for two refills;
 * - the output has room for two literals and the longest match.
 *
 * A match takes 48 bits at most, so the next entry can be looked up before the refill and the copy. Each lookup
 * depends on the last, so they limit the speed, and the processor does the rest alongside them.
 *
 * In text, whether a literal or a match comes next cannot be predicted, and a mispredicted branch costs more than a copy.
 * So there a literal is treated as a match of one byte, from a table of all bytes. A block that is mostly literals
 * gets a second copy of the loop, with a short cut for them.
 */
import { lowBits, unread } from './bits';
import {
  ALL_BYTES,
  DISTANCE_BITS,
  DISTANCE_TABLE,
  LITERAL_BITS,
  LITERAL_TABLE,
  OUTPUT,
  REPEAT_PATTERNS,
  REPEAT_STEPS,
} from './layout';
import { state, Stop } from './state';
import { END_OF_BLOCK, followLink, INVALID, LINK, LITERAL, valueOf } from './tables';

const INPUT_MARGIN: u32 = 16;
const OUTPUT_MARGIN: u32 = 2 + 258;

export function initializeCopies(): void {
  for (let byte: u32 = 0; byte < 256; byte++) store<u8>(ALL_BYTES + byte, byte);

  // Each distance under 16 gets a shuffle that repeats that many bytes, and the size of its whole repeats.
  for (let distance: u32 = 1; distance < 16; distance++) {
    for (let lane: u32 = 0; lane < 16; lane++)
      store<u8>(REPEAT_PATTERNS + 16 * distance + lane, lane % distance);
    store<u8>(REPEAT_STEPS + distance, 16 - (16 % distance));
  }
}

export function hasRoomToRun(): bool {
  return state.input + INPUT_MARGIN + 8 <= state.inputEnd && state.output + OUTPUT_MARGIN <= state.outputEnd;
}

/** Runs the loop. The end of a block, and an invalid literal or length, are left to `decodeOneSymbol`. */
export function runHotLoop(): Stop {
  return state.mostlyLiterals ? runWithShortCut() : runWithoutShortCut();
}

function runWithShortCut(): Stop {
  return inline.always(run(true));
}

function runWithoutShortCut(): Stop {
  return inline.always(run(false));
}

function run(shortCut: bool): Stop {
  state.inputLimit = state.inputEnd - INPUT_MARGIN;
  state.outputLimit = state.outputEnd - OUTPUT_MARGIN;
  // This makes room for the two bits of junk.
  unread();
  let input = state.input;
  let output = state.output;
  let bitCount = state.bitCount + 2;
  let bits = (state.bits << 2) | (load<u64>(input) << bitCount);
  input += (~bitCount >> 3) & 7;
  bitCount |= 56;
  let entry = literalEntry(bits);
  let stop = Stop.None;

  for (;;) {
    if (input > state.inputLimit) break;
    if (output > state.outputLimit) break;
    if (shortCut && entry & LITERAL) {
      store<u8>(output++, entry >> 16);
      bits >>= entry;
      bitCount -= entry;
      entry = literalEntry(bits);
      if (entry & LITERAL) {
        store<u8>(output++, entry >> 16);
        bits >>= entry;
        bitCount -= entry;
        entry = literalEntry(bits);
      }
      bits |= load<u64>(input) << bitCount;
      input += (~bitCount >> 3) & 7;
      bitCount |= 56;
      if (entry & LITERAL) continue;
    }

    if (entry & (LINK | END_OF_BLOCK | INVALID)) {
      if (!(entry & LINK)) break;
      entry = followLink(LITERAL_TABLE, LITERAL_BITS, entry, bits >> 2);
      if (shortCut && entry & LITERAL) continue;
      if (entry & END_OF_BLOCK) break;
    }
    const isLiteral: u32 = shortCut ? 0 : entry & LITERAL;
    const value = valueOf(entry, bits >> 2);
    bits >>= entry;
    bitCount -= entry;

    entry = load<u32>((<u32>bits) & ((4 << DISTANCE_BITS) - 4), DISTANCE_TABLE);
    // A literal's distance is 0, and takes no bits.
    entry &= (isLiteral >> 15) - 1;
    if (entry & (LINK | INVALID)) {
      if (entry & LINK) {
        entry = followLink(DISTANCE_TABLE, DISTANCE_BITS, entry, bits >> 2);
      } else {
        bits >>= entry;
        bitCount -= entry;
        stop = Stop.DistanceCode;
        break;
      }
    }
    const distance = valueOf(entry, bits >> 2);
    bits >>= entry;
    bitCount -= entry;
    entry = literalEntry(bits);
    bits |= load<u64>(input) << bitCount;
    input += (~bitCount >> 3) & 7;
    bitCount |= 56;

    // The output lies more than 32 KiB into the memory, so this does not wrap.
    let source = output - distance;
    if (source < OUTPUT) {
      stop = Stop.TooFarBack;
      break;
    }
    let target = output;
    output += select(1, value, isLiteral);
    source = select(ALL_BYTES + value, source, isLiteral);
    if (distance - 1 >= 15) {
      // Copying too much costs less than the branch that would prevent it.
      inline.always(copy64(target, source));
      while (target + 64 < output) {
        source += 64;
        target += 64;
        inline.always(copy64(target, source));
      }
    } else {
      const repeated = v128.swizzle(v128.load(source), v128.load(distance << 4, REPEAT_PATTERNS));
      const step = <u32>load<u8>(distance, REPEAT_STEPS);
      do {
        v128.store(target, repeated);
        target += step;
      } while (target < output);
    }
  }

  state.input = input;
  state.output = output;
  state.bitCount = (bitCount & 63) - 2;
  state.bits = lowBits(bits, bitCount) >> 2;
  return stop;
}

function literalEntry(bits: u64): u32 {
  return load<u32>((<u32>bits) & ((4 << LITERAL_BITS) - 4), LITERAL_TABLE);
}

/** Copies a vector at a time, so the source may overlap the target if it is at least 16 bytes before it. */
export function copy64(target: u32, source: u32): void {
  v128.store(target, v128.load(source));
  v128.store(target, v128.load(source, 16), 16);
  v128.store(target, v128.load(source, 32), 32);
  v128.store(target, v128.load(source, 48), 48);
}
