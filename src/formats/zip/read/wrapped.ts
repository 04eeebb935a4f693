/** macOS's Archive Utility writes no zip64 records, so sizes and offsets over 4 GiB keep only their low 32 bits. */
import { grouped } from '../../../base/display';
import { entryLabel, type Fault, leading } from '../../../core/decode/faults';
import type { ZipEntry } from '../records/entry';

export const wrap = 2 ** 32;

/** Whether the entry's local header is at an offset. */
export type IsAt = (entry: ZipEntry, offset: number) => Promise<boolean>;

/** Less data than this cannot inflate to 4 GiB. */
const minDeflatedSize = wrap / 1032;

/**
 * Restores the high bits of offsets. Entries are listed in file order, so each starts after the one before.
 * Any multiples of 4 GiB left before the directory belong to large entries, found by bisecting local headers.
 */
export async function unwrapOffsets(entries: ZipEntry[], directoryOffset: number, isAt: IsAt): Promise<void> {
  let end = 0;
  for (const entry of entries) {
    entry.offset += Math.max(0, Math.ceil((end - entry.offset) / wrap)) * wrap;
    end = entry.offset + entry.compressedSize;
  }
  for (let spare = Math.floor((directoryOffset - end) / wrap), large = 0; spare > 0; spare--) {
    for (let misplaced = entries.length; misplaced - large > 1;) {
      const middle = Math.floor((large + misplaced) / 2);
      if (await isAt(entries[middle], entries[middle].offset)) large = middle;
      else misplaced = middle;
    }
    entries[large].compressedSize += wrap;
    for (let index = large + 1; index < entries.length; index++) entries[index].offset += wrap;
  }
}

/**
 * Raises each size that is too small for the entry's data, and returns whether there was one. An entry that shrank
 * by more than 4 GiB shows its true size only when it is decoded.
 */
export function unwrapSizes(entries: ZipEntry[], directoryOffset: number): boolean {
  let hasWrapped = false;
  for (const entry of entries) {
    const { method, compressedSize, size } = entry;
    if (compressedSize < (method === 'deflate' ? minDeflatedSize : wrap)) continue;
    // Deflate adds little to data that does not shrink, but a writer that flushes often may add much more.
    const least = compressedSize * (compressedSize < wrap ? 0.5 : 0.99);
    if (size >= least || entry.offset + compressedSize > directoryOffset) continue;
    entry.size += Math.ceil((least - size) / wrap) * wrap;
    hasWrapped = true;
  }
  return hasWrapped;
}

export function isWrapped(listedSize: number, size: number): boolean {
  return size !== listedSize && size % wrap === listedSize % wrap;
}

export function wrappedLength({ path, offset, size }: ZipEntry, actual: number): Fault {
  const message = `${leading(entryLabel(path))} is whole with ${grouped(actual)} bytes, but is listed with ${grouped(size)}: the zip stores only the low 32 bits of its size`;
  return { kind: 'wrong-field', offset, length: 0, message, expected: size, actual };
}
