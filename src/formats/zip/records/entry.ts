import type { Gap } from '../../../base/bytes/file-parts';
import { type EntryFacts, type EntryType, tidyPath } from '../../../base/entry';
import { extraIds, findExtra, flags, methods, type ZipRecord } from './record';
import { mtimeOf } from './times';

export interface ZipEntry extends EntryFacts {
  compressedSize: number;
  /** Where its local header starts in the file. */
  offset: number;
  /** Where the next part of the zip starts. The entry's data must end by there. */
  limit: number;
  /** Where its central header starts in the directory. Fields that are seldom needed are read from there. */
  recordOffset: number;
  /** The compression method. For AES it comes from the extra field, as the header only says "encrypted". */
  methodCode: number;
  /** Null if no CRC is stored, as AES allows. */
  crc: number | null;
  /** Set if some of the entry's bytes are in a part of the zip that is missing. */
  gap?: Gap;
}

// prettier-ignore
const methodNames: Partial<Record<number, string>> = {
  0: 'stored', 1: 'shrink', 2: 'reduce', 3: 'reduce', 4: 'reduce', 5: 'reduce', 6: 'implode', 8: 'deflate',
  9: 'deflate64', 10: 'dcl implode', 12: 'bzip2', 14: 'lzma', 18: 'terse', 19: 'lz77', 20: 'zstd', 93: 'zstd',
  94: 'mp3', 95: 'xz', 96: 'jpeg', 97: 'wavpack', 98: 'ppmd',
};

export const unix = 3;
const macOs = 19;
export const dosFolder = 0x10;
/** No folder on Windows has these attributes, but a Unix mode that a script has put in their place does. */
const notOnFolders = 0x180;
export const fileTypes = { mask: 0o170000, file: 0o100000, directory: 0o040000, symlink: 0o120000 } as const;

export function toEntry(record: ZipRecord, name: string, recordOffset: number): ZipEntry {
  const { compressedSize, offset } = record;
  const type = typeOf(record, name);
  const aes =
    record.method === methods.aes
      ? findExtra(record.extra, extraIds.aes, ({ length }) => length >= 7)
      : undefined;
  const methodCode = aes?.readUInt16LE(5) ?? record.method;
  return {
    path: tidyPath(name),
    type,
    size: type === 'directory' ? 0 : record.size,
    compressedSize,
    mtime: mtimeOf(record),
    mode: unixMode(record) & 0o7777 || null,
    method: methodNames[methodCode] ?? `method ${methodCode}`,
    encryption: encryptionOf(record, aes),
    comment: null,
    linkTarget: null,
    offset,
    limit: Infinity,
    recordOffset,
    methodCode,
    crc: aes?.readUInt16LE(0) === 2 ? null : record.crc,
  };
}

export function isFromUnix({ madeBy }: ZipRecord): boolean {
  return madeBy >> 8 === unix || madeBy >> 8 === macOs;
}

function unixMode(record: ZipRecord): number {
  return isFromUnix(record) ? record.externalAttributes >>> 16 : 0;
}

/** Some Windows writers mark a folder by its DOS attribute alone. */
export function isMarkedAsFolder(record: ZipRecord, name: string): boolean {
  const type = unixMode(record) & fileTypes.mask;
  return (
    name.endsWith('/') ||
    (type === 0
      ? (record.externalAttributes & (dosFolder | notOnFolders)) === dosFolder
      : type === fileTypes.directory)
  );
}

/** An entry with data is a file however it is marked, so that its content is not lost. */
function typeOf(record: ZipRecord, name: string): EntryType {
  // Some writers give a folder the size that `stat` reports. An empty deflate stream takes two bytes.
  const isEmpty = record.size === 0 || record.compressedSize <= (record.method === methods.deflate ? 2 : 0);
  if (isEmpty && isMarkedAsFolder(record, name)) return 'directory';
  return (unixMode(record) & fileTypes.mask) === fileTypes.symlink ? 'symlink' : 'file';
}

function encryptionOf(record: ZipRecord, aes: Buffer | undefined): string | null {
  if (!(record.flags & flags.encrypted)) return null;
  if (aes) return `AES-${64 + 64 * aes[4]}`;
  return record.flags & flags.strong ? 'PKWARE strong encryption' : 'ZipCrypto';
}
