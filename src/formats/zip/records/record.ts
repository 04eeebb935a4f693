/** The headers of a zip's entries, as they are stored (PKWARE's APPNOTE, 4.3 and 4.5). */
import { type ByteReader, readBytes } from '../../../base/bytes/byte-source';

export const signatures = {
  local: 0x04034b50,
  descriptor: 0x08074b50,
  archiveExtra: 0x08064b50,
  central: 0x02014b50,
  end: 0x06054b50,
  end64: 0x06064b50,
  locator: 0x07064b50,
} as const;

export const sizes = { local: 30, central: 46, end: 22, end64: 56, locator: 20 } as const;
export const flags = { encrypted: 1, descriptor: 8, strong: 0x40, utf8: 0x800 } as const;
export const methods = { stored: 0, deflate: 8, deflate64: 9, zstd: 93, aes: 99 } as const;

export const extraIds = {
  zip64: 1,
  ntfs: 0xa,
  unixTime: 0x5455,
  oldUnix: 0x5855,
  unicodeComment: 0x6375,
  unicodePath: 0x7075,
  aes: 0x9901,
} as const;

/** A 32-bit field has this value when the real one is in the zip64 field. */
export const max32 = 0xffffffff;

export interface ZipRecord {
  /** The system is in the high byte. */
  madeBy: number;
  needed: number;
  flags: number;
  method: number;
  /** The date is in the high half. */
  dosTime: number;
  crc: number;
  compressedSize: number;
  size: number;
  name: Buffer;
  extra: Buffer;
  comment: Buffer;
  internalAttributes: number;
  externalAttributes: number;
  /** Where the entry's local header starts. */
  offset: number;
}

export const nothing = Buffer.alloc(0);

export function signatureAt(bytes: Buffer, at: number): number | undefined {
  return at >= 0 && at + 4 <= bytes.length ? bytes.readUInt32LE(at) : undefined;
}

export async function readSignature(source: ByteReader, offset: number): Promise<number | undefined> {
  return signatureAt(await readBytes(source, offset, 4), 0);
}

export function readUInt64(bytes: Buffer, at: number): number {
  return bytes.readUInt32LE(at) + bytes.readUInt32LE(at + 4) * 2 ** 32;
}

/** Undefined unless the fixed part of a local header is there. */
export function localHeaderSize(bytes: Buffer, at = 0): number | undefined {
  if (at + sizes.local > bytes.length || signatureAt(bytes, at) !== signatures.local) return undefined;
  return sizes.local + bytes.readUInt16LE(at + 26) + bytes.readUInt16LE(at + 28);
}

export async function readLocalHeaderSize(source: ByteReader, offset: number): Promise<number | undefined> {
  return localHeaderSize(await readBytes(source, offset, sizes.local));
}

/** Undefined unless a whole central header is there. */
export function centralHeaderSize(bytes: Buffer, at: number): number | undefined {
  if (at + sizes.central > bytes.length || signatureAt(bytes, at) !== signatures.central) return undefined;
  const size =
    sizes.central + bytes.readUInt16LE(at + 28) + bytes.readUInt16LE(at + 30) + bytes.readUInt16LE(at + 32);
  return at + size <= bytes.length ? size : undefined;
}

export function parseLocalHeader(bytes: Buffer): ZipRecord {
  return withZip64(parseShared(bytes, 4, sizes.local));
}

export function parseCentralHeader(bytes: Buffer, at: number): ZipRecord {
  const record = parseShared(bytes, at + 6, at + sizes.central);
  const commentAt = at + sizes.central + record.name.length + record.extra.length;
  record.madeBy = bytes.readUInt16LE(at + 4);
  record.comment = part(bytes, commentAt, bytes.readUInt16LE(at + 32));
  record.internalAttributes = bytes.readUInt16LE(at + 36);
  record.externalAttributes = bytes.readUInt32LE(at + 38);
  record.offset = bytes.readUInt32LE(at + 42);
  return withZip64(record);
}

/** Parses the fields that local and central headers share, in the same order. */
function parseShared(bytes: Buffer, at: number, nameAt: number): ZipRecord {
  const name = part(bytes, nameAt, bytes.readUInt16LE(at + 22));
  return {
    madeBy: 0,
    needed: bytes.readUInt16LE(at),
    flags: bytes.readUInt16LE(at + 2),
    method: bytes.readUInt16LE(at + 4),
    dosTime: bytes.readUInt32LE(at + 6),
    crc: bytes.readUInt32LE(at + 10),
    compressedSize: bytes.readUInt32LE(at + 14),
    size: bytes.readUInt32LE(at + 18),
    name,
    extra: part(bytes, nameAt + name.length, bytes.readUInt16LE(at + 24)),
    comment: nothing,
    internalAttributes: 0,
    externalAttributes: 0,
    offset: 0,
  };
}

function part(bytes: Buffer, at: number, length: number): Buffer {
  return length === 0 ? nothing : bytes.subarray(at, at + length);
}

/** The values that the zip64 field can hold, in its order. It has only those that overflow 32 bits. */
export const wideFields = ['size', 'compressedSize', 'offset'] as const;

function withZip64(record: ZipRecord): ZipRecord {
  const wide = findExtra(record.extra, extraIds.zip64);
  if (!wide) return record;
  let at = 0;
  for (const field of wideFields)
    if (record[field] === max32 && at + 8 <= wide.length) record[field] = readUInt64(wide, (at += 8) - 8);
  return record;
}

/** Reads which part of a split zip an entry starts in, counted from 0. In the zip64 field it comes last. */
export function startDiskOf(bytes: Buffer, at: number): number {
  const disk = bytes.readUInt16LE(at + 34);
  if (disk !== 0xffff) return disk;
  const wide = findExtra(parseCentralHeader(bytes, at).extra, extraIds.zip64);
  const skipped = 8 * [20, 24, 42].filter((field) => bytes.readUInt32LE(at + field) === max32).length;
  return wide && skipped + 4 <= wide.length ? wide.readUInt32LE(skipped) : disk;
}

/** The data of the first extra field with this id that passes a test. */
export function findExtra(extra: Buffer, id: number, passes?: (data: Buffer) => boolean): Buffer | undefined {
  for (let at = 0, end; at + 4 <= extra.length; at = end) {
    end = at + 4 + extra.readUInt16LE(at + 2);
    if (extra.readUInt16LE(at) !== id) continue;
    const data = extra.subarray(at + 4, end);
    if (!passes || passes(data)) return data;
  }
  return undefined;
}

export function withoutExtras(extra: Buffer, ids: readonly number[]): Buffer {
  const kept: Buffer[] = [];
  for (let at = 0, end; at < extra.length; at = end) {
    // Aligning tools leave a few bytes at the end that are no field.
    end = at + 4 > extra.length ? extra.length : at + 4 + extra.readUInt16LE(at + 2);
    if (at + 4 > extra.length || !ids.includes(extra.readUInt16LE(at))) kept.push(extra.subarray(at, end));
  }
  return kept.length === 1 ? kept[0] : Buffer.concat(kept);
}
