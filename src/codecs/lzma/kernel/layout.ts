/**
 * The memory of the LZMA kernel. One instance is one decoder. All that a restart point needs besides the dictionary lies
 * between `STATE` and the end of the literals' probabilities. The dictionary follows, and the memory grows to hold it.
 */

/** A symbol may be read past the end of the input, which leaves room for that before `STATE`. */
export const INPUT: u32 = 64 * 1024;
export const INPUT_SIZE: u32 = 64 * 1024;

/** One call decodes about this much. */
export const STEP: u32 = 256 * 1024;

export const STATE: u32 = INPUT + INPUT_SIZE + 64;

// Fields of 32 bits.
export const RANGE: u32 = STATE;
export const CODE: u32 = STATE + 4;
/** One of the twelve states, which tell the kinds of the latest symbols. */
export const RECENT_KINDS: u32 = STATE + 8;
/** The latest four distances, each less one. */
export const DISTANCES: u32 = STATE + 12;
export const LITERAL_CONTEXT_BITS: u32 = STATE + 28;
export const LITERAL_POSITION_MASK: u32 = STATE + 32;
export const POSITION_MASK: u32 = STATE + 36;
/** The running CRC-64, of 64 bits. */
export const CRC: u32 = STATE + 40;

// Probabilities of 16 bits.
export const IS_MATCH: u32 = STATE + 48;
export const IS_LONG_REPEAT: u32 = IS_MATCH + 2 * 12 * 16;
export const IS_REPEAT: u32 = IS_LONG_REPEAT + 2 * 12 * 16;
/** Three for each state: whether a repeat is of an older distance than the first, the second and the third. */
export const IS_OLDER: u32 = IS_REPEAT + 2 * 12;
export const SLOTS: u32 = IS_OLDER + 2 * 12 * 3;
export const LOW_BITS: u32 = SLOTS + 2 * 4 * 64;
export const ALIGN_BITS: u32 = LOW_BITS + 2 * 116;
export const MATCH_LENGTHS: u32 = ALIGN_BITS + 2 * 16;
// A coder of lengths has two choices, and then trees of short, middle and long lengths.
export const SHORT_LENGTHS: u32 = 2 * 2;
export const MIDDLE_LENGTHS: u32 = SHORT_LENGTHS + 2 * 16 * 8;
export const LONG_LENGTHS: u32 = MIDDLE_LENGTHS + 2 * 16 * 8;
export const REPEAT_LENGTHS: u32 = MATCH_LENGTHS + LONG_LENGTHS + 2 * 256;
export const LITERALS: u32 = REPEAT_LENGTHS + LONG_LENGTHS + 2 * 256;
export const LITERAL_CODER_SIZE: u32 = 2 * 0x300;

// Why `decode` stopped. `../kernel.ts` has the names.
export const PAUSED: u32 = 0;
export const END_MARKER: u32 = 1;
export const CUT: u32 = 2;
export const TOO_FAR: u32 = 3;
export const TOO_LONG: u32 = 4;
