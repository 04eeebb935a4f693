/** Decodes a block's sequences, and carries each out at once (RFC 8878, 3.1.1.3.2 and 3.1.1.4). */
import { bitsAt, lowBits, streamTop } from './bits';
import { ROW_EXTRA_BITS, ROW_NEXT, ROW_STATE_BITS } from './fse';
import { copyOlderMatch, output, ringStart } from './history';
import { BAD_OFFSET, BAD_SEQUENCES, BLOCK_TOO_LONG } from './layout';
import { literalsEnd, literalsStart } from './literals';
import {
  accuracyOf,
  LITERAL_LENGTHS,
  MATCH_LENGTHS,
  OFFSETS,
  readSequenceTable,
  TABLE_SIZE,
  TABLES,
} from './sequence-tables';

const LITERAL_ROWS: u32 = TABLES + LITERAL_LENGTHS * TABLE_SIZE;
const OFFSET_ROWS: u32 = TABLES + OFFSETS * TABLE_SIZE;
const MATCH_ROWS: u32 = TABLES + MATCH_LENGTHS * TABLE_SIZE;

/** The last three offsets, latest first. */
export const RECENT: u32 = <u32>memory.data(12, 4);

/** Returns the size of the block's content. */
export function readSequences(start: u32, end: u32, maxSize: u32): i32 {
  const first = <u32>load<u8>(start);
  let count = first;
  let at = <i32>start + 1;
  if (first == 255) count = <u32>load<u16>(at) + 0x7f00;
  else if (first >= 128) count = ((first - 128) << 8) + <u32>load<u8>(at);
  at += first == 255 ? 2 : first >> 7;
  if (count == 0) return <u32>at == end ? copyLastLiterals(literalsStart, output, maxSize) : BAD_SEQUENCES;

  const modes = <u32>load<u8>(at++);
  if (modes & 3 || <u32>at >= end) return BAD_SEQUENCES;
  for (let kind: u32 = 0; kind < 3 && at > 0; kind++)
    at = readSequenceTable(kind, (modes >> (6 - 2 * kind)) & 3, at, end);
  if (at < 0) return at;
  const top = streamTop(at, end);
  return top == 0 ? BAD_SEQUENCES : runSequences(count, top, at * 8, maxSize);
}

/**
 * The hot loop. Copies go in steps of 16 bytes and may overrun, which the slack allows. A sequence is checked
 * before any of it is written, so nothing is written beyond the block and its slack.
 */
function runSequences(count: u32, position: u32, bottom: u32, maxSize: u32): i32 {
  position -= accuracyOf(LITERAL_LENGTHS);
  let literalState = 8 * lowBits(bitsAt(position), accuracyOf(LITERAL_LENGTHS));
  position -= accuracyOf(OFFSETS);
  let offsetState = 8 * lowBits(bitsAt(position), accuracyOf(OFFSETS));
  position -= accuracyOf(MATCH_LENGTHS);
  let matchState = 8 * lowBits(bitsAt(position), accuracyOf(MATCH_LENGTHS));
  let literals = literalsStart;
  let to = output;
  const limit = output + maxSize;
  const lastLiteral = literalsEnd;
  const ring = ringStart;

  for (;;) {
    const offsetBits = <u32>load<u8>(offsetState, OFFSET_ROWS + ROW_EXTRA_BITS);
    position -= offsetBits;
    let offset = load<u32>(offsetState, OFFSET_ROWS) + lowBits(bitsAt(position), offsetBits);
    let matchLength = load<u32>(matchState, MATCH_ROWS);
    let literalLength = load<u32>(literalState, LITERAL_ROWS);
    const matchBits = <u32>load<u8>(matchState, MATCH_ROWS + ROW_EXTRA_BITS);
    const literalBits = <u32>load<u8>(literalState, LITERAL_ROWS + ROW_EXTRA_BITS);
    position -= matchBits + literalBits;
    const lengths = <u32>bitsAt(position);
    literalLength += lowBits(lengths, literalBits);
    matchLength += lowBits(lengths >> literalBits, matchBits);

    if (offset > 3) {
      offset -= 3;
      store<u32>(RECENT, load<u32>(RECENT, 4), 8);
      store<u32>(RECENT, load<u32>(RECENT), 4);
      store<u32>(RECENT, offset);
    } else {
      offset = reuseOffset(offset - <u32>(literalLength != 0));
    }

    const match = to + literalLength;
    const end = match + matchLength;
    if (literals + literalLength > lastLiteral || position < bottom) return BAD_SEQUENCES;
    if (end > limit) return BLOCK_TOO_LONG;
    v128.store(to, v128.load(literals));
    for (let done: u32 = 16; done < literalLength; done += 16)
      v128.store(to + done, v128.load(literals + done));
    literals += literalLength;

    // An offset of 0 wraps round in this test, and `copyOlderMatch` then refuses it.
    if (offset - 1 >= match - ring) {
      if (!copyOlderMatch(match, offset, matchLength)) return BAD_OFFSET;
    } else if (offset >= 16) {
      v128.store(match, v128.load(match - offset));
      v128.store(match, v128.load(match - offset, 16), 16);
      for (to = match + 32; to < end; to += 16) v128.store(to, v128.load(to - offset));
    } else {
      repeatPattern(match, end, offset);
    }
    to = end;
    if (--count == 0) break;

    const offsetWidth = <u32>load<u8>(offsetState, OFFSET_ROWS + ROW_STATE_BITS);
    const matchWidth = <u32>load<u8>(matchState, MATCH_ROWS + ROW_STATE_BITS);
    const literalWidth = <u32>load<u8>(literalState, LITERAL_ROWS + ROW_STATE_BITS);
    position -= offsetWidth + matchWidth + literalWidth;
    let states = <u32>bitsAt(position);
    offsetState = <u32>load<u16>(offsetState, OFFSET_ROWS + ROW_NEXT) + 8 * lowBits(states, offsetWidth);
    states >>= offsetWidth;
    matchState = <u32>load<u16>(matchState, MATCH_ROWS + ROW_NEXT) + 8 * lowBits(states, matchWidth);
    states >>= matchWidth;
    literalState = <u32>load<u16>(literalState, LITERAL_ROWS + ROW_NEXT) + 8 * lowBits(states, literalWidth);
  }
  return position == bottom ? copyLastLiterals(literals, to, maxSize) : BAD_SEQUENCES;
}

/** Choices 0 to 2 are the recent offsets, and 3 is the latest less one. */
function reuseOffset(choice: u32): u32 {
  const latest = load<u32>(RECENT);
  if (choice == 0) return latest;
  const offset = choice == 3 ? latest - 1 : load<u32>(RECENT + 4 * choice);
  if (choice > 1) store<u32>(RECENT, load<u32>(RECENT, 4), 8);
  store<u32>(RECENT, latest, 4);
  store<u32>(RECENT, offset);
  return offset;
}

/** Copies a match that overlaps itself. Its first 16 bytes repeat at any multiple of the offset. */
function repeatPattern(to: u32, end: u32, offset: u32): void {
  for (let at = to; at < min(end, to + 16); at++) store<u8>(at, load<u8>(at - offset));
  if (end <= to + 16) return;
  const pattern = v128.load(to);
  const step = 16 - (16 % offset);
  for (let at = to + step; at < end; at += step) v128.store(at, pattern);
}

function copyLastLiterals(literals: u32, to: u32, maxSize: u32): i32 {
  const size = to - output + (literalsEnd - literals);
  if (size > maxSize) return BLOCK_TOO_LONG;
  memory.copy(to, literals, literalsEnd - literals);
  return size;
}
