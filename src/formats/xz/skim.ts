/** Reads the structure of an xz stream without decoding its content. */
import { isZeros } from '../../base/bytes/byte-source';
import type { ReadWindow } from '../../base/bytes/read-window';
import { updateCrc } from '../../codecs/checksums/byte-sums';
import { loadMore, type Steps } from '../../core/decode/step';
import { maxChunkHeaderSize, parseChunk } from '../lzma/lzma2';
import type { Block } from './block-reader';
import { addRecord, checkSize, maxNumberSize, paddingAfter, readNumber } from './stream';

/** Moves a window forward, and gives as much of a range as the file has. */
export function* bytesAt(
  window: ReadWindow,
  offset: number,
  length: number,
  keepFrom = offset,
): Steps<Buffer> {
  while (!window.reaches(offset + length)) yield loadMore(window, Math.min(keepFrom, window.end));
  return window.bytes.subarray(offset - window.start, offset - window.start + length);
}

/** Chunks are followed this far, which a pipe can look ahead too. */
const maxSkimSize = 8 * 1024 * 1024;

export interface BlockExtent {
  end: number;
  contentSize: number;
}

/** Finds where a block ends, from its header or else from those of its chunks. */
export function* measureBlock(window: ReadWindow, block: Block): Steps<BlockExtent | undefined> {
  const { size, dataSize, contentSize } = block.header;
  if (dataSize === null || contentSize === null) return yield* skimChunks(window, block, block.offset + size);
  return { end: endOf(block, block.offset + size + dataSize), contentSize };
}

/** Follows the chunks from one of them to the block's end. Undefined if they make no sense, or go too far. */
export function* skimChunks(window: ReadWindow, block: Block, from: number): Steps<BlockExtent | undefined> {
  for (let [position, contentSize] = [from, 0]; position - from < maxSkimSize;) {
    const chunk = parseChunk(yield* bytesAt(window, position, maxChunkHeaderSize));
    if (chunk === 'end') return { end: endOf(block, position + 1), contentSize };
    if (typeof chunk === 'string') break;
    position += chunk.headerSize + chunk.dataSize;
    contentSize += chunk.contentSize;
  }
  return undefined;
}

function endOf({ offset, checkType }: Block, dataEnd: number): number {
  return dataEnd + paddingAfter(dataEnd - offset) + checkSize(checkType);
}

export interface Index {
  blockCount: number;
  /** What `addRecord` makes of its records. */
  recordSum: number;
  end: number;
}

/**
 * Reads the index that follows a stream's blocks, and keeps it in the window. If it is cut or corrupt, this gives the offset
 * that it got to.
 */
export function* readIndex(window: ReadWindow, offset: number, maxCount: number): Steps<Index | number> {
  let [position, crc] = [offset + 1, updateCrc(Uint8Array.of(0), 0)];
  function* number(): Steps<number> {
    const bytes = yield* bytesAt(window, position, maxNumberSize, offset);
    const { value = NaN, end = 0 } = readNumber(bytes, 0) ?? {};
    crc = updateCrc(bytes.subarray(0, end), crc);
    position += end;
    return value;
  }
  const blockCount = yield* number();
  if (!(blockCount <= maxCount)) return position;
  let recordSum = 0;
  for (let index = 0; index < blockCount; index++) {
    const [unpaddedSize, contentSize] = [yield* number(), yield* number()];
    if (!(unpaddedSize > 0 && contentSize >= 0)) return position;
    recordSum = addRecord(recordSum, unpaddedSize, contentSize);
    if (index % 1024 === 1023) yield { type: 'busy' };
  }
  const padding = paddingAfter(position - offset);
  const rest = yield* bytesAt(window, position, padding + 4, offset);
  const isSound =
    rest.length === padding + 4 &&
    isZeros(rest.subarray(0, padding)) &&
    updateCrc(rest.subarray(0, padding), crc) === rest.readUInt32LE(padding);
  return isSound ? { blockCount, recordSum, end: position + rest.length } : position;
}
