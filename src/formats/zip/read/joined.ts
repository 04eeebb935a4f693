/** Detects zips that were joined with `cat`. Only the last directory counts, so other entries are missed. */
import { type ByteSource, sliceSource } from '../../../base/bytes/byte-source';
import { counted, grouped } from '../../../base/display';
import type { Fault } from '../../../core/decode/faults';
import type { ZipEntry } from '../records/entry';
import { readLocalHeaderSize, sizes } from '../records/record';
import { locateDirectory, type Location } from './locate';

/** Reports another zip before this one. Other bytes there, such as a self-extractor, are no fault. */
export async function findZipBefore(
  source: ByteSource,
  { start, shift, isSplit }: Location,
  entries: ZipEntry[],
): Promise<Fault | undefined> {
  const length = entries.reduce((least, { offset }) => Math.min(least, offset), start);
  if (isSplit || length < sizes.local) return undefined;
  const isZip =
    (shift > 0 && (await readLocalHeaderSize(source, 0))) ||
    (await locateDirectory(sliceSource(source, 0, length)))?.size;
  if (!isZip) return undefined;
  const message = `The first ${counted(length, 'byte')} hold another zip, whose entries are not read: zips that were joined must be split again`;
  return { kind: 'stray-bytes', offset: 0, length, message };
}

/** Reports a cut zip after this one. A whole one would have been found instead of this one. */
export async function findZipAfter(source: ByteSource, { end }: Location): Promise<Fault | undefined> {
  if (end >= source.size || !(await readLocalHeaderSize(source, end))) return undefined;
  const message = `Another zip starts at offset ${grouped(end)}, but has no directory, and its entries are not read`;
  return { kind: 'trailing-bytes', offset: end, length: source.size - end, message };
}
