/** Writes the header and the trailer of a gzip member (RFC 1952, 2.3). */
import { checkInteger, misuse } from '../../../base/errors';
import type { HeaderOptions, Subfield } from '../../../base/header';
import { isUtf8 } from '../../../platform/buffer';
import { zlibCrc32 } from '../../../platform/zlib';
import { fixedHeaderSize, flags, maxStringSize, trailerSize } from '../read/header';

const unix = 3;

export function encodeHeader(options: HeaderOptions, level = 6): Buffer {
  const { name, comment, mtime, text, extra, headerCrc } = options;
  const os = options.os ?? unix;
  checkInteger('time, in seconds since 1970,', mtime ?? 0, 0, 2 ** 32 - 1);
  checkInteger('OS code', os, 0, 255);

  const fixed = Buffer.alloc(fixedHeaderSize);
  const parts = [fixed];
  const add = (flag: number, ...bytes: Buffer<ArrayBuffer>[]): void => {
    fixed[3] |= flag;
    parts.push(...bytes);
  };
  fixed.set([0x1f, 0x8b, 8]);
  fixed.writeUInt32LE(mtime ?? 0, 4);
  fixed[8] = level === 9 ? 2 : level === 1 ? 4 : 0;
  fixed[9] = os;
  if (text) add(flags.text);
  if (extra) add(flags.extra, withLength(extra instanceof Uint8Array ? extra : encodeSubfields(extra)));
  if (typeof name === 'string') add(flags.name, encodeString('name', name));
  if (typeof comment === 'string') add(flags.comment, encodeString('comment', comment));
  if (headerCrc) add(flags.headerCrc, Buffer.alloc(2));
  return withRightCrc(Buffer.concat(parts));
}

/** Sets the CRC of a header that has one. */
export function withRightCrc(header: Buffer): Buffer {
  if (header[3] & flags.headerCrc)
    header.writeUInt16LE(zlibCrc32(header.subarray(0, -2)) & 0xffff, header.length - 2);
  return header;
}

export function encodeTrailer(crc: number, size: number): Buffer {
  const trailer = Buffer.alloc(trailerSize);
  trailer.writeUInt32LE(crc);
  trailer.writeUInt32LE(size % 2 ** 32, 4);
  return trailer;
}

function encodeSubfields(subfields: readonly Subfield[]): Buffer {
  return Buffer.concat(
    subfields.flatMap(({ id, data }) => {
      if (id.length !== 2 || !isLatin1(id) || id[1] === '\0')
        throw misuse("A subfield's id must be two Latin-1 characters");
      return [Buffer.from(id, 'latin1'), withLength(data)];
    }),
  );
}

function withLength(bytes: Uint8Array): Buffer<ArrayBuffer> {
  if (bytes.length > 0xffff) throw misuse('The extra field is longer than the limit of 65,535 bytes');
  return Buffer.concat([Buffer.from([bytes.length % 256, bytes.length >> 8]), bytes]);
}

function encodeString(field: string, text: string): Buffer<ArrayBuffer> {
  if (text.includes('\0')) throw misuse(`The ${field} holds a NUL, which a gzip header cannot store`);
  if (/\p{Surrogate}/u.test(text)) throw misuse(`The ${field} holds half of a surrogate pair`);
  const latin1 = Buffer.from(`${text}\0`, 'latin1');
  // A reader takes valid UTF-8 as UTF-8, so "Ã©" in Latin-1 would come back as "é".
  const bytes = isLatin1(text) && !isUtf8(latin1) ? latin1 : Buffer.from(`${text}\0`);
  if (bytes.length - 1 > maxStringSize) throw misuse(`The ${field} is longer than the limit of 1 MiB`);
  return bytes;
}

function isLatin1(text: string): boolean {
  return !/[\u0100-\uffff]/.test(text);
}
