/**
 * Decodes a block's symbols into tokens, and follows them in 16-bit symbols. It keeps its bits as `hot-loop.ts` does.
 *
 * It has no careful path for the end of the input: it reads a little past it, and the caller drops that block.
 * No distance can be too long, since a whole window always lies before the output.
 */
import { lowBits, unread } from './bits';
import { BYTE_SYMBOLS, SYMBOLS_LIMIT, TOKENS } from './guess-layout';
import { copy64 } from './hot-loop';
import {
  DISTANCE_BITS,
  DISTANCE_TABLE,
  LITERAL_BITS,
  LITERAL_TABLE,
  REPEAT_PATTERNS,
  REPEAT_STEPS,
} from './layout';
import { state, Stop } from './state';
import { END_OF_BLOCK, followLink, INVALID, LINK, LITERAL, valueOf } from './tables';

/** Where the tokens of the last run end. */
export let tokensEnd: u32 = TOKENS;

/** Runs to the block's end, an invalid code, the input's end, or until the area of the symbols is full. */
export function runGuessLoop(): Stop {
  // The bit buffer holds up to 8 bytes that are not yet used.
  state.inputLimit = state.inputEnd + 8;
  unread();
  let input = state.input;
  let output = state.output;
  let token = TOKENS;
  let bitCount = state.bitCount + 2;
  let bits = (state.bits << 2) | (load<u64>(input) << bitCount);
  input += (~bitCount >> 3) & 7;
  bitCount |= 56;
  let entry = literalEntry(bits);
  let stop = Stop.More;

  while (output < SYMBOLS_LIMIT) {
    if (input > state.inputLimit) break;
    if (entry & (LINK | END_OF_BLOCK | INVALID)) {
      if (entry & LINK) entry = followLink(LITERAL_TABLE, LITERAL_BITS, entry, bits >> 2);
      if (entry & (END_OF_BLOCK | INVALID)) {
        bits >>= entry;
        bitCount -= entry;
        stop = entry & INVALID ? Stop.LiteralCode : Stop.Block;
        break;
      }
    }
    const isLiteral = entry & LITERAL;
    const value = valueOf(entry, bits >> 2);
    bits >>= entry;
    bitCount -= entry;

    entry = load<u32>((<u32>bits) & ((4 << DISTANCE_BITS) - 4), DISTANCE_TABLE);
    // A literal's distance is 0, and takes no bits.
    entry &= (isLiteral >> 15) - 1;
    if (entry & (LINK | INVALID)) {
      if (!(entry & LINK)) return Stop.DistanceCode;
      entry = followLink(DISTANCE_TABLE, DISTANCE_BITS, entry, bits >> 2);
    }
    const distance = valueOf(entry, bits >> 2);
    bits >>= entry;
    bitCount -= entry;
    entry = literalEntry(bits);
    bits |= load<u64>(input) << bitCount;
    input += (~bitCount >> 3) & 7;
    bitCount |= 56;

    store<u32>(token, (value << 16) | distance);
    token += 4;

    let source = select(BYTE_SYMBOLS + 2 * value, output - 2 * distance, isLiteral);
    let target = output;
    output += select(2, 2 * value, isLiteral);
    if (distance - 1 >= 7) {
      inline.always(copy64(target, source));
      while (target + 64 < output) {
        source += 64;
        target += 64;
        inline.always(copy64(target, source));
      }
    } else {
      const repeated = v128.swizzle(v128.load(source), v128.load(distance << 5, REPEAT_PATTERNS));
      const step = <u32>load<u8>(2 * distance, REPEAT_STEPS);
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
  tokensEnd = token;
  return stop;
}

function literalEntry(bits: u64): u32 {
  return load<u32>((<u32>bits) & ((4 << LITERAL_BITS) - 4), LITERAL_TABLE);
}
