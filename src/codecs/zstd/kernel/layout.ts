/**
 * The memory of the zstd kernel. One instance is one decoder. The small tables are static data, below 64 KiB; the
 * dictionary and the window follow the buffers, and the memory grows to hold them.
 *
 * Whatever one block leaves for the next is in the static data or in `history.ts`, since only those are saved at a
 * restart point.
 */

export const BLOCK_SIZE: u32 = 128 * 1024;

/** Vector copies read and write up to this far past their end. */
export const SLACK: u32 = 64;

export const LITERALS: u32 = 64 * 1024;

/** Bits are read backwards without a check, and corrupt literals can run 176 KiB past their start. */
export const INPUT: u32 = 256 * 1024;

export const DICTIONARY: u32 = INPUT + BLOCK_SIZE + SLACK;

// Functions return these errors in place of a size or an address. `../frame-kernel.ts` has the messages.
export const BAD_LITERALS: i32 = -1;
export const BAD_TABLE: i32 = -2;
export const BAD_SEQUENCES: i32 = -3;
export const BAD_OFFSET: i32 = -4;
export const BLOCK_TOO_LONG: i32 = -5;
