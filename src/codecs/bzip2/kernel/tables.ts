/** Reads which bytes a block has, its Huffman codes, and which code serves each group of symbols. */
import { readBits } from './bits';
import { SELECTORS } from './layout';

const MAX_LENGTH: u32 = 20;
/** A code of up to this many bits is found with one lookup. */
export const FAST_BITS: u32 = 10;

// One code's table. A fast entry is a symbol times 32 plus its length, or 0.
const LIMITS: u32 = 2 << FAST_BITS;
const FIRSTS: u32 = LIMITS + 4 * (MAX_LENGTH + 1);
const SORTED: u32 = FIRSTS + 4 * (MAX_LENGTH + 1);
export const TABLE_SIZE: u32 = SORTED + 2 * 258;

export const TABLES: u32 = <u32>memory.data(6 * TABLE_SIZE, 16);
/** The bytes that the block has, the latest first. Vectors are moved over its end. */
export const RECENT: u32 = <u32>memory.data(256 + 16, 16);
const LENGTHS: u32 = <u32>memory.data(258);

export let byteCount: u32 = 0;
export let selectorCount: u32 = 0;

export function readTables(): bool {
  byteCount = 0;
  const rows = readBits(16);
  for (let row: u32 = 0; row < 16; row++) {
    const cells = rows & (0x8000 >> row) ? readBits(16) : 0;
    for (let cell: u32 = 0; cell < 16; cell++)
      if (cells & (0x8000 >> cell)) store<u8>(RECENT + byteCount++, 16 * row + cell);
  }
  const tableCount = readBits(3);
  selectorCount = readBits(15);
  if (byteCount == 0 || tableCount < 2 || tableCount > 6 || !readSelectors(tableCount)) return false;
  for (let table: u32 = 0; table < tableCount; table++) {
    if (!readLengths()) return false;
    buildTable(TABLES + table * TABLE_SIZE);
  }
  return true;
}

/** Each is written in unary, as a place in a list whose latest choice moves to the front. */
function readSelectors(tableCount: u32): bool {
  let order: u32 = 0x543210;
  for (let index: u32 = 0; index < selectorCount; index++) {
    let place: u32 = 0;
    while (readBits(1)) if (++place == tableCount) return false;
    const table = (order >> (4 * place)) & 15;
    const before = (1 << (4 * place)) - 1;
    order = (order & ~(16 * before + 15)) | ((order & before) << 4) | table;
    store<u8>(SELECTORS + index, table);
  }
  return selectorCount > 0;
}

/** Each length is the one before, changed in steps of one. */
function readLengths(): bool {
  let length = readBits(5);
  for (let symbol: u32 = 0; symbol < byteCount + 2; symbol++) {
    for (;;) {
      if (length - 1 >= MAX_LENGTH) return false;
      if (!readBits(1)) break;
      length += 1 - 2 * readBits(1);
    }
    store<u8>(LENGTHS + symbol, length);
  }
  return true;
}

/** A code may have too few symbols or too many, as long as the block uses none of those that are wrong. */
function buildTable(table: u32): void {
  memory.fill(table, 0, LIMITS);
  let code: u32 = 0;
  let count: u32 = 0;
  for (let length: u32 = 1; length <= MAX_LENGTH; length++, code <<= 1) {
    store<u32>(table + FIRSTS + 4 * length, count - code);
    for (let symbol: u32 = 0; symbol < byteCount + 2; symbol++) {
      if (load<u8>(LENGTHS + symbol) != length || code >> length) continue;
      store<u16>(table + SORTED + 2 * count++, symbol);
      if (length <= FAST_BITS) {
        const spread = FAST_BITS - length;
        for (let at = code << spread; at < (code + 1) << spread; at++)
          store<u16>(table + 2 * at, 32 * symbol + length);
      }
      code++;
    }
    store<u32>(table + LIMITS + 4 * length, code);
  }
}

/** Gives the entry for a code that is longer than `FAST_BITS`, or 0 if there is none. */
export function longEntry(table: u32, bits: u32): u32 {
  for (let length = FAST_BITS + 1; length <= MAX_LENGTH; length++) {
    const code = bits >> (32 - length);
    if (code >= load<u32>(table + LIMITS + 4 * length)) continue;
    return 32 * <u32>load<u16>(table + SORTED + 2 * (code + load<u32>(table + FIRSTS + 4 * length))) + length;
  }
  return 0;
}
