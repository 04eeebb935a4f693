/** The headers of lz4's three kinds of frame. */
import { blankHeader, type HeaderSyntax } from '../../base/header';
import { shortHash } from '../../codecs/lz4/kernel';

export const frameMagic = Buffer.from('04224d18', 'hex');
export const legacyMagic = Buffer.from('02214c18', 'hex');
export const maxHeaderSize = 19;

export type DataFrame = {
  /** A legacy frame has no flags and no end mark. Linux kernels and their initramfs use it. */
  frame: 'lz4' | 'legacy';
  blockSize: number;
  /** Whether a block may copy from the one before. */
  linked: boolean;
  blockChecksums: boolean;
  contentChecksum: boolean;
  contentSize: number | null;
  dictionaryId: number | null;
};

/** A skippable frame holds `size` bytes for some other program, and no content. */
export type Frame = DataFrame | { frame: 'skippable'; magic: number; size: number };

const legacyFrame: DataFrame = {
  frame: 'legacy',
  blockSize: 8 * 1024 * 1024,
  linked: false,
  blockChecksums: false,
  contentChecksum: false,
  contentSize: null,
  dictionaryId: null,
};

const flag = { dictionary: 1, contentChecksum: 4, contentSize: 8, blockChecksums: 16, independent: 32 };

function isSkippable(bytes: Buffer): boolean {
  return bytes.length >= 4 && bytes.readUInt32LE() >>> 4 === 0x184d2a5;
}

/** Whether the bytes start with a frame's magic number, or are the start of one. */
export function startsFrame(bytes: Buffer): boolean {
  const first = bytes.subarray(0, 4);
  return (
    first.length > 0 &&
    (isSkippable(first) || [frameMagic, legacyMagic].some((magic) => magic.indexOf(first) === 0))
  );
}

/** Returns the header's size, or `incomplete`, or what is wrong with it. */
export function measureHeader(bytes: Buffer): number | string {
  if (bytes.length < 4) return 'incomplete';
  if (bytes[0] === legacyMagic[0]) return 4;
  if (isSkippable(bytes)) return bytes.length < 8 ? 'incomplete' : 8;
  if (bytes.length < 7) return 'incomplete';
  const [flags, sizes] = bytes.subarray(4);
  if ((flags & 0xc2) !== 0x40 || (sizes & 0xcf) !== 0x40)
    return 'its header has an unknown version or sets a reserved bit';
  const size = 7 + (flags & flag.contentSize ? 8 : 0) + (flags & flag.dictionary ? 4 : 0);
  if (bytes.length < size) return 'incomplete';
  return ((shortHash(bytes.subarray(4, size - 1)) >>> 8) & 0xff) === bytes[size - 1]
    ? size
    : 'its header fails its checksum';
}

/** Parses exactly the bytes that `measureHeader` accepted. */
export function parseHeader(bytes: Buffer): Frame {
  if (bytes[0] === legacyMagic[0]) return { ...legacyFrame };
  if (isSkippable(bytes))
    return { frame: 'skippable', magic: bytes.readUInt32LE(), size: bytes.readUInt32LE(4) };
  const has = (bit: number): boolean => (bytes[4] & bit) !== 0;
  return {
    frame: 'lz4',
    blockSize: 256 << (2 * (bytes[5] >> 4)),
    linked: !has(flag.independent),
    blockChecksums: has(flag.blockChecksums),
    contentChecksum: has(flag.contentChecksum),
    contentSize: has(flag.contentSize) ? Number(bytes.readBigUInt64LE(6)) : null,
    dictionaryId: has(flag.dictionary) ? bytes.readUInt32LE(bytes.length - 5) : null,
  };
}

/** Finds the next frame after damage, or gives -1. Only an ordinary frame has a header that can be checked. */
export function findFrame(bytes: Buffer, from: number): number {
  let at = bytes.indexOf(frameMagic, from);
  while (at !== -1 && typeof measureHeader(bytes.subarray(at)) !== 'number')
    at = bytes.indexOf(frameMagic, at + 1);
  return at;
}

export const lz4Headers: HeaderSyntax = {
  measure: (bytes, start, end) => measureHeader(bytes.subarray(start, end)),
  parse: (bytes) => ({ ...blankHeader, details: parseHeader(bytes) }),
};
