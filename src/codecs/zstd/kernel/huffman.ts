/** The prefix code of the literals (RFC 8878, 4.2). Its table always has 11 bits, and rows of a symbol and a length. */
import { bitsAt, lowBits, streamTop } from './bits';
import { buildTable, DISTRIBUTION, readDistribution, ROW_NEXT, ROW_STATE_BITS } from './fse';
import { BAD_TABLE } from './layout';

const TABLE_BITS: u32 = 11;
const TABLE: u32 = <u32>memory.data(2 << TABLE_BITS, 16);
const WEIGHTS: u32 = <u32>memory.data(260);
const WEIGHT_STATES: u32 = <u32>memory.data(8 * 64, 8);

/** Returns the address after the description. */
export function readHuffmanTable(start: u32, end: u32): i32 {
  const header = <u32>load<u8>(start);
  const after = start + 1 + (header < 128 ? header : (header - 126) >> 1);
  if (after > end) return BAD_TABLE;
  const count = header < 128 ? decodeWeights(start + 1, after) : unpackWeights(start + 1, header - 127);
  return count > 0 && fillTable(count) ? after : BAD_TABLE;
}

function unpackWeights(start: u32, count: u32): u32 {
  for (let at: u32 = 0; at < count; at++)
    store<u8>(WEIGHTS + at, (load<u8>(start + (at >> 1)) >> (at & 1 ? 0 : 4)) & 15);
  return count;
}

/** Decodes weights with two alternating states until the bits run out. Returns their number, or 0. */
function decodeWeights(start: u32, end: u32): u32 {
  const stream = readDistribution(start, end, TABLE_BITS + 2, 6);
  let position: u32 = stream < 0 ? 0 : streamTop(stream, end);
  if (position == 0) return 0;
  const accuracy = <u32>buildTable(WEIGHT_STATES, DISTRIBUTION, 0);
  position -= 2 * accuracy;
  if (position < <u32>stream * 8) return 0;
  let row = WEIGHT_STATES + 8 * lowBits(bitsAt(position + accuracy), accuracy);
  let other = WEIGHT_STATES + 8 * lowBits(bitsAt(position), accuracy);
  for (let count: u32 = 0; count < 254; count++) {
    store<u8>(WEIGHTS + count, load<u32>(row));
    const width = <u32>load<u8>(row, ROW_STATE_BITS);
    position -= width;
    if (position < <u32>stream * 8) {
      store<u8>(WEIGHTS + count + 1, load<u32>(other));
      return count + 2;
    }
    const next = WEIGHT_STATES + <u32>load<u16>(row, ROW_NEXT) + 8 * lowBits(bitsAt(position), width);
    row = other;
    other = next;
  }
  return 0;
}

/** The last symbol's weight is the one that brings the sum to a power of two. */
function fillTable(count: u32): bool {
  let sum: u32 = 0;
  for (let at: u32 = 0; at < count; at++) sum += (1 << (<u32>load<u8>(WEIGHTS + at))) >> 1;
  const maxLength: u32 = 32 - clz(sum);
  const rest: u32 = (1 << maxLength) - sum;
  if (sum == 0 || maxLength > TABLE_BITS || popcnt(rest) != 1) return false;
  store<u8>(WEIGHTS + count, 32 - clz(rest));

  let row = TABLE;
  for (let weight: u32 = 1; weight <= maxLength; weight++) {
    // The longest codes have a weight of 1.
    if (weight == 2 && row == TABLE) return false;
    const length = maxLength + 1 - weight;
    for (let symbol: u32 = 0; symbol <= count; symbol++) {
      if (<u32>load<u8>(WEIGHTS + symbol) != weight) continue;
      for (const last = row + (2 << (TABLE_BITS - length)); row < last; row += 2)
        store<u16>(row, (symbol << 8) | length);
    }
  }
  return true;
}

/** Decodes one literal, and returns the bit address below it. */
function decodeOne(position: u32, output: u32): u32 {
  const row = <u32>load<u16>(2 * lowBits(bitsAt(position - TABLE_BITS), TABLE_BITS), TABLE);
  store<u8>(output, row >> 8);
  return position - (row & 255);
}

/** Decodes four literals from one load. A shift uses only a row's low six bits, which are its length. */
function decodeFour(position: u32, output: u32): u32 {
  const usedBits: u64 = 8 - (position & 7);
  let bits = load<u64>((position >> 3) - 7) << usedBits;
  const a = <u32>load<u16>(2 * <u32>(bits >> 53), TABLE);
  bits <<= a;
  const b = <u32>load<u16>(2 * <u32>(bits >> 53), TABLE);
  bits <<= b;
  const c = <u32>load<u16>(2 * <u32>(bits >> 53), TABLE);
  bits <<= c;
  const d = <u32>load<u16>(2 * <u32>(bits >> 53), TABLE);
  store<u32>(output, (a >> 8) | (b & 0xff00) | ((c & 0xff00) << 8) | ((d & 0xff00) << 16));
  return position - ((a + b + c + d) & 255);
}

/** Decodes a stream's remaining literals, and returns whether it ends exactly with the last. */
function finishStream(position: u32, start: u32, output: u32, outputEnd: u32): bool {
  for (; output < outputEnd; output++) position = decodeOne(position, output);
  return position == start * 8;
}

export function decodeOneStream(start: u32, end: u32, output: u32, size: u32): bool {
  const top = streamTop(start, end);
  return top != 0 && finishStream(top, start, output, output + size);
}

/** The streams are independent, so the processor works on all four at once. */
export function decodeFourStreams(start: u32, end: u32, output: u32, size: u32): bool {
  const first = start + 6;
  const second = first + <u32>load<u16>(start);
  const third = second + <u32>load<u16>(start, 2);
  const fourth = third + <u32>load<u16>(start, 4);
  const share = (size + 3) >> 2;
  if (fourth >= end || share * 3 > size) return false;
  let a = streamTop(first, second);
  let b = streamTop(second, third);
  let c = streamTop(third, fourth);
  let d = streamTop(fourth, end);
  if (a == 0 || b == 0 || c == 0 || d == 0) return false;

  let at = output;
  for (const last = output + ((size - 3 * share) & ~3); at < last; at += 4) {
    a = inline.always(decodeFour(a, at));
    b = inline.always(decodeFour(b, at + share));
    c = inline.always(decodeFour(c, at + 2 * share));
    d = inline.always(decodeFour(d, at + 3 * share));
  }
  return (
    finishStream(a, first, at, output + share) &&
    finishStream(b, second, at + share, output + 2 * share) &&
    finishStream(c, third, at + 2 * share, output + 3 * share) &&
    finishStream(d, fourth, at + 3 * share, output + size)
  );
}
