/** These steps decode a block's content within both buffers' bounds, and return `Block` at its end. */
import { fill, take } from './bits';
import { hasRoomToRun, runHotLoop } from './hot-loop';
import { DISTANCE_BITS, DISTANCE_TABLE, LITERAL_BITS, LITERAL_TABLE, OUTPUT } from './layout';
import { state, Stop } from './state';
import { END_OF_BLOCK, followLink, INVALID, LINK, LITERAL, valueOf } from './tables';

export function copyStoredBytes(): Stop {
  const count = min(state.remaining, min(state.inputEnd - state.input, state.outputEnd - state.output));
  if (count > 0) memory.copy(state.output, state.input, count);
  state.input += count;
  state.output += count;
  state.remaining -= count;
  return state.remaining == 0 ? Stop.Block : state.input == state.inputEnd ? Stop.Input : Stop.More;
}

export function decodeSymbols(): Stop {
  let stop = Stop.None;
  while (stop == Stop.None) {
    if (!finishMatch()) return Stop.More;
    if (hasRoomToRun()) stop = runHotLoop();
    if (stop == Stop.None) stop = decodeOneSymbol();
  }
  return stop;
}

/** Takes a literal, or a length with its distance, only when all of its bits are there. */
function decodeOneSymbol(): Stop {
  fill();
  const bits = state.bits;
  const entry = lookUp(LITERAL_TABLE, LITERAL_BITS, bits);
  const size = entry & 63;
  if (size > state.bitCount) return Stop.Input;
  if (entry & (END_OF_BLOCK | INVALID)) {
    take(size);
    return entry & INVALID ? Stop.LiteralCode : Stop.Block;
  }
  if (state.output == state.outputEnd) return Stop.More;
  if (entry & LITERAL) {
    take(size);
    store<u8>(state.output++, entry >> 16);
    return Stop.None;
  }

  const distanceEntry = lookUp(DISTANCE_TABLE, DISTANCE_BITS, bits >> size);
  if (size + (distanceEntry & 63) > state.bitCount) return Stop.Input;
  take(size + (distanceEntry & 63));
  if (distanceEntry & INVALID) return Stop.DistanceCode;
  state.distance = valueOf(distanceEntry, bits >> size);
  if (state.distance > state.output - OUTPUT) return Stop.TooFarBack;
  state.remaining = valueOf(entry, bits);
  return Stop.None;
}

function finishMatch(): bool {
  const count = min(state.remaining, state.outputEnd - state.output);
  const distance = state.distance;
  const end = state.output + count;
  for (let at = state.output; at < end; at++) store<u8>(at, load<u8>(at - distance));
  state.output = end;
  state.remaining -= count;
  return state.remaining == 0;
}

function lookUp(table: u32, indexBits: u32, bits: u64): u32 {
  const entry = load<u32>(table + 4 * ((<u32>bits) & ((1 << indexBits) - 1)));
  return entry & LINK ? followLink(table, indexBits, entry, bits) : entry;
}
