/** The header of a `.lzma` file: the properties, the size of the dictionary, and that of the content. */
import { blankHeader, type HeaderSyntax } from '../../base/header';
import { propertiesOf } from '../../codecs/lzma/kernel';

export const headerSize = 13;

export type LzmaHeader = {
  /** The byte that holds lc, lp and pb. */
  properties: number;
  dictionarySize: number;
  contentSize: number | null;
};

/** Reads the first five bytes, which are also how zip and 7z describe LZMA data. */
export function parseProperties(bytes: Buffer, contentSize: number | null): LzmaHeader {
  return { properties: bytes[0], dictionarySize: bytes.readUInt32LE(1), contentSize };
}

export function parseLzmaHeader(bytes: Buffer): LzmaHeader {
  const size = bytes.readBigInt64LE(5);
  return parseProperties(bytes, size < 0n ? null : Number(size));
}

/** The format has no signature, so this asks for the values that encoders write, and the zero that starts their data. */
export function looksLikeLzma(bytes: Buffer): boolean {
  if (bytes.length < headerSize || !propertiesOf(bytes[0]) || (bytes.at(headerSize) ?? 0) !== 0) return false;
  const { dictionarySize, contentSize } = parseLzmaHeader(bytes);
  const isRound = dictionarySize % 2 ** 20 === 0 || /^11?0+$/.test(dictionarySize.toString(2));
  const isSizeLikely = contentSize === null ? bytes.readBigInt64LE(5) === -1n : contentSize < 2 ** 40;
  return dictionarySize >= 4096 && (isRound || dictionarySize === 0xffffffff) && isSizeLikely;
}

export const lzmaHeaders: HeaderSyntax = {
  measure: (_bytes, start, end) => (start + headerSize > end ? 'incomplete' : headerSize),
  parse: (bytes) => ({ ...blankHeader, details: parseLzmaHeader(bytes) }),
};
