/** The headers of zstd frames and blocks (RFC 8878, 3.1). */
import { blankHeader, type Header, type HeaderSyntax, type ZstdHeader } from '../../base/header';

export const frameMagic = Buffer.from([0x28, 0xb5, 0x2f, 0xfd]);
export const maxFrameHeaderSize = 18;
export const blockHeaderSize = 3;
export const checksumSize = 4;
export const maxBlockSize = 128 * 1024;

/** This window is what `zstd --long=31` needs, and the largest that the tool itself accepts. */
export const maxWindowSize = 2 ** 31;

export const descriptor = { checksum: 4, reserved: 8, singleSegment: 32 } as const;

const dictionaryMagic = 0xec30a437;
const blockTypes = ['raw', 'run', 'compressed', 'reserved'] as const;

export type DataFrame = ZstdHeader & { skippable: false };

export interface BlockHeader {
  type: (typeof blockTypes)[number];
  isLast: boolean;
  /** The size that the header states: that of the content for a run, else that of the body. */
  size: number;
  bodySize: number;
}

function isSkippable(bytes: Buffer, at: number): boolean {
  return at + 4 <= bytes.length && bytes.readUInt32LE(at) >>> 4 === 0x184d2a5;
}

/** Whether a frame starts at `at`. A magic number that is cut short by the end of the bytes counts too. */
export function startsFrame(bytes: Buffer, at: number): boolean {
  if (at + 4 <= bytes.length) return bytes.readUInt32LE(at) === 0xfd2fb528 || isSkippable(bytes, at);
  return at < bytes.length && frameMagic.subarray(0, bytes.length - at).equals(bytes.subarray(at));
}

function fieldSizes(flags: number): { window: number; dictionaryId: number; contentSize: number } {
  const single = Number((flags & descriptor.singleSegment) !== 0);
  return {
    window: 1 - single,
    dictionaryId: [0, 1, 2, 4][flags & 3],
    contentSize: [single, 2, 4, 8][flags >> 6],
  };
}

export function measureFrameHeader(
  bytes: Buffer,
  start: number,
  end: number,
): number | 'incomplete' | 'flags' {
  if (start + 5 > end) return 'incomplete';
  if (isSkippable(bytes, start)) return start + 8 > end ? 'incomplete' : 8;
  if (bytes[start + 4] & descriptor.reserved) return 'flags';
  const { window, dictionaryId, contentSize } = fieldSizes(bytes[start + 4]);
  const size = 5 + window + dictionaryId + contentSize;
  return start + size > end ? 'incomplete' : size;
}

/** Parses a header that `measureFrameHeader` accepted. */
export function parseFrameHeader(bytes: Buffer): ZstdHeader {
  if (isSkippable(bytes, 0))
    return { skippable: true, magic: bytes.readUInt32LE(0), size: bytes.readUInt32LE(4) };
  const sizes = fieldSizes(bytes[4]);
  const number = (at: number, size: number): number =>
    size === 8 ? Number(bytes.readBigUInt64LE(at)) : size && bytes.readUIntLE(at, size);
  const idAt = 5 + sizes.window;
  const contentSize =
    number(idAt + sizes.dictionaryId, sizes.contentSize) + (sizes.contentSize === 2 ? 256 : 0);
  return {
    skippable: false,
    windowSize: sizes.window ? 2 ** (7 + (bytes[5] >> 3)) * (8 + (bytes[5] & 7)) : contentSize,
    contentSize: sizes.contentSize ? contentSize : null,
    dictionaryId: number(idAt, sizes.dictionaryId) || null,
    checksum: (bytes[4] & descriptor.checksum) !== 0,
  };
}

export const zstdHeaders: HeaderSyntax = {
  measure: measureFrameHeader,
  parse: (bytes): Header => ({ ...blankHeader, zstd: parseFrameHeader(bytes) }),
};

export function parseBlockHeader(bytes: Buffer, at: number): BlockHeader {
  const word = bytes.readUIntLE(at, blockHeaderSize);
  const type = blockTypes[(word >> 1) & 3];
  const size = word >> 3;
  return { type, isLast: (word & 1) === 1, size, bodySize: type === 'run' ? 1 : size };
}

/**
 * Returns the size limit for a block's body and for its content. Where the window is just the stated content
 * size, a larger block is still decoded, and the frame is then reported for its wrong length.
 */
export function blockLimit({ windowSize, contentSize }: DataFrame): number {
  return windowSize === contentSize ? maxBlockSize : Math.min(windowSize, maxBlockSize);
}

/** How far back a match can reach, which is how much content a decoder must hold. */
export function reachOf({ windowSize, contentSize }: DataFrame): number {
  return Math.min(windowSize, contentSize ?? Infinity);
}

/** Says what is wrong with a block's header, if anything. */
export function blockFault({ type, size }: BlockHeader, maxSize: number): string | undefined {
  if (type === 'reserved') return 'invalid block type';
  return size > maxSize ? 'a block is too long' : undefined;
}

/** Returns a dictionary's id, or null for a dictionary of plain content, which has none. */
export function dictionaryIdOf(dictionary: Buffer): number | null {
  return dictionary.length >= 8 && dictionary.readUInt32LE(0) === dictionaryMagic
    ? dictionary.readUInt32LE(4)
    : null;
}

/** Finds the next frame after damage, or gives -1. A magic needs a legal header and first block after it. */
export function findFrame(bytes: Buffer, from: number): number {
  let at = bytes.indexOf(frameMagic, from);
  while (at !== -1 && !looksLikeFrame(bytes, at)) at = bytes.indexOf(frameMagic, at + 1);
  return at;
}

function looksLikeFrame(bytes: Buffer, at: number): boolean {
  const size = measureFrameHeader(bytes, at, bytes.length - blockHeaderSize);
  return typeof size === 'number' && !blockFault(parseBlockHeader(bytes, at + size), maxBlockSize);
}

/** How many bytes the skippable frames at the start of a file take, by what they state. */
export function skippableFramesSize(head: Buffer): number {
  let at = 0;
  while (isSkippable(head, at)) at += 8 + (at + 8 <= head.length ? head.readUInt32LE(at + 4) : 0);
  return at;
}
