/**
 * Decoding tables for Huffman codes (RFC 1951, 3.2.2). A table is indexed by the next bits of the stream. A code
 * that is longer than the index goes through a link to a subtable. An entry is one word:
 *
 *     bits  0-5    how many bits to drop: the code with its extra bits (a link drops none)
 *     bits  6-7    LINK, END_OF_BLOCK
 *     bits  8-13   the code's length; in a link, the width of the subtable's index
 *     bits 14-15   INVALID, LITERAL
 *     bits 16-31   the literal, the base of a length or distance, or the subtable's index
 *
 * WebAssembly takes shift counts modulo 64, so an entry serves as a shift count with no masking.
 */
import {
  DISTANCE_SYMBOLS,
  LENGTH_COUNTS,
  LENGTH_STARTS,
  LITERAL_SYMBOLS,
  PRECODE_SYMBOLS,
  PRECODE_TABLE,
  REVERSED_BYTES,
  SORTED_SYMBOLS,
} from './layout';

export const LINK: u32 = 1 << 6;
export const END_OF_BLOCK: u32 = 1 << 7;
export const INVALID: u32 = 1 << 14;
export const LITERAL: u32 = 1 << 15;

const MAX_CODE_LENGTH: u32 = 15;

/** Writes each symbol's entry, less its code length (RFC 1951, 3.2.5). */
export function initializeTables(): void {
  for (let byte: u32 = 0; byte < 256; byte++) {
    store<u8>(REVERSED_BYTES + byte, (load<u8>(REVERSED_BYTES + (byte >> 1)) >> 1) | ((byte & 1) << 7));
    store<u32>(LITERAL_SYMBOLS + 4 * byte, LITERAL | (byte << 16));
  }
  store<u32>(LITERAL_SYMBOLS + 4 * 256, END_OF_BLOCK);
  writeRanges(LITERAL_SYMBOLS + 4 * 257, 28, 3, 4);
  store<u32>(LITERAL_SYMBOLS + 4 * 285, 258 << 16);
  writeRanges(DISTANCE_SYMBOLS, 30, 1, 2);
  for (let unused: u32 = 0; unused < 2; unused++) {
    store<u32>(LITERAL_SYMBOLS + 4 * (286 + unused), INVALID);
    store<u32>(DISTANCE_SYMBOLS + 4 * (30 + unused), INVALID);
  }
  for (let symbol: u32 = 0; symbol < 19; symbol++) {
    const extraBits = symbol < 16 ? 0 : symbol < 18 ? symbol - 14 : 7;
    store<u32>(PRECODE_SYMBOLS + 4 * symbol, (symbol << 16) | extraBits);
  }
}

/** Writes length or distance entries. Two groups have no extra bits, and each later group has one more. */
function writeRanges(symbols: u32, count: u32, base: u32, groupSize: u32): void {
  for (let symbol: u32 = 0; symbol < count; symbol++) {
    const extraBits = max(symbol / groupSize, 1) - 1;
    store<u32>(symbols + 4 * symbol, (base << 16) | extraBits);
    base += 1 << extraBits;
  }
}

/** Returns false where zlib refuses the lengths: too many codes, or too few unless there is one of one bit. */
export function buildTable(table: u32, indexBits: u32, symbols: u32, lengths: u32, symbolCount: u32): bool {
  for (let at: u32 = 0; at < 64; at += 16) v128.store(LENGTH_COUNTS + at, i32x4.splat(0));
  for (let symbol: u32 = 0; symbol < symbolCount; symbol++) {
    // Unused symbols are skipped by fours: a tiny member has many, and counting them would be slow.
    if (load<u32>(lengths + symbol) == 0) symbol += 3;
    else increment(LENGTH_COUNTS + 4 * <u32>load<u8>(lengths + symbol));
  }

  let unusedCodes = 1;
  let longest: u32 = 0;
  let codeCount: u32 = 0;
  for (let length: u32 = 1; length <= MAX_CODE_LENGTH; length++) {
    const count = load<u32>(LENGTH_COUNTS + 4 * length);
    unusedCodes = 2 * unusedCodes - <i32>count;
    if (unusedCodes < 0) return false;
    if (count > 0) longest = length;
    store<u32>(LENGTH_STARTS + 4 * length, codeCount);
    codeCount += count;
  }
  if (unusedCodes > 0 && longest > (table == PRECODE_TABLE ? 0 : 1)) return false;

  // Sorted by length, the symbols have consecutive codes. The unused ones go last.
  store<u32>(LENGTH_STARTS, codeCount);
  for (let symbol: u32 = 0; symbol < symbolCount; symbol++) {
    if (load<u32>(lengths + symbol) == 0) symbol += 3;
    else
      store<u16>(SORTED_SYMBOLS + 2 * increment(LENGTH_STARTS + 4 * <u32>load<u8>(lengths + symbol)), symbol);
  }
  placeCodes(table, indexBits, symbols, longest);
  return true;
}

