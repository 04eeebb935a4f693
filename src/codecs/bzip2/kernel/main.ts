/**
 * Decodes bzip2 blocks, one a call. The caller finds a block, and has all of it in `INPUT` before it calls.
 *
 * We wrote it because the one packaged decoder that can start at a block is too slow; see docs/architecture.md.
 */
import { end, position, readBits, startBits } from './bits';
import { BAD_ORIGIN, BAD_TABLE, CUT, RANDOMISED } from './layout';
import { readSymbols } from './symbols';
import { readTables } from './tables';
import { unsort } from './text';

export { position } from './bits';
export { INPUT, OUTPUT, TEXT } from './layout';
export { contentSize, crc, expand, expanded, lineEnds } from './text';

export let storedCrc: u32 = 0;

/**
 * Returns the size of the block's text, or an error.
 * @param first The index of the bit after the block's magic number.
 */
export function decodeBlock(first: u32, inputSize: u32, lineEnd: u32): i32 {
  startBits(first, inputSize);
  storedCrc = (readBits(16) << 16) | readBits(16);
  const isRandomised = readBits(1);
  const origin = readBits(24);
  const hasTables = readTables();
  if (position > end) return CUT;
  if (!hasTables) return BAD_TABLE;
  const size = readSymbols();
  if (size < 0) return size;
  if (isRandomised) return RANDOMISED;
  if (origin >= <u32>size) return BAD_ORIGIN;
  unsort(size, origin, lineEnd);
  return size;
}
