import { countPassing } from '../../base/bisect';
import { type ByteSource, readBytes } from '../../base/bytes/byte-source';

const lf = 0x0a;
const cr = 0x0d;
const blockSize = 256 * 1024;

/** Returns the source without the CR before each LF, or undefined unless it has LFs and each has a CR. */
export async function undoTextTransfer(
  source: ByteSource,
  signal?: AbortSignal,
): Promise<ByteSource | undefined> {
  // Where each block of the source starts once the CRs are gone.
  const starts: number[] = [];
  let size = 0;
  for (let offset = 0; offset < source.size; offset += blockSize) {
    signal?.throwIfAborted();
    const bytes = await undoneBlock(source, offset);
    if (!bytes) return undefined;
    starts.push(size);
    size += bytes.length;
  }
  if (size === source.size) return undefined;
  return {
    size,
    async read(target, offset) {
      if (offset >= size) return 0;
      const block = countPassing(starts.length, (index) => starts[index] <= offset) - 1;
      const bytes = await undoneBlock(source, block * blockSize);
      return bytes?.copy(target, 0, offset - starts[block]) ?? 0;
    },
  };
}

/** Removes the CRs of one block. It reads one byte more, since the LF of its last CR may lie there. */
async function undoneBlock(source: ByteSource, offset: number): Promise<Buffer | undefined> {
  const bytes = await readBytes(source, offset, Math.min(blockSize + 1, source.size - offset));
  if (offset === 0 && bytes[0] === lf) return undefined;
  const parts: Buffer[] = [];
  let from = 0;
  for (let at = bytes.indexOf(lf, 1); at !== -1; at = bytes.indexOf(lf, at + 1)) {
    if (bytes[at - 1] !== cr) return undefined;
    parts.push(bytes.subarray(from, at - 1));
    from = at;
  }
  return Buffer.concat([...parts, bytes.subarray(from, blockSize)]);
}
