/** The three tables of a sequences section (RFC 8878, 3.1.1.3.2), in the order in which a block gives them. */
import { buildTable, DISTRIBUTION, readDistribution, setRow } from './fse';
import { BAD_TABLE } from './layout';

export const LITERAL_LENGTHS: u32 = 0;
export const OFFSETS: u32 = 1;
export const MATCH_LENGTHS: u32 = 2;

export const TABLE_SIZE: u32 = 8 * 512;
export const TABLES: u32 = <u32>memory.data(3 * TABLE_SIZE, 8);

const PREDEFINED: u32 = 0;
const ONE_SYMBOL: u32 = 1;
export const DESCRIBED: u32 = 2;

/** The accuracy of each table, as a byte, which is -1 until the table has been read. */
const ACCURACIES: u32 = <u32>memory.data(4, 4);
const CODES_SIZE: u32 = 8 * 53;
const CODES: u32 = <u32>memory.data(3 * CODES_SIZE, 8);

// prettier-ignore
const LITERAL_EXTRA_BITS = memory.data<u8>([1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]);
// prettier-ignore
const MATCH_EXTRA_BITS = memory.data<u8>([1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]);

// prettier-ignore
const LITERAL_DEFAULT = memory.data<i16>([
  6, 36,
  4, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 2, 1, 1, 1, 1, 1, -1, -1, -1, -1,
]);
// prettier-ignore
const OFFSET_DEFAULT = memory.data<i16>([
  5, 29,
  1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1,
]);
// prettier-ignore
const MATCH_DEFAULT = memory.data<i16>([
  6, 53,
  1, 4, 3, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
  1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, -1, -1,
]);

function symbolCount(kind: u32): u32 {
  return kind == LITERAL_LENGTHS ? 36 : kind == OFFSETS ? 32 : 53;
}

function extraBits(kind: u32, symbol: u32): u32 {
  if (kind == OFFSETS) return symbol;
  const plain: u32 = kind == LITERAL_LENGTHS ? 16 : 32;
  const widths = kind == LITERAL_LENGTHS ? LITERAL_EXTRA_BITS : MATCH_EXTRA_BITS;
  return symbol < plain ? 0 : load<u8>(widths + symbol - plain);
}

/** Each code's values start where those of the code before it end. */
export function fillCodes(): void {
  for (let kind: u32 = 0; kind < 3; kind++) {
    let base: u32 = kind == LITERAL_LENGTHS ? 0 : kind == OFFSETS ? 1 : 3;
    for (let symbol: u32 = 0; symbol < symbolCount(kind); symbol++) {
      store<u32>(CODES + kind * CODES_SIZE + 8 * symbol, base);
      store<u32>(CODES + kind * CODES_SIZE + 8 * symbol, extraBits(kind, symbol), 4);
      base += 1 << extraBits(kind, symbol);
    }
  }
}

export function forgetSequenceTables(): void {
  store<i32>(ACCURACIES, -1);
}

export function accuracyOf(kind: u32): i32 {
  return load<i8>(ACCURACIES + kind);
}

/** Returns the address after whatever the mode takes from the input. The fourth mode keeps the last table. */
export function readSequenceTable(kind: u32, mode: u32, start: u32, end: u32): i32 {
  const table = TABLES + kind * TABLE_SIZE;
  const codes = CODES + kind * CODES_SIZE;
  let after = <i32>start;
  if (mode == PREDEFINED) {
    const distribution =
      kind == LITERAL_LENGTHS ? LITERAL_DEFAULT : kind == OFFSETS ? OFFSET_DEFAULT : MATCH_DEFAULT;
    store<i8>(ACCURACIES + kind, buildTable(table, <u32>distribution, codes));
  } else if (mode == ONE_SYMBOL) {
    const symbol = <u32>load<u8>(after++);
    if (start >= end || symbol >= symbolCount(kind)) return BAD_TABLE;
    setRow(table, symbol, codes, 0, 0);
    store<i8>(ACCURACIES + kind, 0);
  } else if (mode == DESCRIBED) {
    after = readDistribution(start, end, symbolCount(kind), kind == OFFSETS ? 8 : 9);
    if (after < 0) return after;
    store<i8>(ACCURACIES + kind, buildTable(table, DISTRIBUTION, codes));
  }
  return accuracyOf(kind) < 0 ? BAD_TABLE : after;
}
