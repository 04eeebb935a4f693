/** The literals section of a block (RFC 8878, 3.1.1.3.1). */
import { lowBits } from './bits';
import { decodeFourStreams, decodeOneStream, readHuffmanTable } from './huffman';
import { BAD_LITERALS, BAD_TABLE, BLOCK_SIZE, LITERALS } from './layout';

const RAW: u32 = 0;
const RUN: u32 = 1;
const WITH_TABLE: u32 = 2;

export let literalsStart: u32 = 0;
export let literalsEnd: u32 = 0;
const HAS_TABLE: u32 = <u32>memory.data(1);

export function forgetLiteralTable(): void {
  store<bool>(HAS_TABLE, false);
}

/** Returns the address after the table. */
export function readLiteralTable(start: u32, end: u32): i32 {
  const after = readHuffmanTable(start, end);
  store<bool>(HAS_TABLE, after > 0);
  return after;
}

/** Returns the address after the section. */
export function readLiterals(start: u32, end: u32): i32 {
  const header = load<u64>(start);
  const type = lowBits(header, 2);
  const form = lowBits(header >> 2, 2);
  literalsStart = LITERALS;

  if (type == RAW || type == RUN) {
    const size = form & 1 ? lowBits(header >> 4, form == 1 ? 12 : 20) : lowBits(header >> 3, 5);
    const data = start + (form & 1 ? 2 + (form >> 1) : 1);
    const after = data + (type == RAW ? size : 1);
    if (after > end || size > BLOCK_SIZE) return BAD_LITERALS;
    if (type == RAW) literalsStart = data;
    else memory.fill(LITERALS, load<u8>(data), size);
    literalsEnd = literalsStart + size;
    return after;
  }

  const width: u32 = form < 2 ? 10 : 6 + 4 * form;
  const size = lowBits(header >> 4, width);
  let streams = <i32>(start + (4 + 2 * width) / 8);
  const after = <u32>streams + lowBits(header >> (<u64>(4 + width)), width);
  if (after > end || size > BLOCK_SIZE) return BAD_LITERALS;
  if (type == WITH_TABLE) streams = readLiteralTable(streams, after);
  if (!load<bool>(HAS_TABLE)) return BAD_TABLE;
  literalsEnd = LITERALS + size;
  const decoded =
    form == 0
      ? decodeOneStream(streams, after, LITERALS, size)
      : decodeFourStreams(streams, after, LITERALS, size);
  return decoded ? after : BAD_LITERALS;
}
