/**
 * A kernel that decodes deflate blocks from the middle of a stream, without the 32 KiB of content before them.
 *
 * It gives two things. Tokens are the literals and matches, a word each: the literal or the length in the high half, and
 * the distance, or 0 for a literal, in the low half. `replay.ts` makes content of them once the window is known.
 * Symbols are the content in 16 bits, where 256 + n stands for byte n of the unknown window. Only the last 32 Ki of them
 * are kept. They tell what the window after the blocks is, so the next blocks need not wait for that replay.
 *
 * rapidgzip keeps all symbols and replaces each later. In a log most of them stay unknown for good, and a lookup for each
 * byte costs more than a copy for each token. Tokens also take memory by the size of the input, whatever the ratio.
 */
import { currentBit, initializeShares, readWholeHeader, seek } from './guess-headers';
import { BYTE_SYMBOLS, PIECE, SYMBOLS, SYMBOLS_LIMIT } from './guess-layout';
import { runGuessLoop } from './guess-loop';
import { initializeHeaders } from './headers';
import { initializeCopies } from './hot-loop';
import { WINDOW_SIZE } from './layout';
import { Mode, state, Stop } from './state';
import { initializeTables } from './tables';

export { currentBit, findBlock } from './guess-headers';
export { PIECE, PIECE_SIZE, TOKENS } from './guess-layout';
export { tokensEnd } from './guess-loop';

initializeTables();
initializeHeaders();
initializeCopies();
initializeShares();
for (let byte: u32 = 0; byte < 256; byte++) store<u16>(BYTE_SYMBOLS + 2 * byte, byte);

/** Takes the `size` bytes that the caller has put at `PIECE`. */
export function setPiece(size: u32): void {
  state.inputEnd = PIECE + size;
}

/** Starts at a block, with a window of which nothing is known. */
export function startAt(bitOffset: u32): void {
  for (let at: u32 = 0; at < WINDOW_SIZE; at++) store<u16>(SYMBOLS + 2 * at, 256 + at);
  state.output = SYMBOLS + 2 * WINDOW_SIZE;
  state.mode = Mode.BlockHeader;
  seek(bitOffset);
}

/**
 * Decodes some of a block, with its tokens at `TOKENS`, and returns the size of their content. It returns -1 for all that
 * is left to an ordinary inflater: an error, the end of the input, the last block, and stored bytes.
 */
export function decodeSome(): i32 {
  if (state.output >= SYMBOLS_LIMIT) {
    memory.copy(SYMBOLS, windowStart(), 2 * WINDOW_SIZE);
    state.output = SYMBOLS + 2 * WINDOW_SIZE;
  }
  if (isBetweenBlocks() && !readWholeHeader()) return -1;
  if (state.mode == Mode.StoredBytes) {
    state.mode = Mode.BlockHeader;
    return state.remaining == 0 ? 0 : -1;
  }
  const start = state.output;
  const stop = runGuessLoop();
  const end = currentBit();
  if (stop > Stop.Block || end > 8 * (state.inputEnd - PIECE)) return -1;
  seek(end);
  if (stop == Stop.Block) state.mode = Mode.BlockHeader;
  return (state.output - start) >> 1;
}

export function isBetweenBlocks(): bool {
  return state.mode == Mode.BlockHeader;
}

/** The address of the last 32 Ki symbols. */
export function windowStart(): u32 {
  return state.output - 2 * WINDOW_SIZE;
}
