/** A zip's listing. Opening a zip reads this, and nothing else. */
import { type ByteSource, readBytes, sliceSource } from '../../../base/bytes/byte-source';
import { gapIn } from '../../../base/bytes/file-parts';
import { grouped } from '../../../base/display';
import { GzlensError } from '../../../base/errors';
import type { Problem } from '../../../base/problem';
import { type Fault, toProblem } from '../../../core/decode/faults';
import type { ZipEntry } from '../records/entry';
import {
  nothing,
  parseCentralHeader,
  readLocalHeaderSize,
  readSignature,
  signatures,
  sizes,
  type ZipRecord,
} from '../records/record';
import { withText } from '../records/text-fields';
import { gapFault, markGaps } from './gaps';
import { findZipAfter, findZipBefore } from './joined';
import { listEntries, type Listing } from './listing';
import { locateDirectory, type Location } from './locate';
import { placeEntries } from './offsets';
import { salvageDirectory } from './salvage';
import { findTextTransfer } from './text-transfer';

const maxDirectorySize = 1024 * 1024 * 1024;

export interface CentralDirectory extends Pick<Listing, 'withBackslashes'> {
  entries: ZipEntry[];
  /** All entries, including those for the root folder, which `entries` leaves out. */
  stored: ZipEntry[];
  /** The entries that have content, in the order of the file. */
  files: ZipEntry[];
  problems: Problem[];
  comment: string | null;
  /** The code page of the names that are not Unicode, if there are any. */
  nameEncoding: string | undefined;
  /** The central headers. */
  bytes: Buffer;
  /** Absent when the entries had to be found from their local headers. */
  location: Location | undefined;
  wasTransferredAsText: boolean;
}

/** An entry's header, corrected so that a zip which is written from it lists the entry as it is listed now. */
export function recordOf({ bytes, withBackslashes }: CentralDirectory, entry: ZipEntry): ZipRecord {
  const { recordOffset, size, compressedSize } = entry;
  const record = { ...parseCentralHeader(bytes, recordOffset), size, compressedSize };
  return withBackslashes.has(entry) ? withText(record, entry) : record;
}

export async function readCentralDirectory(
  source: ByteSource,
  nameEncoding: string | undefined,
): Promise<CentralDirectory> {
  const located = await locateDirectory(source);
  if (located && located.size > maxDirectorySize)
    throw new GzlensError('too-large', "The zip's directory is larger than the limit of 1 GiB");
  const isAsStated = located?.shift === 0 && !located.hasWrongSize;
  const transfer = isAsStated || source.fileParts ? undefined : await findTextTransfer(source);
  const found = located && (await listLocated(source, located, nameEncoding));
  const { listing, location, bytes, faults } = found ?? (await listSalvaged(source, nameEncoding));

  const inOrder = setLimits(listing.entries, location?.start ?? Infinity);
  await markGaps(source, inOrder);
  const missing = source.fileParts?.gaps.map(gapFault) ?? [];
  for (const entry of listing.foldersWithSize) {
    // A writer that stores a folder's size from `stat` may state it for the data too, and write none.
    if (entry.offset + sizes.local + entry.path.length + entry.compressedSize <= entry.limit) continue;
    Object.assign(entry, { type: 'directory', size: 0, compressedSize: 0 });
  }
  return {
    entries: listing.entries.filter(({ path, type }) => path || type !== 'directory'),
    stored: listing.entries,
    files: inOrder.filter(({ type }) => type !== 'directory'),
    problems: [...missing, ...(transfer ? [transfer] : faults)].map((fault) => toProblem(fault, null, 0)),
    comment: listing.comment,
    nameEncoding: listing.encoding,
    withBackslashes: listing.withBackslashes,
    bytes,
    location,
    wasTransferredAsText: transfer !== undefined,
  };
}

interface Found {
  listing: Listing;
  bytes: Buffer;
  location?: Location;
  faults: Fault[];
}

/** Lists the directory that was found. Undefined if it belongs to a zip that is stored inside this one. */
async function listLocated(
  source: ByteSource,
  stated: Location,
  nameEncoding: string | undefined,
): Promise<Found | undefined> {
  const bytes = await readBytes(source, stated.start, stated.size);
  const listing = listEntries(bytes, stated.comment, nameEncoding);
  const { shift, fault } = await placeEntries(source, stated, bytes, listing.entries);
  const location = { ...stated, shift };
  if (await isOfInnerZip(source, location)) return undefined;
  const faults = [
    checkOtherParts(source, location) ??
      checkListing(location, listing.entries.length, listing.size) ??
      fault,
    await findZipBefore(source, location, listing.entries),
    await findZipAfter(source, location),
  ];
  return { listing, bytes, location, faults: faults.filter((each) => each !== undefined) };
}

async function listSalvaged(source: ByteSource, nameEncoding: string | undefined): Promise<Found> {
  const gap = gapIn(source, 0, Infinity);
  const { bytes, end } = await salvageDirectory(gap ? sliceSource(source, 0, gap.offset) : source);
  const listing = listEntries(bytes, nothing, nameEncoding);
  return { listing, bytes, faults: [missingDirectory(end, source)] };
}

/** In a zip that is cut, the last end record may be that of a zip stored inside it. */
async function isOfInnerZip(source: ByteSource, { shift }: Location): Promise<boolean> {
  if (shift <= 0 || !(await readLocalHeaderSize(source, 0))) return false;
  const { end } = await salvageDirectory(source);
  return end > shift && (await readSignature(source, end)) !== signatures.end;
}

/** Sets each entry's `limit`, and returns them in file order. One that repeats an offset gets no room. */
function setLimits(entries: ZipEntry[], end: number): ZipEntry[] {
  const inOrder = entries.toSorted((a, b) => a.offset - b.offset);
  inOrder.forEach((entry, index) => {
    const isShared = index > 0 && inOrder[index - 1].offset === entry.offset;
    entry.limit = isShared ? entry.offset : Math.min(inOrder.at(index + 1)?.offset ?? end, end);
  });
  return inOrder;
}

/** The other parts of a split zip are found by name, so not for one that is renamed, nested or piped. */
function checkOtherParts(source: ByteSource, { start, size, isSplit }: Location): Fault | undefined {
  if (!isSplit || source.fileParts?.offsetOf) return undefined;
  const message =
    'This is the last part of a split zip, which is read only from files named NAME.z01, NAME.z02 and so on, and NAME.zip';
  return { kind: 'bad-header', offset: start + size, length: 0, message };
}

function checkListing({ start, size, count }: Location, found: number, used: number): Fault | undefined {
  const offset = start + used;
  const fault = { kind: 'bad-header', offset, length: size - used } as const;
  // Writers without zip64 let the count wrap round, or stop at its largest value.
  if (found === count || found % 0x10000 === count || (count === 0xffff && found > count)) return undefined;
  const counts = `it lists ${grouped(found)} of the ${grouped(count)} entries that the zip states`;
  return { ...fault, message: `The zip's directory is corrupt at offset ${grouped(offset)}: ${counts}` };
}

function missingDirectory(offset: number, { size, fileParts }: ByteSource): Fault {
  const cause = fileParts?.causeIfShort ?? fileParts?.gaps.at(-1)?.cause;
  const finding = cause
    ? `The zip's directory was not found, as ${cause}`
    : 'The zip has no directory at its end, so it was cut or is still being written';
  const message = `${finding}: these are the entries before offset ${grouped(offset)}`;
  return { kind: 'truncated', offset, length: size - offset, message };
}
