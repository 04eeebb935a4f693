/**
 * A streaming inflater (RFC 1951) in AssemblyScript, compiled to WebAssembly with SIMD.
 *
 * `node:zlib` is fast but hides block boundaries, without which there is no seek index; pako shows them, at a
 * quarter of this speed. Decoding is a series of steps, each of which takes all of its bits or none, so the
 * stream can stop at any byte and only a few bits are carried over. It accepts what zlib accepts, gives the same
 * bytes before an error, and stops at the same input byte. Every step uses input, gives output or stops, and
 * every address is bounded by the layout, so no input makes it loop or trap.
 */
import { has, take, unread } from './bits';
import { copyStoredBytes, decodeSymbols } from './blocks';
import {
  initializeHeaders,
  readBlockHeader,
  readCodeCounts,
  readCodeLengths,
  readPrecode,
  readStoredLength,
} from './headers';
import { initializeCopies } from './hot-loop';
import { INPUT, OUTPUT, OUTPUT_END, WINDOW_SIZE } from './layout';
import { Mode, state, Stop } from './state';
import { initializeTables } from './tables';

export { countBytes, hasControls } from './count';
export { findLines } from './find';
export { fold } from './fold';
export {
  FOLD_RESULT,
  FOUND_LINES,
  INPUT,
  INPUT_SIZE,
  MAX_FOUND_LINES,
  NEEDLE,
  NEEDLE_FOLDS,
  OUTPUT,
  STATE,
} from './layout';
export { replay } from './replay';

initializeTables();
initializeHeaders();
initializeCopies();

/** Starts a stream, after `windowSize` bytes that the caller has put at `OUTPUT`. */
export function reset(windowSize: u32, skipBits: u32): void {
  state.output = OUTPUT + windowSize;
  state.bits = 0;
  state.bitCount = 0;
  state.skipBits = skipBits;
  state.remaining = 0;
  state.mode = Mode.BlockHeader;
}

/** Decodes the `inputSize` bytes that the caller has put at `INPUT`. */
export function inflate(inputSize: u32, maxOutput: u32, stopAtBlock: bool): Stop {
  if (state.output + maxOutput > OUTPUT_END) {
    memory.copy(OUTPUT, state.output - WINDOW_SIZE, WINDOW_SIZE);
    state.output = OUTPUT + WINDOW_SIZE;
  }
  state.input = INPUT;
  state.inputEnd = INPUT + inputSize;
  state.outputStart = state.output;
  state.outputEnd = state.output + maxOutput;
  if (!has(state.skipBits)) return Stop.Input;
  take(state.skipBits);
  state.skipBits = 0;

  let stop = Stop.None;
  while (stop == Stop.None) {
    stop = step();
    if (stop != Stop.Block) continue;
    state.mode = Mode.BlockHeader;
    stop = state.lastBlock ? Stop.End : stopAtBlock ? Stop.Block : Stop.None;
  }
  if (stop != Stop.Input) unread();
  if (stop >= Stop.End) {
    state.mode = Mode.Ended;
    state.ending = stop;
  }
  return stop;
}

function step(): Stop {
  switch (state.mode) {
    case Mode.BlockHeader:
      return readBlockHeader();
    case Mode.StoredLength:
      return readStoredLength();
    case Mode.StoredBytes:
      return copyStoredBytes();
    case Mode.CodeCounts:
      return readCodeCounts();
    case Mode.Precode:
      return readPrecode();
    case Mode.CodeLengths:
      return readCodeLengths();
    case Mode.Symbols:
      return decodeSymbols();
    default:
      return state.ending;
  }
}
