/** Writes a zip's headers, with zip64 fields where a value needs them. */
import { GzlensError } from '../../../base/errors';
import {
  extraIds,
  flags,
  max32,
  nothing,
  signatures,
  sizes,
  wideFields,
  withoutExtras,
  type ZipRecord,
} from './record';

const zip64Version = 45;

/** Where the fields that both kinds of header have start, and where the name does (APPNOTE, 4.3.7 and 4.3.12). */
const localLayout = { shared: 4, name: sizes.local };
const centralLayout = { shared: 6, name: sizes.central };

type WideField = (typeof wideFields)[number];

/** Encodes little-endian fields, each given as a width in bytes and a value. */
function pack(...fields: [width: 2 | 4 | 8, value: number][]): Buffer {
  const bytes = Buffer.alloc(fields.reduce((size, [width]) => size + width, 0));
  let at = 0;
  for (const [width, value] of fields)
    at = width === 8 ? bytes.writeBigUInt64LE(BigInt(value), at) : bytes.writeUIntLE(value, at, width);
  return bytes;
}

export function extraField(id: number, data: Uint8Array): Buffer {
  const field = Buffer.allocUnsafe(4 + data.length);
  field.writeUInt16LE(id, 0);
  field.writeUInt16LE(data.length, 2);
  field.set(data, 4);
  return field;
}

/** With a descriptor, the sizes and the CRC come after the data, and stand here as zeros. */
export function encodeLocalHeader(record: ZipRecord): Buffer {
  const isWide = Math.max(record.size, record.compressedSize) >= max32;
  const stated = record.flags & flags.descriptor ? { ...record, crc: 0, size: 0, compressedSize: 0 } : record;
  const header = encodeShared(stated, isWide ? ['size', 'compressedSize'] : [], localLayout, nothing);
  header.writeUInt32LE(signatures.local, 0);
  return header;
}

/**
 * Encodes a local header as long as one with a zip64 field, to be overwritten once the sizes are known. The
 * room is kept by the padding field of Microsoft's Open Packaging (APPNOTE, 4.6.10), which readers skip.
 */
export function encodePaddedLocalHeader(record: ZipRecord): Buffer {
  if (Math.max(record.size, record.compressedSize) >= max32) return encodeLocalHeader(record);
  const padding = extraField(0xa220, pack([2, 0xa028], [2, 12], [4, 0], [8, 0]));
  return encodeLocalHeader({ ...record, extra: Buffer.concat([record.extra, padding]) });
}

export function encodeDescriptor({ crc, compressedSize, size }: ZipRecord): Buffer {
  const width = Math.max(size, compressedSize) >= max32 ? 8 : 4;
  return pack([4, signatures.descriptor], [4, crc], [width, compressedSize], [width, size]);
}

export function encodeCentralHeader(record: ZipRecord): Buffer {
  const wide = wideFields.filter((field) => record[field] >= max32);
  const header = encodeShared(record, wide, centralLayout, record.comment);
  header.writeUInt32LE(signatures.central, 0);
  header.writeUInt16LE(record.madeBy, 4);
  header.writeUInt16LE(record.comment.length, 32);
  header.writeUInt16LE(0, 34);
  header.writeUInt16LE(record.internalAttributes, 36);
  header.writeUInt32LE(record.externalAttributes, 38);
  header.writeUInt32LE(Math.min(record.offset, max32), 42);
  return header;
}

/** Makes a header with what both kinds have. The caller must set every other byte before the name. */
function encodeShared(
  record: ZipRecord,
  wide: WideField[],
  layout: { shared: number; name: number },
  comment: Buffer,
): Buffer {
  const { name } = record;
  const extra = extraWith(record, wide);
  const header = Buffer.allocUnsafe(layout.name + name.length + extra.length + comment.length);
  let at = layout.shared;
  at = header.writeUInt16LE(wide.length > 0 ? Math.max(record.needed, zip64Version) : record.needed, at);
  at = header.writeUInt16LE(record.flags, at);
  at = header.writeUInt16LE(record.method, at);
  at = header.writeUInt32LE(record.dosTime, at);
  at = header.writeUInt32LE(record.crc, at);
  at = header.writeUInt32LE(wide.includes('compressedSize') ? max32 : record.compressedSize, at);
  at = header.writeUInt32LE(wide.includes('size') ? max32 : record.size, at);
  at = header.writeUInt16LE(name.length, at);
  header.writeUInt16LE(extra.length, at);
  header.set(name, layout.name);
  header.set(extra, layout.name + name.length);
  header.set(comment, header.length - comment.length);
  return header;
}

/** A record's extra fields, with a zip64 field for exactly the `wide` values. */
function extraWith(record: ZipRecord, wide: WideField[]): Buffer {
  const others = withoutExtras(record.extra, [extraIds.zip64]);
  const values = wide.map((field): [8, number] => [8, record[field]]);
  const extra =
    wide.length > 0 ? Buffer.concat([extraField(extraIds.zip64, pack(...values)), others]) : others;
  if (extra.length > 0xffff)
    throw new GzlensError('too-large', "An entry's extra fields are longer than zip's limit of 65,535 bytes");
  return extra;
}

/** Encodes the end records for a central directory of `size` bytes at `offset`. */
export function encodeEnd(count: number, offset: number, size: number, comment: Buffer): Buffer {
  const short = Math.min(count, 0xffff);
  const end = Buffer.concat([
    pack([4, signatures.end], [4, 0], [2, short], [2, short]),
    pack([4, Math.min(size, max32)], [4, Math.min(offset, max32)], [2, comment.length]),
    comment,
  ]);
  if (count < 0xffff && Math.max(offset, size) < max32) return end;
  return Buffer.concat([
    pack([4, signatures.end64], [8, 44], [2, zip64Version], [2, zip64Version], [8, 0]),
    pack([8, count], [8, count], [8, size], [8, offset]),
    pack([4, signatures.locator], [4, 0], [8, offset + size], [4, 1]),
    end,
  ]);
}
