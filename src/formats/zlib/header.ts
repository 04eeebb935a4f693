/** The header of a zlib stream (RFC 1950, 2.2). */
import { blankHeader, type HeaderSyntax, type ZlibHeader } from '../../base/header';
import { updateAdler } from '../../codecs/checksums/adler32';
import { type Inflater, maxOutputSize, windowSize } from '../../codecs/deflate/inflater';

export const trailerSize = 4;

/** How much of a stream is decoded to see whether it is one. */
export const trialSize = 1024;

const presetDictionary = 0x20;

export function measureZlibHeader(
  bytes: Buffer,
  start: number,
  end: number,
): number | 'incomplete' | 'illegal' {
  if (start + 2 > end) return 'incomplete';
  if ((bytes[start] & 0x8f) !== 8 || bytes.readUInt16BE(start) % 31 !== 0) return 'illegal';
  const size = bytes[start + 1] & presetDictionary ? 6 : 2;
  return start + size > end ? 'incomplete' : size;
}

export function parseZlibHeader(bytes: Buffer): ZlibHeader {
  return {
    windowSize: 256 << (bytes[0] >> 4),
    levelHint: bytes[1] >> 6,
    dictionaryId: bytes[1] & presetDictionary ? bytes.readUInt32BE(2) : null,
  };
}

export const zlibHeaders: HeaderSyntax = {
  measure: measureZlibHeader,
  parse: (bytes) => ({ ...blankHeader, zlib: parseZlibHeader(bytes) }),
};

export function encodeZlibHeader(
  level: number,
  windowBits: number,
  dictionary: Uint8Array | undefined,
): Buffer {
  const levelHint = level < 2 ? 0 : level < 6 ? 1 : level === 6 ? 2 : 3;
  const word = ((windowBits - 8) << 12) | 0x800 | (levelHint << 6) | (dictionary ? presetDictionary : 0);
  const header = Buffer.alloc(dictionary ? 6 : 2);
  header.writeUInt16BE(word + 31 - (word % 31));
  if (dictionary) header.writeUInt32BE(updateAdler(dictionary, 1), 2);
  return header;
}

/**
 * Text can pass the test of the two header bytes ("x^", "hb"), so the data must decode too. A stream that is cut,
 * damaged or in need of a dictionary that is not given cannot prove itself by its checksum, and must then not look like text.
 */
export function looksLikeZlib(
  bytes: Buffer,
  inflater: Inflater,
  dictionary: Uint8Array | undefined,
): boolean {
  const sample = bytes.subarray(0, trialSize);
  const size = measureZlibHeader(sample, 0, sample.length);
  if (typeof size !== 'number') return false;
  if (namesDictionary(sample, dictionary)) return true;
  const { stop, hasTrailer, passes } = tryStream(sample, size, inflater);
  if (passes) return true;

  // Nearly every writer's header has a 32 KiB window and a second byte that is not text.
  const isUsual = sample[0] === 0x78 && (sample[1] < 0x20 || sample[1] > 0x7f);
  const isBinary = sample.some((byte) => byte < 9 || (byte > 13 && byte < 27));
  if (stop === 'error') return isUsual && isBinary;
  return isUsual || (isBinary && (!hasTrailer || sample[0] === 0x78));
}

/**
 * The index of the first stream that starts from `from` up to `to`, or -1. Amid other bytes a header proves little, so
 * the stream must name the given dictionary, pass its checksum, or decode for the whole length of a trial.
 */
export function findStream(
  bytes: Buffer,
  from: number,
  to: number,
  inflater: Inflater,
  dictionary: Uint8Array | undefined,
): number {
  for (let at = from; at < to; at++) {
    const size = measureZlibHeader(bytes, at, bytes.length);
    if (typeof size !== 'number') continue;
    const sample = bytes.subarray(at, at + trialSize);
    if (namesDictionary(sample, dictionary)) return at;
    if (size > 2) continue;
    const { stop, hasTrailer, passes } = tryStream(sample, size, inflater);
    const goesOn = sample.length === trialSize && stop !== 'error' && !hasTrailer;
    if ((passes || goesOn) && looksLikeZlib(sample, inflater, dictionary)) return at;
  }
  return -1;
}

function namesDictionary(header: Buffer, dictionary: Uint8Array | undefined): boolean {
  const isPreset = (header[1] & presetDictionary) !== 0;
  return isPreset && dictionary !== undefined && header.readUInt32BE(2) === updateAdler(dictionary, 1);
}

/** Decodes a sample. Zeros stand in for a preset dictionary. */
function tryStream(
  sample: Buffer,
  headerSize: number,
  inflater: Inflater,
): { stop: string; hasTrailer: boolean; passes: boolean } {
  inflater.reset(headerSize > 2 ? new Uint8Array(windowSize) : undefined);
  let [position, checksum, stop] = [headerSize, 1, 'more'];
  for (; stop === 'more'; position = inflater.position) {
    stop = inflater.inflate(sample, position, sample.length, maxOutputSize, false);
    checksum = updateAdler(inflater.output, checksum);
  }
  const hasTrailer = stop === 'end' && position + trailerSize <= sample.length;
  return { stop, hasTrailer, passes: hasTrailer && sample.readUInt32BE(position) === checksum };
}
