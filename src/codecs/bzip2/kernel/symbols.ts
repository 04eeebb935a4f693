/** Decodes a block's symbols. Each is a place in the list of recent bytes, or a digit of how often the latest repeats. */
import { end, moveTo, peek, position } from './bits';
import { BAD_CODE, CUT, LINKS, MAX_BLOCK, SELECTORS, TOO_LONG } from './layout';
import { byteCount, FAST_BITS, longEntry, RECENT, selectorCount, TABLE_SIZE, TABLES } from './tables';

const GROUP_SIZE: u32 = 50;

/** How often the block has each byte. */
export const COUNTS: u32 = <u32>memory.data(4 * 256, 16);

/** Puts each byte into a word at `LINKS`. Returns how many there are, or an error. */
export function readSymbols(): i32 {
  memory.fill(COUNTS, 0, 4 * 256);
  const last = byteCount + 1;
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  let bit = position;
  let size: u32 = 0;
  let run: u32 = 0;
  let digit: u32 = 0;
  for (let group: u32 = 0; group < selectorCount && bit <= end; group++) {
    const table = TABLES + TABLE_SIZE * load<u8>(SELECTORS + group);
    for (let left = GROUP_SIZE; left > 0; left--) {
      const bits = inline.always(peek(bit));
      let entry = <u32>load<u16>(table + 2 * (bits >> (32 - FAST_BITS)));
      if (entry == 0 && (entry = longEntry(table, bits)) == 0) return stopAt(bit + 20, BAD_CODE);
      bit += entry & 31;
      const symbol = entry >> 5;
      if (symbol < 2) {
        run += (symbol + 1) << digit++;
        if (run > MAX_BLOCK - size) return stopAt(bit, TOO_LONG);
        continue;
      }
      if (run > 0) {
        const latest = <u32>load<u8>(RECENT);
        store<u32>(COUNTS + 4 * latest, load<u32>(COUNTS + 4 * latest) + run);
        const words = i32x4.splat(latest);
        for (let at = size; at < size + run; at += 4) v128.store(LINKS + 4 * at, words);
        size += run;
        run = digit = 0;
      }
      if (symbol == last) return stopAt(bit, size);
      if (size == MAX_BLOCK) return stopAt(bit, TOO_LONG);

      // The bytes before it in the list move back by one, a vector at a time.
      let place = symbol - 1;
      const byte = <u32>load<u8>(RECENT + place);
      for (; place >= 16; place -= 16) v128.store(RECENT + place - 15, v128.load(RECENT + place - 16));
      const front = v128.load(RECENT);
      const moved = v128.shuffle<u8>(
        front,
        i8x16.splat(<i8>byte),
        16,
        0,
        1,
        2,
        3,
        4,
        5,
        6,
        7,
        8,
        9,
        10,
        11,
        12,
        13,
        14,
      );
      v128.store(RECENT, v128.bitselect(front, moved, i8x16.gt_s(lanes, i8x16.splat(<i8>place))));
      store<u32>(COUNTS + 4 * byte, load<u32>(COUNTS + 4 * byte) + 1);
      store<u32>(LINKS + 4 * size++, byte);
    }
  }
  return stopAt(bit, BAD_CODE);
}

/** Ends at a bit with a result, which counts only if the input reaches that far. */
function stopAt(bit: u32, result: i32): i32 {
  moveTo(bit);
  return bit > end ? CUT : result;
}
