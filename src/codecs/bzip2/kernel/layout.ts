/** The memory of the bzip2 kernel. The small tables are static data, below 64 KiB. */

/** The most bytes that a block has before its runs are expanded. */
export const MAX_BLOCK: u32 = 900_000;

export const SELECTORS: u32 = 64 * 1024;
export const INPUT: u32 = SELECTORS + 32 * 1024;
/** Room for a block whose every symbol has the longest code, of 20 bits. */
export const INPUT_SIZE: u32 = 2304 * 1024;

/** A word for each byte of the block. The end of the input is checked only now and then, hence the gap. */
export const LINKS: u32 = INPUT + INPUT_SIZE + 1024;
/** The block in its own order, with its runs not yet expanded. */
export const TEXT: u32 = LINKS + 4 * MAX_BLOCK + 64;
export const OUTPUT: u32 = TEXT + MAX_BLOCK + 64;
export const OUTPUT_SIZE: u32 = 256 * 1024;

// Functions return these errors in place of a size. `../kernel.ts` has the messages.
export const CUT: i32 = -1;
export const BAD_TABLE: i32 = -2;
export const BAD_CODE: i32 = -3;
export const TOO_LONG: i32 = -4;
export const BAD_ORIGIN: i32 = -5;
export const RANDOMISED: i32 = -6;
