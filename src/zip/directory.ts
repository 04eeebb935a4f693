/** A zip's listing. Opening a zip reads this, and nothing else. */
import { isUtf8 } from 'node:buffer';
import { checkEntryCount } from '../archive/entry';
import { GzlensError } from '../errors';
import { type ByteSource, readBytes } from '../io/byte-source';
import { type Fault, placeFault } from '../members/faults';
import type { Problem } from '../problem';
import { grouped } from '../text/display';
import { toEntry, type ZipEntry } from './entry';
import { type Location, locateDirectory } from './locate';
import { legacyNames, unicodeText } from './names';
import {
  centralHeaderSize,
  localHeaderSize,
  nothing,
  parseCentralHeader,
  signatureAt,
  signatures,
  sizes,
  type ZipRecord,
} from './record';
import { salvageDirectory } from './salvage';

const maxDirectorySize = 1024 * 1024 * 1024;

export interface Directory {
  entries: ZipEntry[];
  /** With those that name the root, which `entries` leaves out. */
  stored: ZipEntry[];
  /** Those with content, in the order of the file. */
  files: ZipEntry[];
  problems: Problem[];
  comment: string | null;
  /** The code page of the names that are not Unicode, if there are any. */
  nameEncoding: string | undefined;
  /** The central headers. */
  bytes: Buffer;
  /** Absent when the entries had to be found from their local headers. */
  location: Location | undefined;
}

export function recordOf({ bytes }: Directory, { recordOffset }: ZipEntry): ZipRecord {
  return parseCentralHeader(bytes, recordOffset);
}

export async function readDirectory(
  source: ByteSource,
  nameEncoding: string | undefined,
): Promise<Directory> {
  const found = await locateDirectory(source);
  const location = found && !(await isOfInnerZip(source, found)) ? found : undefined;
  if (location && location.size > maxDirectorySize)
    throw new GzlensError('too-large', "The zip's directory is larger than the limit of 1 GiB");
  const { bytes, end } = location
    ? { bytes: await readBytes(source, location.start, location.size), end: location.start }
    : await salvageDirectory(source);

  const listed = listEntries(bytes, location, nameEncoding);
  const inOrder = setLimits(listed.entries, location ? end : Infinity);
  const fault = location
    ? checkListing(location, listed.entries.length, listed.size)
    : missingDirectory(end, source.size);
  return {
    entries: listed.entries.filter(({ path, type }) => path || type !== 'directory'),
    stored: listed.entries,
    files: inOrder.filter(({ type }) => type !== 'directory'),
    problems: fault ? [placeFault(fault, null, 0)] : [],
    comment: listed.comment,
    nameEncoding: listed.encoding,
    bytes,
    location,
  };
}

/** In a zip that is cut, the last end record may be that of a zip stored inside it. */
async function isOfInnerZip(source: ByteSource, { shift }: Location): Promise<boolean> {
  if (shift <= 0 || !localHeaderSize(await readBytes(source, 0, sizes.local))) return false;
  const { end } = await salvageDirectory(source);
  return end > shift && signatureAt(await readBytes(source, end, 4), 0) !== signatures.end;
}

function listEntries(
  bytes: Buffer,
  location: Location | undefined,
  chosen: string | undefined,
): { entries: ZipEntry[]; size: number; comment: string | null; encoding: string | undefined } {
  const entries: ZipEntry[] = [];
  const legacy: { bytes: Buffer; apply: (text: string) => void }[] = [];
  let at = 0;
  for (let size; (size = centralHeaderSize(bytes, at)); at += size) {
    const record = parseCentralHeader(bytes, at);
    record.offset += location?.shift ?? 0;
    const name = unicodeText(record, 'name', chosen !== undefined);
    const entry = toEntry(record, name ?? '', at);
    checkEntryCount(entries.push(entry));
    if (name === undefined) {
      const apply = (text: string): void => {
        const { path, type } = toEntry(record, text, 0);
        Object.assign(entry, { path, type });
      };
      legacy.push({ bytes: record.name, apply });
    }
    if (record.comment.length === 0) continue;
    entry.comment = unicodeText(record, 'comment', chosen !== undefined) ?? null;
    if (entry.comment === null)
      legacy.push({ bytes: record.comment, apply: (text) => (entry.comment = text) });
  }

  const stored = location?.comment ?? nothing;
  let comment = stored.toString() || null;
  if (!isUtf8(stored)) legacy.push({ bytes: stored, apply: (text) => (comment = text) });
  if (legacy.length === 0) return { entries, size: at, comment, encoding: undefined };
  const names = legacyNames(
    legacy.map((text) => text.bytes),
    chosen,
  );
  for (const text of legacy) text.apply(names.decode(text.bytes));
  return { entries, size: at, comment, encoding: names.encoding };
}

/** Returns the entries in the order of the file. Those that share a header get no room at all. */
function setLimits(entries: ZipEntry[], end: number): ZipEntry[] {
  const inOrder = entries.toSorted((a, b) => a.offset - b.offset);
  inOrder.forEach((entry, index) => {
    const isShared = index > 0 && inOrder[index - 1].offset === entry.offset;
    entry.limit = isShared ? entry.offset : Math.min(inOrder.at(index + 1)?.offset ?? end, end);
  });
  return inOrder;
}

function checkListing(
  { start, size, count, isSplit }: Location,
  found: number,
  used: number,
): Fault | undefined {
  const offset = start + used;
  const fault = { kind: 'bad-header', offset, length: size - used } as const;
  if (isSplit)
    return {
      ...fault,
      message: 'This is the last part of a zip that is split over several files, which is not read',
    };
  // Writers without zip64 let the count wrap round, or stop at its largest value.
  if (found === count || found % 0x10000 === count || (count === 0xffff && found > count)) return undefined;
  const counts = `it lists ${grouped(found)} of the ${grouped(count)} entries that the zip states`;
  return { ...fault, message: `The zip's directory is corrupt at offset ${grouped(offset)}: ${counts}` };
}

function missingDirectory(offset: number, size: number): Fault {
  const message = `The zip has no directory at its end, so it was cut or is still being written: these are the entries before offset ${grouped(offset)}`;
  return { kind: 'truncated', offset, length: size - offset, message };
}
