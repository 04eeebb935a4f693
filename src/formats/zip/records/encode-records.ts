/** Writes a zip's headers, with zip64 fields where a value needs them. */
import { GzlensError } from '../../../base/errors';
import {
  extraIds,
  flags,
  max32,
  nothing,
  signatures,
  wideFields,
  withoutExtras,
  type ZipRecord,
} from './record';

const zip64Version = 45;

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
  return Buffer.concat([pack([2, id], [2, data.length]), data]);
}

/** With a descriptor, the sizes and the CRC come after the data, and stand here as zeros. */
export function encodeLocalHeader(record: ZipRecord): Buffer {
  const isWide = Math.max(record.size, record.compressedSize) >= max32;
  const stated = record.flags & flags.descriptor ? { ...record, crc: 0, size: 0, compressedSize: 0 } : record;
  const { fixed, extra } = encodeShared(stated, isWide ? ['size', 'compressedSize'] : []);
  return Buffer.concat([pack([4, signatures.local]), fixed, record.name, extra]);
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
  const { name, comment, offset } = record;
  const wide = wideFields.filter((field) => record[field] >= max32);
  const { fixed, extra } = encodeShared(record, wide);
  return Buffer.concat([
    pack([4, signatures.central], [2, record.madeBy]),
    fixed,
    pack([2, comment.length], [2, 0], [2, record.internalAttributes]),
    pack([4, record.externalAttributes], [4, Math.min(offset, max32)]),
    name,
    extra,
    comment,
  ]);
}

function encodeShared(record: ZipRecord, wide: WideField[]): { fixed: Buffer; extra: Buffer } {
  const values = pack(...wide.map((field): [8, number] => [8, record[field]]));
  const zip64 = wide.length > 0 ? extraField(extraIds.zip64, values) : nothing;
  const extra = Buffer.concat([zip64, withoutExtras(record.extra, [extraIds.zip64])]);
  if (extra.length > 0xffff)
    throw new GzlensError('too-large', "An entry's extra fields are longer than zip's limit of 65,535 bytes");
  const narrow = (field: WideField): number => (wide.includes(field) ? max32 : record[field]);
  const fixed = pack(
    [2, wide.length > 0 ? Math.max(record.needed, zip64Version) : record.needed],
    [2, record.flags],
    [2, record.method],
    [4, record.dosTime],
    [4, record.crc],
    [4, narrow('compressedSize')],
    [4, narrow('size')],
    [2, record.name.length],
    [2, extra.length],
  );
  return { fixed, extra };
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
