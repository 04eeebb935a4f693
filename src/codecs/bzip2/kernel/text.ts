/** Undoes the sorting of a block (the Burrows-Wheeler transform), and expands its runs. */
import { LINKS, OUTPUT, OUTPUT_SIZE, TEXT } from './layout';
import { COUNTS } from './symbols';

const CRC_TABLE: u32 = <u32>memory.data(4 * 256, 4);
for (let byte: u32 = 0; byte < 256; byte++) {
  let value = byte << 24;
  for (let bit = 0; bit < 8; bit++) value = (value << 1) ^ (value >> 31 ? 0x04c11db7 : 0);
  store<u32>(CRC_TABLE + 4 * byte, value);
}

/** Of the block's content: its CRC, its size, and how many line ends it has. */
export let crc: u32 = 0;
export let contentSize: u32 = 0;
export let lineEnds: u32 = 0;

/** Writes the text. Each step waits for memory, so summing up the content on the way costs nothing. */
export function unsort(size: u32, origin: u32, lineEnd: u32): void {
  for (let at = COUNTS, sum: u32 = 0; at < COUNTS + 4 * 256; at += 4) {
    const count = load<u32>(at);
    store<u32>(at, sum);
    sum += count;
  }
  for (let index: u32 = 0; index < size; index++) {
    const counter = COUNTS + 4 * <u32>load<u8>(LINKS + 4 * index);
    const place = load<u32>(counter);
    store<u32>(counter, place + 1);
    store<u32>(4 * place, load<u32>(4 * place, LINKS) | (index << 8), LINKS);
  }

  let sum = u32.MAX_VALUE;
  let total = size;
  let lines: u32 = 0;
  let previous: u32 = 256;
  let same: u32 = 0;
  let link = load<u32>(LINKS + 4 * origin);
  for (let index: u32 = 0; index < size; index++) {
    link = load<u32>(4 * (link >> 8), LINKS);
    const byte = link & 255;
    store<u8>(index, byte, TEXT);
    if (same == 4) {
      // After four equal bytes comes the count of any more.
      for (let left = byte; left > 0; left--) sum = inline.always(addToCrc(sum, previous));
      total += byte - 1;
      if (previous == lineEnd) lines += byte;
      same = 0;
    } else {
      same = select(same + 1, 1, byte == previous);
      previous = byte;
      sum = inline.always(addToCrc(sum, byte));
      lines += <u32>(byte == lineEnd);
    }
  }
  crc = ~sum;
  contentSize = total;
  lineEnds = lines;
}

function addToCrc(sum: u32, byte: u32): u32 {
  return (sum << 8) ^ load<u32>(CRC_TABLE + 4 * ((sum >> 24) ^ byte));
}

/** How much of the text has been expanded. */
export let expanded: u32 = 0;

/** Expands the text from an index on, which is 0 or the last `expanded`. Returns how many bytes it wrote to `OUTPUT`. */
export function expand(from: u32, size: u32): u32 {
  let to = OUTPUT;
  while (from < size && to < OUTPUT + OUTPUT_SIZE - 300) {
    const bytes = v128.load(from, TEXT);
    // Bit n is set if four equal bytes start at n.
    const pairs = i8x16.bitmask(i8x16.eq(bytes, v128.load(from, TEXT + 1)));
    const plain = min(min(<u32>ctz(pairs & (pairs >> 1) & (pairs >> 2)), 13), size - from);
    v128.store(to, bytes);
    from += plain;
    to += plain;
    if (plain == 13 || from == size) continue;
    const length: u32 = from + 4 < size ? 4 + <u32>load<u8>(from, TEXT + 4) : size - from;
    const run = v128.load8_splat(from, TEXT);
    for (let at: u32 = 0; at < length; at += 16) v128.store(to + at, run);
    from = min(from + 5, size);
    to += length;
  }
  expanded = from;
  return to - OUTPUT;
}