/** Writes each code once, in a table of its own width, and then doubles that. It is cheap for few codes. */
function placeCodes(table: u32, indexBits: u32, symbols: u32, longest: u32): void {
  store<u32>(table, INVALID | 0x101);
  let sorted = SORTED_SYMBOLS;
  let code: u32 = 0;
  for (let length: u32 = 1; length <= indexBits; length++, code <<= 1) {
    double(table, 2 << length);
    for (let left = load<u32>(LENGTH_COUNTS + 4 * length); left > 0; left--, code++, sorted += 2) {
      store<u32>(table + 4 * reverse(code, length), entryOf(symbols, sorted, length));
    }
  }

  const subtableBits = longest - indexBits;
  let subtable: u32 = 0;
  let linked = u32.MAX_VALUE;
  for (let length = indexBits + 1; length <= longest; length++, code <<= 1) {
    for (let left = load<u32>(LENGTH_COUNTS + 4 * length); left > 0; left--, code++, sorted += 2) {
      const bits = reverse(code, length);
      const index = bits & ((1 << indexBits) - 1);
      if (index != linked) {
        linked = index;
        subtable = subtable == 0 ? 1 << indexBits : subtable + (1 << subtableBits);
        store<u32>(table + 4 * index, (subtable << 16) | (subtableBits << 8) | LINK);
      }
      for (let at = bits >> indexBits; at < 1 << subtableBits; at += 1 << (length - indexBits)) {
        store<u32>(table + 4 * (subtable + at), entryOf(symbols, sorted, length));
      }
    }
  }
}

/** Returns the entry for the code at the start of `bits`, given the link that its first bits led to. */
export function followLink(table: u32, indexBits: u32, link: u32, bits: u64): u32 {
  const index = ((<u32>bits) >> indexBits) & ((1 << ((link >> 8) & 15)) - 1);
  return load<u32>(table + 4 * ((link >> 16) + index));
}

/** Returns the entry's base plus its extra bits. `bits` starts with the entry's code. */
export function valueOf(entry: u32, bits: u64): u32 {
  return (entry >> 16) + (((<u32>bits) & ~(u32.MAX_VALUE << entry)) >> (entry >> 8));
}

function entryOf(symbols: u32, sorted: u32, length: u32): u32 {
  return load<u32>(symbols + 4 * <u32>load<u16>(sorted)) + length * 0x101;
}

function double(table: u32, size: u32): void {
  if (size == 4) store<u32>(table + 4, load<u32>(table));
  else if (size == 8) store<u64>(table + 8, load<u64>(table));
  else for (let at = table; at < table + size; at += 16) v128.store(at + size, v128.load(at));
}

/** Reverses a code's bits, since deflate packs codes from their highest bit and all else from the lowest. */
function reverse(code: u32, length: u32): u32 {
  const high = (<u32>load<u8>(REVERSED_BYTES + (code & 255))) << 8;
  return (high | load<u8>(REVERSED_BYTES + (code >> 8))) >> (16 - length);
}

function increment(address: u32): u32 {
  const before = load<u32>(address);
  store<u32>(address, before + 1);
  return before;
}
