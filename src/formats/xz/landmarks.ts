/** The parts of an xz file that carry a CRC of their own, and so can be found after damage. */
import type { ReadWindow } from '../../base/bytes/read-window';
import type { Steps } from '../../core/decode/step';
import { maxBlockHeaderSize, parseBlockHeader } from './block-header';
import type { Block } from './block-reader';
import { bytesAt, readIndex, skimChunks } from './skim';
import { isStreamHeader, parseFooter } from './stream';

export type Landmark = 'stream' | 'block' | 'footer';

export function landmarkAt(bytes: Buffer, at: number): Landmark | undefined {
  if (bytes[at] === 0xfd && isStreamHeader(bytes, at)) return 'stream';
  if (parseFooter(bytes, at)) return 'footer';
  return mayStartBlock(bytes, at) && parseBlockHeader(bytes, at) ? 'block' : undefined;
}

/**
 * Gives the index of the first, or -1.
 * @param isAll Whether the file ends with these bytes. If not, a header that they may cut off is not looked past.
 */
export function findLandmark(bytes: Buffer, from: number, isAll: boolean): number {
  const end = bytes.length - (isAll ? 0 : maxBlockHeaderSize);
  for (let at = from; at < end; at++) if (landmarkAt(bytes, at)) return at;
  return -1;
}

/** A quick test that spares most CRCs: the filter LZMA2, with its one byte of properties, must be among the first bytes. */
function mayStartBlock(bytes: Buffer, at: number): boolean {
  if (bytes[at] < 2 || bytes[at + 1] & 0x3c) return false;
  const end = at + Math.min(4 * bytes[at], 44);
  for (let next = at + 2; next < end; next++) if (bytes[next] === 0x21 && bytes[next + 1] === 1) return true;
  return false;
}

/**
 * Finds the end of a block that cannot be decoded, if its chunks lead to another block or to the index. A search could be
 * misled by an xz file that is stored in those chunks.
 */
export function* soundEndOf(window: ReadWindow, block: Block, nextChunk: number): Steps<number | undefined> {
  const ahead = window.fork(Math.min(nextChunk, window.end));
  const { end } = (yield* skimChunks(ahead, block, nextChunk)) ?? {};
  if (end === undefined) return undefined;
  const bytes = yield* bytesAt(ahead, end, maxBlockHeaderSize);
  const isSound =
    bytes[0] === 0 ? typeof (yield* readIndex(ahead, end, 100_000)) !== 'number' : parseBlockHeader(bytes, 0);
  return isSound ? end : undefined;
}
