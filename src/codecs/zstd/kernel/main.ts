/**
 * Decodes zstd blocks (RFC 8878), one a call. The caller reads the headers of frames and blocks, and has a whole
 * block in `INPUT` before it calls, so nothing here has to stop half way.
 *
 * We wrote it because no packaged decoder streams with a dictionary, gives each block as it completes and
 * takes a window above 128 MiB; see docs/architecture.md.
 */
import { resetHistory } from './history';
import { BAD_TABLE, DICTIONARY, INPUT } from './layout';
import { forgetLiteralTable, readLiterals, readLiteralTable } from './literals';
import {
  DESCRIBED,
  fillCodes,
  forgetSequenceTables,
  LITERAL_LENGTHS,
  MATCH_LENGTHS,
  OFFSETS,
  readSequenceTable,
} from './sequence-tables';
import { readSequences, RECENT } from './sequences';

export {
  endBlock,
  hasWrapped,
  olderEnd,
  olderReach,
  output,
  reserve,
  resumeHistory,
  ringStart,
  startBlock,
} from './history';
export { DICTIONARY, INPUT } from './layout';
export { finishHash, resetHash, updateHash } from './xxh64';

const DICTIONARY_MAGIC: u32 = 0xec30a437;

fillCodes();

/** The static data starts at address 0. It holds the code tables, the recent offsets and the running checksum. */
export function staticSize(): u32 {
  return <u32>__heap_base;
}

/** Returns 1, or 0 when there is no memory for the window, or an error when the dictionary is corrupt. */
export function startFrame(windowSize: u32, dictionarySize: u32): i32 {
  forgetLiteralTable();
  forgetSequenceTables();
  store<u32>(RECENT, 1);
  store<u32>(RECENT, 4, 4);
  store<u32>(RECENT, 8, 8);
  const end = DICTIONARY + dictionarySize;
  const hasTables = dictionarySize >= 8 && load<u32>(DICTIONARY) == DICTIONARY_MAGIC;
  const content = hasTables ? readDictionaryTables(DICTIONARY + 8, end) : <i32>DICTIONARY;
  return content < 0 ? content : <i32>resetHistory(content, end, windowSize);
}

/** Returns where the dictionary's content starts (RFC 8878, 5). */
function readDictionaryTables(start: u32, end: u32): i32 {
  let at = readLiteralTable(start, end);
  if (at > 0) at = readSequenceTable(OFFSETS, DESCRIBED, at, end);
  if (at > 0) at = readSequenceTable(MATCH_LENGTHS, DESCRIBED, at, end);
  if (at > 0) at = readSequenceTable(LITERAL_LENGTHS, DESCRIBED, at, end);
  if (at < 0 || <u32>at + 12 > end) return BAD_TABLE;
  memory.copy(RECENT, at, 12);
  return at + 12;
}

/** Decodes a compressed block to where `startBlock` said. Returns the size of its content, or an error. */
export function decodeBlock(size: u32, maxContentSize: u32): i32 {
  const sequences = readLiterals(INPUT, INPUT + size);
  return sequences < 0 ? sequences : readSequences(sequences, INPUT + size, maxContentSize);
}
