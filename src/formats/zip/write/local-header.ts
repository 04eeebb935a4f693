import { DamageError } from '../../../base/errors';
import { entryLabel, toProblem, unreadable } from '../../../core/decode/faults';
import type { ZipArchive } from '../read/archive';
import type { ZipEntry } from '../records/entry';
import { localHeaderSize, parseLocalHeader, sizes, type ZipRecord } from '../records/record';

/** An entry's local header and where its data starts. Throws unless all of that data is there to be copied. */
export async function localHeaderOf(
  { blocks, bytes }: ZipArchive,
  entry: ZipEntry,
): Promise<{ local: ZipRecord; start: number }> {
  const { offset, compressedSize, limit, path } = entry;
  const isInside = offset >= 0 && offset + sizes.local <= bytes.size;
  const size = isInside ? localHeaderSize(await blocks.readAll(offset, offset + sizes.local)) : undefined;
  if (size && offset + size + compressedSize <= Math.min(limit, bytes.size))
    return { local: parseLocalHeader(await blocks.readAll(offset, offset + size)), start: offset + size };
  const cause = size
    ? 'it overlaps another part of the zip, or is cut'
    : 'there is no header where the directory says';
  const fault = unreadable(size ? 'overlap' : 'bad-header', entryLabel(path), Math.max(0, offset), cause);
  throw new DamageError(toProblem({ ...fault, entry: path }, null, 0));
}
