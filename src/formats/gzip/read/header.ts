/** The header of a gzip member (RFC 1952, 2.3). */
import type { Header, HeaderSyntax, Subfield } from '../../../base/header';
import { isUtf8 } from '../../../platform/buffer';
import { zlibCrc32 } from '../../../platform/zlib';

export const fixedHeaderSize = 10;
export const trailerSize = 8;

/** The longest name, and the longest comment, that is read. */
export const maxStringSize = 1024 * 1024;

export const flags = { text: 1, headerCrc: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 } as const;

export type HeaderFault = 'incomplete' | 'method' | 'flags' | 'long-name' | 'long-comment';

/** The length of the header that starts, with its magic bytes, at `bytes[start]`. */
export function measureHeader(bytes: Buffer, start: number, end: number): number | HeaderFault {
  if (start + 2 < end && bytes[start + 2] !== 8) return 'method';
  if (start + 3 < end && bytes[start + 3] & flags.reserved) return 'flags';
  let position = start + fixedHeaderSize;
  if (position > end) return 'incomplete';

  const present = bytes[start + 3];
  if (present & flags.extra) {
    if (position + 2 > end) return 'incomplete';
    position += 2 + bytes.readUInt16LE(position);
  }
  if (present & flags.name) {
    const length = measureString(bytes, position, end);
    if (length > maxStringSize) return 'long-name';
    position += length + 1;
  }
  if (present & flags.comment) {
    const length = measureString(bytes, position, end);
    if (length > maxStringSize) return 'long-comment';
    position += length + 1;
  }
  if (present & flags.headerCrc) position += 2;
  return position > end ? 'incomplete' : position - start;
}

/** The number of bytes before a NUL or `end`, looking no further than the limit requires. */
function measureString(bytes: Buffer, start: number, end: number): number {
  const stop = Math.min(end, start + maxStringSize + 1);
  let position = start;
  while (position < stop && bytes[position] !== 0) position++;
  return position - start;
}

/** Parses a header that `measureHeader` accepted. The result shares no memory with `bytes`. */
export function parseHeader(bytes: Buffer): Header {
  const present = bytes[3];
  let position = fixedHeaderSize;
  const take = (length: number, skip: number): Buffer => {
    position += length + skip;
    return Buffer.from(bytes.subarray(position - length - skip, position - skip));
  };
  const takeString = (): Buffer => take(bytes.indexOf(0, position) - position, 1);

  const extra = present & flags.extra ? take(take(2, 0).readUInt16LE(), 0) : null;
  const nameBytes = present & flags.name ? takeString() : null;
  const commentBytes = present & flags.comment ? takeString() : null;
  const subfields = extra && parseSubfields(extra);
  const bgzf = subfields?.find(({ id, data }) => id === 'BC' && data.length === 2)?.data;
  return {
    name: nameBytes && decodeString(nameBytes),
    nameBytes,
    comment: commentBytes && decodeString(commentBytes),
    commentBytes,
    mtime: bytes.readUInt32LE(4) || null,
    os: bytes[9],
    extraFlags: bytes[8],
    text: (present & flags.text) !== 0,
    extra,
    subfields,
    bgzfBlockSize: bgzf ? bgzf[0] + bgzf[1] * 256 + 1 : null,
    headerCrc:
      present & flags.headerCrc
        ? { stored: bytes.readUInt16LE(position), computed: zlibCrc32(bytes.subarray(0, position)) & 0xffff }
        : null,
  };
}

export const gzipHeaders: HeaderSyntax = { measure: measureHeader, parse: parseHeader };

function parseSubfields(extra: Buffer): Subfield[] | null {
  const subfields: Subfield[] = [];
  for (let position = 0; position < extra.length;) {
    if (position + 4 > extra.length) return null;
    const end = position + 4 + extra.readUInt16LE(position + 2);
    if (end > extra.length) return null;
    subfields.push({
      id: extra.toString('latin1', position, position + 2),
      data: extra.subarray(position + 4, end),
    });
    position = end;
  }
  return subfields;
}

function decodeString(bytes: Buffer): string {
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}
