/** The steps that read a block's header (RFC 1951, 3.2.3 to 3.2.7). Each takes all of its bits or none. */
import { fill, has, take, unread } from './bits';
import {
  CODE_LENGTHS,
  DISTANCE_BITS,
  DISTANCE_SYMBOLS,
  DISTANCE_TABLE,
  LITERAL_BITS,
  LITERAL_SYMBOLS,
  LITERAL_TABLE,
  PRECODE_BITS,
  PRECODE_ORDER,
  PRECODE_SYMBOLS,
  PRECODE_TABLE,
} from './layout';
import { Mode, state, Stop } from './state';
import { buildTable } from './tables';

const PRECODE_SIZE: u32 = 19;

export function initializeHeaders(): void {
  v128.store(PRECODE_ORDER, i8x16(16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2));
  store<u32>(PRECODE_ORDER + 16, 14 | (1 << 8) | (15 << 16));
}

export function readBlockHeader(): Stop {
  if (!has(3)) return Stop.Input;
  state.lastBlock = take(1) == 1;
  const type = take(2);
  if (type == 3) return Stop.BlockType;
  if (type == 0) take(state.bitCount & 7);
  if (type == 1 && !state.tablesAreFixed) useFixedCodes();
  state.mode = type == 0 ? Mode.StoredLength : type == 1 ? Mode.Symbols : Mode.CodeCounts;
  return Stop.None;
}

export function readStoredLength(): Stop {
  if (!has(32)) return Stop.Input;
  const length = take(16);
  if (take(16) != (length ^ 0xffff)) return Stop.StoredLengths;
  unread();
  state.remaining = length;
  state.mode = Mode.StoredBytes;
  return Stop.None;
}

export function readCodeCounts(): Stop {
  if (!has(14)) return Stop.Input;
  state.literalCount = 257 + take(5);
  state.distanceCount = 1 + take(5);
  state.precodeCount = 4 + take(4);
  // RFC 1951 lets a header count 32 distance codes. zlib refuses the two that can never be used, and so do we.
  if (state.literalCount > 286 || state.distanceCount > 30) return Stop.TooManySymbols;
  repeatLength(0, 0, PRECODE_SIZE);
  state.lengthsRead = 0;
  state.mode = Mode.Precode;
  return Stop.None;
}

/** The precode is the code in which the lengths of the other two are written. */
export function readPrecode(): Stop {
  for (; state.lengthsRead < state.precodeCount; state.lengthsRead++) {
    if (!has(3)) return Stop.Input;
    store<u8>(CODE_LENGTHS + load<u8>(PRECODE_ORDER + state.lengthsRead), take(3));
  }
  if (!buildTable(PRECODE_TABLE, PRECODE_BITS, PRECODE_SYMBOLS, CODE_LENGTHS, PRECODE_SIZE)) {
    return Stop.PrecodeSet;
  }
  state.lengthsRead = 0;
  state.mode = Mode.CodeLengths;
  return Stop.None;
}

/** As in zlib, an empty precode reads each bit as a length of 0, and so fails for want of an end code. */
export function readCodeLengths(): Stop {
  const total = state.literalCount + state.distanceCount;
  while (state.lengthsRead < total) {
    if (state.bitCount < 2 * PRECODE_BITS) fill();
    const entry = load<u32>(PRECODE_TABLE + 4 * ((<u32>state.bits) & ((1 << PRECODE_BITS) - 1)));
    if ((entry & 63) > state.bitCount) return Stop.Input;
    const extra = take(entry & 63) >> ((entry >> 8) & 63);
    const symbol = entry >> 16;
    const at = state.lengthsRead;
    if (symbol < 16) {
      store<u8>(CODE_LENGTHS + at, symbol);
      state.lengthsRead = at + 1;
      continue;
    }
    const count = extra + (symbol == 18 ? 11 : 3);
    if (at + count > total || (symbol == 16 && at == 0)) return Stop.LengthRepeat;
    repeatLength(at, symbol == 16 ? load<u8>(CODE_LENGTHS + at - 1) : 0, count);
    state.lengthsRead = at + count;
  }
  if (load<u8>(CODE_LENGTHS + 256) == 0) return Stop.NoEndOfBlock;
  state.tablesAreFixed = false;
  state.mode = Mode.Symbols;
  return buildTables(state.literalCount, state.distanceCount);
}

function useFixedCodes(): void {
  repeatLength(0, 8, 144);
  repeatLength(144, 9, 112);
  repeatLength(256, 7, 24);
  repeatLength(280, 8, 8);
  repeatLength(288, 5, 32);
  buildTables(288, 32);
  state.tablesAreFixed = true;
}

function buildTables(literalCount: u32, distanceCount: u32): Stop {
  if (!buildTable(LITERAL_TABLE, LITERAL_BITS, LITERAL_SYMBOLS, CODE_LENGTHS, literalCount)) {
    return Stop.LiteralSet;
  }
  state.mostlyLiterals = shareOfMatches(literalCount) < 0.35;
  const lengths = CODE_LENGTHS + literalCount;
  return buildTable(DISTANCE_TABLE, DISTANCE_BITS, DISTANCE_SYMBOLS, lengths, distanceCount)
    ? Stop.None
    : Stop.DistanceSet;
}

/** Estimates the share of symbols that are matches: a code of n bits is about one symbol in 2^n. */
function shareOfMatches(literalCount: u32): f32 {
  let share: u32 = 0;
  for (let symbol: u32 = 257; symbol < literalCount; symbol++) {
    share += ((<u32>0x8000) >> (<u32>load<u8>(CODE_LENGTHS + symbol))) & 0x7fff;
  }
  return <f32>share / 0x8000;
}

/** Sets `count` code lengths to `length`. It may write up to 15 too many, which later calls replace. */
function repeatLength(first: u32, length: u32, count: u32): void {
  const lengths = i8x16.splat(<i8>length);
  for (let at = first; at < first + count; at += 16) v128.store(CODE_LENGTHS + at, lengths);
}
