/**
 * The kernel's memory. One instance is one inflater, so every address is a constant, which keeps the hot loop's
 * registers for its state. Nothing is allocated. All that lies below `INPUT`, with the window, is the whole
 * state: copying it clones the inflater.
 */

export const WINDOW_SIZE: u32 = 32 * 1024;

export const STATE: u32 = 64;
/** The code lengths of the block header that is being read, a byte for each symbol. */
export const CODE_LENGTHS: u32 = 256;

// Scratch space for building a table.
export const LENGTH_COUNTS: u32 = 768;
export const LENGTH_STARTS: u32 = 832;
export const SORTED_SYMBOLS: u32 = 1024;

// These tables are written once, when `main.ts` starts.
export const REVERSED_BYTES: u32 = 1792;
export const REPEAT_PATTERNS: u32 = 2048;
export const REPEAT_STEPS: u32 = 2304;
export const PRECODE_ORDER: u32 = 2336;
export const PRECODE_SYMBOLS: u32 = 2368;
export const DISTANCE_SYMBOLS: u32 = 2560;
export const LITERAL_SYMBOLS: u32 = 2816;

// A subtable holds two codes at least, so there are at most 15 of 128 entries, and 143 of 16.
export const PRECODE_BITS: u32 = 7;
export const PRECODE_TABLE: u32 = 4096;
export const DISTANCE_BITS: u32 = 8;
export const DISTANCE_TABLE: u32 = PRECODE_TABLE + 4 * (1 << PRECODE_BITS);
export const LITERAL_BITS: u32 = 11;
export const LITERAL_TABLE: u32 = DISTANCE_TABLE + 4 * ((1 << DISTANCE_BITS) + 15 * 128);

export const ALL_BYTES: u32 = LITERAL_TABLE + 4 * ((1 << LITERAL_BITS) + 143 * 16);

export const INPUT: u32 = 32 * 1024;
export const INPUT_SIZE: u32 = 64 * 1024;

/** This area holds the window, then the output. When it is full, the last 32 KiB slide to its start. */
export const OUTPUT: u32 = INPUT + INPUT_SIZE + 64;
/** Vector copies write up to 64 bytes past their end, and the memory has room for that. */
export const OUTPUT_END: u32 = OUTPUT + WINDOW_SIZE + 512 * 1024;

// These areas are for `fold`. The scratch is small so that it stays in the processor's L1 cache.
export const FOLD_SPAN: u32 = 300 * 16;
export const FOLD_RESULT: u32 = OUTPUT_END + 64;
export const FOLD_SCRATCH: u32 = FOLD_RESULT + FOLD_SPAN + 64;
export const FOLD_SCRATCH_END: u32 = FOLD_SCRATCH + FOLD_SPAN + 16 * 1024;

// These areas are for `findLines`, in an instance that is not inflating. The text goes at `OUTPUT`.
export const NEEDLE: u32 = INPUT;
export const NEEDLE_FOLDS: u32 = NEEDLE + 64;
export const FOUND_LINES: u32 = NEEDLE_FOLDS + 64;
export const MAX_FOUND_LINES: u32 = 4096;
