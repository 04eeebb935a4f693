/** The header and the footer of an xz stream, and the numbers of variable length that the format uses. */
import { blankHeader, type HeaderSyntax } from '../../base/header';
import { updateCrc } from '../../codecs/checksums/byte-sums';

export const streamMagic = Buffer.from('fd377a585a00', 'hex');
/** The header and the footer each have this size. */
export const edgeSize = 12;
export const maxNumberSize = 9;

const checkNames: Partial<Record<number, string>> = { 1: 'CRC-32', 4: 'CRC-64', 10: 'SHA-256' };

export type XzHeader = {
  /** The id of the check that each block has. */
  checkType: number;
};

/** Undefined for no check, and for one that the format only reserves. */
export function checkName(type: number): string | undefined {
  return checkNames[type];
}

export function checkSize(type: number): number {
  return type === 0 ? 0 : 4 << Math.floor((type - 1) / 3);
}

/** Whether the magic is at `at`. One that is cut short by the end of the bytes counts too. */
export function startsStream(bytes: Buffer): boolean {
  return (
    bytes.length > 0 && streamMagic.subarray(0, bytes.length).equals(bytes.subarray(0, streamMagic.length))
  );
}

/** Whether a whole header with the right CRC is at `at`. */
export function isStreamHeader(bytes: Buffer, at: number): boolean {
  if (at + edgeSize > bytes.length || !startsStream(bytes.subarray(at))) return false;
  return updateCrc(bytes.subarray(at + 6, at + 8), 0) === bytes.readUInt32LE(at + 8);
}

export function findStream(bytes: Buffer, from = 0): number {
  let at = bytes.indexOf(streamMagic, from);
  while (at !== -1 && !isStreamHeader(bytes, at)) at = bytes.indexOf(streamMagic, at + 1);
  return at;
}

/** Undefined unless a whole footer with the right CRC is at `at`. */
export function parseFooter(bytes: Buffer, at: number): { indexSize: number; flags: number } | undefined {
  if (at + edgeSize > bytes.length || bytes[at + 10] !== 0x59 || bytes[at + 11] !== 0x5a) return undefined;
  if (updateCrc(bytes.subarray(at + 4, at + 10), 0) !== bytes.readUInt32LE(at)) return undefined;
  return { indexSize: 4 * (bytes.readUInt32LE(at + 4) + 1), flags: bytes.readUInt16BE(at + 8) };
}

/** Undefined if the number is cut off, or not written in the shortest way. */
export function readNumber(bytes: Buffer, at: number): { value: number; end: number } | undefined {
  let value = 0;
  for (let index = 0; index < maxNumberSize && at + index < bytes.length; index++) {
    const byte = bytes[at + index];
    value += (byte & 0x7f) * 2 ** (7 * index);
    if (byte < 0x80) return byte === 0 && index > 0 ? undefined : { value, end: at + index + 1 };
  }
  return undefined;
}

/** Adds a block's sizes to a running sum, by which a stream's index is compared with its blocks in constant memory. */
export function addRecord(sum: number, unpaddedSize: number, contentSize: number): number {
  return updateCrc(new Uint8Array(Float64Array.of(unpaddedSize, contentSize).buffer), sum);
}

export function paddingAfter(size: number): number {
  return (4 - (size % 4)) % 4;
}

export const xzHeaders: HeaderSyntax = {
  measure(bytes, start, end) {
    if (start + edgeSize > end) return 'incomplete';
    return bytes.readUInt16BE(start + 6) > 15 ? 'flags' : edgeSize;
  },
  parse: (bytes) => ({ ...blankHeader, details: { checkType: bytes[7] } satisfies XzHeader }),
};
