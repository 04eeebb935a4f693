/**
 * A file ends inside a block either because it was cut, or because its writer crashed and a later run appended frames.
 * A frame among the block's stored bytes proves neither: a tar of `.zst` files has many. It is taken as appended only
 * when whole blocks lead from it to the very end of the file.
 */
import {
  blockFault,
  type BlockHeader,
  blockHeaderSize,
  checksumSize,
  findFrame,
  maxBlockSize,
  measureFrameHeader,
  parseBlockHeader,
  parseFrameHeader,
  startsFrame,
} from '../../codecs/zstd/frame';

/**
 * The index of the first appended frame, or -1.
 * @param bytes From the block's header to the end of the file.
 */
export function findAppendedFrame(block: BlockHeader, bytes: Buffer): number {
  const storedEnd = block.type === 'raw' ? bytes.length : storedLiteralsEnd(bytes);
  let at = findFrame(bytes, 0);
  while (at !== -1 && at < storedEnd) {
    const end = skipFrames(bytes, at);
    if (end === bytes.length) break;
    at = findFrame(bytes, end);
  }
  return at;
}

/** Where a block's uncompressed literals end, or 0 if it has none (RFC 8878, 3.1.1.3.1.1). */
function storedLiteralsEnd(bytes: Buffer): number {
  if (bytes.length < blockHeaderSize + 3) return 0;
  const word = bytes.readUIntLE(blockHeaderSize, 3);
  const shortEnd = 1 + ((word & 0xff) >> 3);
  const ends = [shortEnd, 2 + ((word & 0xffff) >> 4), shortEnd, 3 + (word >> 4)];
  return (word & 3) === 0 ? blockHeaderSize + ends[(word >> 2) & 3] : 0;
}

/** Follows the headers of frames and blocks, and returns where they lead, which may be past the end. */
function skipFrames(bytes: Buffer, start: number): number {
  let at = start;
  while (startsFrame(bytes, at)) {
    const size = measureFrameHeader(bytes, at, bytes.length);
    if (typeof size !== 'number') break;
    const frame = parseFrameHeader(bytes.subarray(at));
    at += size;
    for (let isLast = frame.skippable; !isLast;) {
      const block = at + blockHeaderSize <= bytes.length ? parseBlockHeader(bytes, at) : undefined;
      if (!block || blockFault(block, maxBlockSize)) return at;
      at += blockHeaderSize + block.bodySize;
      isLast = block.isLast;
    }
    at += frame.skippable ? frame.size : frame.checksum ? checksumSize : 0;
  }
  return at;
}
