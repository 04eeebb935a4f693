import { type ByteSource, noBytes } from '../../base/bytes/byte-source';
import { Recent } from '../../base/recent';
import { ignoreProblem } from '../decode/damage';
import { fileStart } from '../decode/step';
import { BlockCache } from './block-cache';
import { decodeRange } from './decode-range';
import type { MemberFile } from './member-file';
import { restartPointBefore } from './read-plan';

const blockSize = 128 * 1024;
const maxBlocks = 32;

/**
 * Presents decoded content as a source, so that a container inside it opens like any file. One decoder runs
 * on unless the index has a nearer restart point. Recent blocks are kept for readers that step back a little.
 */
export function contentSource(file: MemberFile, size = Number.MAX_SAFE_INTEGER): ByteSource {
  const blocks = new BlockCache<Buffer>(new Recent(maxBlocks));
  let cursor: Cursor | undefined;

  const load = async (start: number): Promise<Buffer> => {
    // Reading straight on needs no restart point, and so does not wait for the scan.
    if (cursor?.offset !== start) {
      const range = { offset: start };
      const point = await restartPointBefore(file, fileStart, range);
      if (!cursor || cursor.offset > start || cursor.offset < point.contentOffset) {
        await cursor?.chunks.return();
        const chunks = decodeRange(file.stream, { start: point }, range, { onProblem: ignoreProblem });
        cursor = { chunks, offset: start, rest: noBytes };
      }
    }
    const block = await take(cursor, start, Math.min(blockSize, size - start)).catch((error: unknown) => {
      cursor = undefined;
      throw error;
    });
    return blocks.keep(start / blockSize, block);
  };

  return {
    size,
    async read(target, offset) {
      if (offset >= size) return 0;
      const start = offset - (offset % blockSize);
      const block = await blocks.get(start / blockSize, () => load(start));
      return offset - start < block.length ? block.copy(target, 0, offset - start) : 0;
    },
  };
}

interface Cursor {
  chunks: AsyncGenerator<Uint8Array, void>;
  /** What is left of the last chunk, and where that starts. */
  rest: Uint8Array;
  offset: number;
}

async function take(cursor: Cursor, start: number, length: number): Promise<Buffer> {
  const block = Buffer.allocUnsafeSlow(length);
  while (cursor.offset < start + length) {
    if (cursor.rest.length === 0) {
      const next = await cursor.chunks.next();
      if (next.done) break;
      cursor.rest = next.value;
    }
    const part = cursor.rest.subarray(0, (cursor.offset < start ? start : start + length) - cursor.offset);
    if (cursor.offset >= start) block.set(part, cursor.offset - start);
    cursor.offset += part.length;
    cursor.rest = cursor.rest.subarray(part.length);
  }
  return block.subarray(0, Math.max(0, cursor.offset - start));
}
