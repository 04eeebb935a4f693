/** Judges what kind of text some content is, and decodes it. */
import { isUtf8 } from 'node:buffer';
import { GzlensError } from '../errors';
import { lazy } from '../lazy/load';
import { excerpt } from './display';

/** How much of the start of the content is judged. */
export const textSampleSize = 64 * 1024;

export interface TextForm {
  /** A name that iconv-lite and VS Code both know: `utf8`, `utf16le`, `windows1252` and so on. */
  encoding: string;
  /** The length of the byte-order mark. */
  bomSize: number;
  /** A lone CR ends lines only where there is no LF. With `\n`, a CR before it is part of the line end. */
  lineEnd: '\n' | '\r';
  binary: boolean;
}

export interface Codec {
  /** The bytes in a code unit. A line end counts only at a multiple of it. */
  unitSize: number;
  /** Decodes a line. One that `mayBeCut` can end in the middle of a character. */
  decode(bytes: Buffer, mayBeCut?: boolean): string;
  encode(text: string): Buffer;
}

const byteOrderMarks: [string, Buffer][] = [
  ['utf8', Buffer.from([0xef, 0xbb, 0xbf])],
  ['utf16le', Buffer.from([0xff, 0xfe])],
  ['utf16be', Buffer.from([0xfe, 0xff])],
];

/** Windows-1252 from 0x80 to 0x9f, where it differs from Latin-1. Node 20's TextDecoder gets these wrong. */
const windows1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** @param chosen An encoding to use in place of the one that would be detected. */
export function detectText(head: Buffer, chosen?: string): TextForm {
  const sample = head.subarray(0, textSampleSize);
  const marked = byteOrderMarks.find(([, mark]) => mark.equals(sample.subarray(0, mark.length)));
  const encoding = chosen
    ? canonicalName(chosen)
    : (marked?.[0] ?? guessUtf16(sample) ?? guessBytewise(sample));
  const wide = encoding.startsWith('utf16');
  const text = wide ? decodeUtf16(sample, encoding) : sample.toString('latin1');
  return {
    encoding,
    bomSize: marked?.[0] === encoding ? marked[1].length : 0,
    lineEnd:
      !text.includes('\n') && text.slice(0, textSampleSize / (wide ? 2 : 1) - 1).includes('\r') ? '\r' : '\n',
    binary: looksBinary(text),
  };
}

export function loadCodec(name: string): Codec {
  const encoding = canonicalName(name);
  if (encoding === 'utf8') return { unitSize: 1, decode: decodeUtf8, encode: (text) => Buffer.from(text) };
  if (encoding === 'utf16le' || encoding === 'utf16be') {
    return {
      unitSize: 2,
      decode: (bytes) => decodeUtf16(bytes, encoding),
      encode: (text) =>
        encoding === 'utf16le' ? Buffer.from(text, 'utf16le') : Buffer.from(text, 'utf16le').swap16(),
    };
  }
  const iconv = lazy('iconv');
  // Lines are split as bytes, which takes an encoding whose line ends are ASCII's.
  if (!iconv.encodingExists(encoding) || iconv.encode('\r\n', encoding).toString('latin1') !== '\r\n') {
    throw new GzlensError('invalid-argument', `"${excerpt(name)}" is not an encoding that gzlens can read`);
  }
  return {
    unitSize: 1,
    decode: (bytes) => iconv.decode(bytes, encoding, { stripBOM: false }),
    encode: (text) => iconv.encode(text, encoding),
  };
}

/** The first index from `at` on where a character starts. `bytes[0]` starts a code unit. */
export function characterStart(bytes: Buffer, at: number, { encoding }: TextForm): number {
  if (encoding.startsWith('utf16')) {
    const unit = at + (at % 2);
    const isLowSurrogate = (bytes[unit + Number(encoding === 'utf16le')] & 0xfc) === 0xdc;
    return isLowSurrogate ? unit + 2 : unit;
  }
  let next = at;
  if (encoding === 'utf8') {
    while (next < at + 3 && (bytes[next] & 0xc0) === 0x80) next++;
    return next;
  }
  // The East Asian encodings show where a character starts only after a byte that is never the second of one.
  while (next < at + 1024 && bytes[next - 1] >= 0x30) next++;
  return next < at + 1024 ? next : at;
}

function canonicalName(name: string): string {
  const plain = name.toLowerCase().replace(/[^a-z0-9]/g, '');
  return plain === 'utf8bom' ? 'utf8' : plain === 'utf16' ? 'utf16le' : plain;
}

/** A line that is not UTF-8, in content that started as if it were, is read as Windows-1252. */
function decodeUtf8(bytes: Buffer, mayBeCut = false): string {
  const text = bytes.toString('utf8');
  if (!text.includes('\ufffd') || isUtf8(mayBeCut ? withoutCutCharacter(bytes) : bytes)) return text;
  return bytes
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (character) => windows1252[character.charCodeAt(0) - 0x80]);
}

function decodeUtf16(bytes: Buffer, encoding: string): string {
  const whole = bytes.subarray(0, bytes.length - (bytes.length % 2));
  return (encoding === 'utf16le' ? whole : Buffer.from(whole).swap16()).toString('utf16le');
}

/** Without a mark, UTF-16 shows as zeros in every other byte, from its spaces, digits and line ends. */
function guessUtf16(sample: Buffer): string | undefined {
  const zeros = [0, 0];
  for (let at = sample.indexOf(0); at !== -1; at = sample.indexOf(0, at + 1)) zeros[at % 2]++;
  const [few, many] = zeros[0] < zeros[1] ? zeros : [zeros[1], zeros[0]];
  if (many < Math.max(2, sample.length / 40) || few > many / 8) return undefined;
  const encoding = zeros[0] < zeros[1] ? 'utf16le' : 'utf16be';
  return looksBinary(decodeUtf16(sample, encoding)) ? undefined : encoding;
}

function guessBytewise(sample: Buffer): string {
  const judged =
    sample.length < textSampleSize ? sample : sample.subarray(0, sample.lastIndexOf(0x0a) + 1 || undefined);
  return isUtf8(withoutCutCharacter(judged)) ? 'utf8' : 'windows1252';
}

/** Drops a UTF-8 character that has its lead byte and at least one more, but not its last. */
function withoutCutCharacter(bytes: Buffer): Buffer {
  let lead = bytes.length - 1;
  while (lead > 0 && lead > bytes.length - 4 && (bytes[lead] & 0xc0) === 0x80) lead--;
  const length = bytes[lead] >= 0xf0 ? 4 : bytes[lead] >= 0xe0 ? 3 : bytes[lead] >= 0xc2 ? 2 : 1;
  const present = bytes.length - lead;
  // A lone lead byte at the end of a short text is more likely a Latin-1 letter.
  return present < length && (present > 1 || bytes.length >= textSampleSize)
    ? bytes.subarray(0, lead)
    : bytes;
}

/** A log may hold a stray control character, so it takes one in a hundred. Tabs, line ends and ESC are text. */
function looksBinary(text: string): boolean {
  let controls = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < 7 || (code > 13 && code < 26) || (code > 27 && code < 31)) controls++;
  }
  return controls * 100 > text.length && (controls > 2 || text.includes('\0'));
}
