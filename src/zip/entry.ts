import { type EntryFacts, type EntryType, tidyPath } from '../archive/entry';
import { extraIds, findExtra, flags, methods, type ZipRecord } from './record';
import { mtimeOf } from './times';

export interface ZipEntry extends EntryFacts {
  compressedSize: number;
  /** Of its local header in the file. */
  offset: number;
  /** Where whatever comes next in the file starts. Its data must end by there. */
  limit: number;
  /** Of its central header in the directory's bytes, which have the fields that are seldom needed. */
  recordOffset: number;
  /** Also for an entry whose header says only that it is encrypted. */
  methodCode: number;
  /** Null where none is stored, as AES allows. */
  crc: number | null;
}

// prettier-ignore
const methodNames: Partial<Record<number, string>> = {
  0: 'stored', 1: 'shrink', 2: 'reduce', 3: 'reduce', 4: 'reduce', 5: 'reduce', 6: 'implode', 8: 'deflate',
  9: 'deflate64', 10: 'dcl implode', 12: 'bzip2', 14: 'lzma', 18: 'terse', 19: 'lz77', 20: 'zstd', 93: 'zstd',
  94: 'mp3', 95: 'xz', 96: 'jpeg', 97: 'wavpack', 98: 'ppmd',
};

export const unix = 3;
const macOs = 19;
export const fileTypes = { mask: 0o170000, file: 0o100000, directory: 0o040000, symlink: 0o120000 } as const;

export function toEntry(record: ZipRecord, name: string, recordOffset: number): ZipEntry {
  const { madeBy, size, compressedSize, offset } = record;
  const attributes = madeBy >> 8 === unix || madeBy >> 8 === macOs ? record.externalAttributes >>> 16 : 0;
  const aes =
    record.method === methods.aes
      ? findExtra(record.extra, extraIds.aes, ({ length }) => length >= 7)
      : undefined;
  const methodCode = aes?.readUInt16LE(5) ?? record.method;
  // Old .NET and PowerShell write backslashes.
  const path = name.includes('\\') ? name.replaceAll('\\', '/') : name;
  return {
    path: tidyPath(path),
    type: typeOf(path, attributes, size),
    size,
    compressedSize,
    mtime: mtimeOf(record),
    mode: attributes & 0o7777 || null,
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

function typeOf(path: string, attributes: number, size: number): EntryType {
  const type = attributes & fileTypes.mask;
  if (size === 0 && (path.endsWith('/') || type === fileTypes.directory)) return 'directory';
  return type === fileTypes.symlink ? 'symlink' : 'file';
}

function encryptionOf(record: ZipRecord, aes: Buffer | undefined): string | null {
  if (!(record.flags & flags.encrypted)) return null;
  if (aes) return `AES-${64 + 64 * aes[4]}`;
  return record.flags & flags.strong ? 'PKWARE strong encryption' : 'ZipCrypto';
}
