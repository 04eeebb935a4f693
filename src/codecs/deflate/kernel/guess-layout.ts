/** The memory of the kernel in `guess-main.ts`. Its state and its tables lie below `INPUT`, as in `layout.ts`. */
import { INPUT, WINDOW_SIZE } from './layout';

/** The 16-bit symbol of each byte, from which literals are copied. */
export const BYTE_SYMBOLS: u32 = INPUT;

/** For four 3-bit lengths of a precode, the share of the code space that they take, in 128ths. */
export const PRECODE_SHARES: u32 = BYTE_SYMBOLS + 1024;

/** This area holds the window and then the output, as 16-bit symbols. When it is full, the window slides to its start. */
export const SYMBOLS: u32 = PRECODE_SHARES + 2 * 4096;
const SYMBOL_COUNT: u32 = 128 * 1024;
/** The last match may start here, and there is room for it and for a copy's excess. */
export const SYMBOLS_LIMIT: u32 = SYMBOLS + 2 * (WINDOW_SIZE + SYMBOL_COUNT);

/** Each token gives a symbol at least, so this area cannot fill before that of the symbols. */
export const TOKENS: u32 = SYMBOLS_LIMIT + 1024;

/** The compressed bytes. Reads may go 64 bytes past their end, and the memory has room for that. */
export const PIECE: u32 = TOKENS + 4 * SYMBOL_COUNT + 64;
export const PIECE_SIZE: u32 = 1280 * 1024;
