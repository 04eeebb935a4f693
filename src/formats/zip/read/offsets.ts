/**
 * Finds where a zip's entries really are. A directory that is not at its stated offset usually means that bytes were
 * put before the zip, which moves every entry as far. The local headers tell that from a writer's mistake.
 */
import { type ByteSource, readBytes } from '../../../base/bytes/byte-source';
import { grouped } from '../../../base/display';
import type { Fault } from '../../../core/decode/faults';
import type { ZipEntry } from '../records/entry';
import { localHeaderSize, parseCentralHeader, sizes, startDiskOf } from '../records/record';
import type { Location } from './locate';
import { type IsAt, unwrapOffsets, unwrapSizes, wrap } from './wrapped';

/**
 * Corrects the entries' offsets and sizes. Returns how many bytes stand before the zip, and what its writer got wrong.
 * @param headers The directory's bytes.
 */
export async function placeEntries(
  source: ByteSource,
  location: Location,
  headers: Buffer,
  entries: ZipEntry[],
): Promise<{ shift: number; fault: Fault | undefined }> {
  if (placeInParts(source, location, headers, entries)) return { shift: 0, fault: undefined };
  const isAt: IsAt = async ({ recordOffset }, offset) => {
    if (offset < 0 || offset >= location.start) return false;
    const { name } = parseCentralHeader(headers, recordOffset);
    const local = await readBytes(source, offset, sizes.local + name.length);
    return localHeaderSize(local) !== undefined && local.subarray(sizes.local).equals(name);
  };
  const ends = entries.filter((_, index) => index === 0 || index === entries.length - 1);
  const countFitting = async (shift: number): Promise<number> =>
    (await Promise.all(ends.map((entry) => isAt(entry, entry.offset + shift)))).filter(Boolean).length;

  const { start, isZip64, isSplit, hasWrongSize } = location;
  let { shift } = location;
  let hasWrapped = false;
  let wrong = hasWrongSize ? 'size' : undefined;
  const fitting = shift === 0 || isSplit ? ends.length : await countFitting(shift);
  if (
    fitting < ends.length &&
    start >= wrap &&
    !isZip64 &&
    (await isAt(entries[0], entries[0].offset + (shift % wrap)))
  ) {
    [shift, hasWrapped] = [shift % wrap, true];
  } else if (fitting < ends.length && (await countFitting(0)) > fitting) {
    [shift, wrong] = [0, 'offset'];
  }
  if (shift !== 0) for (const entry of entries) entry.offset += shift;
  if (hasWrapped) await unwrapOffsets(entries, start, isAt);
  if (!isZip64 && unwrapSizes(entries, start)) hasWrapped = true;

  const message = hasWrapped
    ? 'The zip holds more than 4 GiB without zip64 records, as macOS writes it, so its sizes were worked out from its layout'
    : wrong &&
      `The zip states a wrong ${wrong} for its directory, which was found at offset ${grouped(start)}`;
  return { shift, fault: message ? { kind: 'wrong-field', offset: start, length: 0, message } : undefined };
}

/** Places the entries of a zip that is split, or is cut into parts with one missing. Returns false for any other. */
function placeInParts(
  { fileParts }: ByteSource,
  { shift }: Location,
  headers: Buffer,
  entries: ZipEntry[],
): boolean {
  const gap = fileParts?.gaps.at(0);
  if (fileParts?.offsetOf) {
    for (const entry of entries)
      entry.offset = fileParts.offsetOf(startDiskOf(headers, entry.recordOffset), entry.offset);
  } else if (gap) {
    // The size of a missing part was guessed, so a shift is the error of that guess, and starts at the gap.
    for (const entry of entries)
      if (entry.offset >= gap.offset) entry.offset = Math.max(gap.offset, entry.offset + shift);
  }
  return fileParts?.offsetOf !== undefined || gap !== undefined;
}
