/**
 * Finite state entropy tables (RFC 8878, 4.1). A state is the offset of its row, and a row is eight bytes: the
 * base value, the base of the next state, the number of extra bits, and the number of state bits.
 */
import { bitsAt, lowBits } from './bits';
import { BAD_TABLE } from './layout';

export const ROW_NEXT: u32 = 4;
export const ROW_EXTRA_BITS: u32 = 6;
export const ROW_STATE_BITS: u32 = 7;

/** The accuracy, the number of symbols, then each symbol's probability, where -1 is "less than one". */
export const DISTRIBUTION: u32 = <u32>memory.data(2 * 66, 2);
const NEXT_STATES: u32 = <u32>memory.data(2 * 64, 2);

/** Reads into `DISTRIBUTION`, and returns the address after the description. */
export function readDistribution(start: u32, end: u32, maxSymbols: u32, maxAccuracy: u32): i32 {
  const accuracy = ((<u32>load<u8>(start)) & 15) + 5;
  if (accuracy > maxAccuracy) return BAD_TABLE;
  memory.fill(DISTRIBUTION, 0, 2 * 66);
  let position = start * 8 + 4;
  let remaining: u32 = 1 << accuracy;
  let symbols: u32 = 0;
  while (remaining > 0 && symbols < maxSymbols) {
    // Small values take one bit fewer.
    const width = 32 - clz(remaining + 1);
    const shortValues: u32 = (1 << width) - 2 - remaining;
    let value = lowBits(bitsAt(position), width - 1);
    position += width - 1;
    if (value >= shortValues) value += lowBits(bitsAt(position++), 1) * ((1 << (width - 1)) - shortValues);
    store<i16>(DISTRIBUTION + 2 * symbols++, value - 1, 4);
    remaining -= value == 0 ? 1 : value - 1;
    for (let zeros: u32 = value == 1 ? 3 : 0; zeros == 3 && symbols <= maxSymbols; position += 2) {
      zeros = lowBits(bitsAt(position), 2);
      symbols += zeros;
    }
  }
  store<i16>(DISTRIBUTION, accuracy);
  store<i16>(DISTRIBUTION, symbols, 2);
  return remaining > 0 || position > end * 8 ? BAD_TABLE : (position + 7) >> 3;
}

/**
 * Builds a table, and returns its accuracy.
 * @param codes Two words a symbol: its base value and count of extra bits. With 0, the value is the symbol.
 */
export function buildTable(table: u32, distribution: u32, codes: u32): i32 {
  const accuracy = <u32>load<i16>(distribution);
  const symbols = <u32>load<i16>(distribution, 2);
  const size: u32 = 1 << accuracy;

  // The rarest symbols take the last rows, and the others are spread over the rest.
  let rare = size;
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const count = <i32>load<i16>(distribution + 2 * symbol, 4);
    if (count < 0) store<u32>(table + 8 * --rare, symbol);
    store<u16>(NEXT_STATES + 2 * symbol, abs(count));
  }
  const step = (size >> 1) + (size >> 3) + 3;
  let state: u32 = 0;
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    for (let count = <i32>load<i16>(distribution + 2 * symbol, 4); count > 0; count--) {
      store<u32>(table + 8 * state, symbol);
      do state = (state + step) & (size - 1);
      while (state >= rare);
    }
  }

  for (let row = table; row < table + 8 * size; row += 8) {
    const symbol = load<u32>(row);
    const next = <u32>load<u16>(NEXT_STATES + 2 * symbol);
    store<u16>(NEXT_STATES + 2 * symbol, next + 1);
    const stateBits = accuracy - (31 - clz(next));
    setRow(row, symbol, codes, 8 * ((next << stateBits) - size), stateBits);
  }
  return accuracy;
}

export function setRow(row: u32, symbol: u32, codes: u32, next: u32, stateBits: u32): void {
  store<u32>(row, codes ? load<u32>(codes + 8 * symbol) : symbol);
  store<u16>(row, next, ROW_NEXT);
  store<u8>(row, codes ? load<u32>(codes + 8 * symbol, 4) : 0, ROW_EXTRA_BITS);
  store<u8>(row, stateBits, ROW_STATE_BITS);
}
