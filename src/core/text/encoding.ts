/** Detects what kind of text some content is, and decodes it. */
import { excerpt } from '../../base/display';
import { misuse } from '../../base/errors';
import { lacksControls } from '../../codecs/checksums/byte-sums';
import { isAscii, isUtf8 } from '../../platform/buffer';
import { lazy } from '../../platform/lazy/load';
import type { TextForm } from './form';
import { firstState, type Part, SectionSplitter } from './sections';
import { mayBeUtf16 } from './utf16-signs';
import { decodeMixed, decodeUtf8, storedSize, withoutCutCharacter } from './utf8';

/** Detection looks at this many bytes from the start of the content. */
export const textSampleSize = 64 * 1024;

export type { TextForm };

/** In content longer than the sample, up to this many lines that are not UTF-8 leave it counted as UTF-8. */
const strayLines = 3;

export interface Codec {
  /** Decodes a line. One that `mayBeCut` can end in the middle of a character. */
  decode(bytes: Buffer, mayBeCut?: boolean): string;
  encode(text: string): Buffer;
  /** How many bytes from `offset` on were decoded to `text`. */
  storedSize(text: string, bytes: Buffer, offset: number): number;
}

const byteOrderMarks: [string, Buffer][] = [
  ['utf8', Buffer.from([0xef, 0xbb, 0xbf])],
  ['utf16le', Buffer.from([0xff, 0xfe])],
  ['utf16be', Buffer.from([0xfe, 0xff])],
];

/**
 * Detects a text's form from its start. A line end of CR holds only if no LF comes later: see `hasLineFeed`.
 * @param chosen An encoding to use in place of the one that would be detected.
 */
export function detectText(head: Buffer, chosen?: string): TextForm {
  const sample = head.subarray(0, textSampleSize);
  if (!chosen && startsWebArchive(sample))
    return { ...ordinaryForm(), binary: looksBinary(sample.toString('latin1')), fixed: true };
  if (!chosen && isOrdinaryText(sample)) return ordinaryForm();
  const marked = byteOrderMarks.find(([, mark]) => mark.equals(sample.subarray(0, mark.length)));
  const hole = holeSize(sample);
  const first = chosen ? canonicalName(chosen) : (marked?.[0] ?? guessFirstEncoding(sample));
  const bomSize = marked?.[0] === first ? marked[1].length : 0;
  const read = (fixed: boolean): { parts: Part[]; text: string } => {
    const parts = partsOfSample(sample, { encoding: first, bomSize, fixed });
    const texts = parts.map(({ bytes, section: { utf16 } }) =>
      utf16 ? decodeUtf16(bytes, utf16) : bytes.toString('latin1'),
    );
    return { parts, text: texts.join('') };
  };

  let { parts, text } = read(Boolean(chosen));
  const binary = looksBinary(hole > 0 ? text.replace(/^\0+/, '') : text);
  // Strings of UTF-16 inside binary content do not make it text.
  if (binary && !chosen) ({ parts, text } = read(true));
  const isWhole = sample.length < textSampleSize;
  const isCertain =
    chosen || first === 'utf8' ? Boolean(chosen ?? marked) : parts.at(0)?.section.utf16 === first;
  return {
    encoding: isCertain ? first : guessOneByteEncoding(parts, isWhole),
    bomSize,
    lineEnd: !text.includes('\n') && (isWhole ? text : text.slice(0, -1)).includes('\r') ? '\r' : '\n',
    binary: binary || (hole > 0 && !text.includes('\n')),
    fixed: binary || Boolean(chosen),
  };
}

/** Whether all of some content is the usual text: UTF-8 with no mark, no control characters and no lone CRs. */
export function isOrdinaryText(bytes: Buffer): boolean {
  return (
    bytes.length <= textSampleSize &&
    bytes[0] !== 0xef &&
    lacksControls(bytes) &&
    isUtf8(bytes) &&
    (bytes.includes(0x0a) || !bytes.includes(0x0d))
  );
}

/** What `detectText` gives for ordinary text. */
export function ordinaryForm(): TextForm {
  return { encoding: 'utf8', bomSize: 0, lineEnd: '\n', binary: false, fixed: false };
}

/** Returns the codec for the sections that are not UTF-16, or for all of a text that is only UTF-16. */
export function codecOf({ encoding, fixed }: Pick<TextForm, 'encoding' | 'fixed'>): Codec {
  // Content that starts as Windows-1252 may go on as UTF-8, as when the program that writes it is updated.
  return encoding === 'windows1252' && !fixed
    ? { ...loadCodec('utf8'), decode: decodeMixed }
    : loadCodec(encoding);
}

export function loadCodec(name: string): Codec {
  const encoding = canonicalName(name);
  if (encoding === 'utf8') return { decode: decodeUtf8, encode: (text) => Buffer.from(text), storedSize };
  if (encoding === 'utf16le' || encoding === 'utf16be') {
    return {
      decode: (bytes) => decodeUtf16(bytes, encoding),
      encode: (text) =>
        encoding === 'utf16le' ? Buffer.from(text, 'utf16le') : Buffer.from(text, 'utf16le').swap16(),
      storedSize: (text) => 2 * text.length,
    };
  }
  const iconv = lazy('iconv');
  // Lines are split as bytes, which takes an encoding whose line ends are ASCII's.
  if (!iconv.encodingExists(encoding) || iconv.encode('\r\n', encoding).toString('latin1') !== '\r\n') {
    throw misuse(`"${excerpt(name)}" is not an encoding that gzlens can read`);
  }
  return {
    decode: (bytes) => iconv.decode(bytes, encoding, { stripBOM: false }),
    encode: (text) => iconv.encode(text, encoding),
    storedSize: (text) => iconv.encode(text, encoding).length,
  };
}

/** Finds the first index from `at` on where a character starts. `bytes[0]` must start a code unit. */
export function characterStart(bytes: Buffer, at: number, { encoding }: Pick<TextForm, 'encoding'>): number {
  if (encoding.startsWith('utf16')) {
    const unit = at + (at % 2);
    const isLowSurrogate = (bytes[unit + Number(encoding === 'utf16le')] & 0xfc) === 0xdc;
    return isLowSurrogate ? unit + 2 : unit;
  }
  let next = at;
  if (encoding === 'utf8' || encoding === 'windows1252') {
    while (next < at + 3 && (bytes[next] & 0xc0) === 0x80) next++;
    return next;
  }
  // The East Asian encodings show where a character starts only after a byte that is never the second of one.
  while (next < at + 1024 && bytes[next - 1] >= 0x30) next++;
  return next < at + 1024 ? next : at;
}

/** A WARC may start with pages and go on with images and programs, whose strings of UTF-16 are no lines of it. */
function startsWebArchive(sample: Buffer): boolean {
  return /^WARC\/\d+\.\d+\r?\n/.test(sample.toString('latin1', 0, 16));
}

function canonicalName(name: string): string {
  const plain = name.toLowerCase().replace(/[^a-z0-9]/g, '');
  return plain === 'utf8bom' ? 'utf8' : plain === 'utf16' ? 'utf16le' : plain;
}

function decodeUtf16(bytes: Buffer, encoding: string): string {
  const whole = bytes.subarray(0, bytes.length - (bytes.length % 2));
  return (encoding === 'utf16le' ? whole : Buffer.from(whole).swap16()).toString('utf16le');
}

/** Guesses the first section's encoding. Mostly UTF-16 content may still start with NULs or UTF-8 lines. */
function guessFirstEncoding(sample: Buffer): string {
  const guess = guessUtf16(sample);
  if (!guess) return 'utf8';
  const [first, second] = partsOfSample(sample, { encoding: 'utf8', bomSize: 0, fixed: false });
  if (first.section.utf16) return guess;
  const start = first.bytes.toString('latin1');
  const isText = /^\0+$/.test(start) || (/[A-Za-z]{3}/.test(start) && !mayBeUtf16(first.bytes));
  return isText || (second as Part | undefined)?.section.bomSize ? 'utf8' : guess;
}

function partsOfSample(sample: Buffer, form: Pick<TextForm, 'encoding' | 'bomSize' | 'fixed'>): Part[] {
  const splitter = new SectionSplitter(form.fixed, firstState(form));
  return [...splitter.push(sample), ...splitter.finish()];
}

/** Without a BOM, UTF-16 shows as zeros in every other byte, from its spaces, digits and line ends. */
function guessUtf16(sample: Buffer): string | undefined {
  const zeros = [0, 0];
  for (let at = sample.indexOf(0); at !== -1; at = sample.indexOf(0, at + 1)) zeros[at % 2]++;
  const [few, many] = zeros[0] < zeros[1] ? zeros : [zeros[1], zeros[0]];
  if (many < Math.max(2, sample.length / 40) || few > many / 8) return undefined;
  const encoding = zeros[0] < zeros[1] ? 'utf16le' : 'utf16be';
  return looksBinary(decodeUtf16(sample, encoding)) ? undefined : encoding;
}

/** Chooses Windows-1252 if most lines beyond ASCII are invalid UTF-8, unless they are only a few strays. */
function guessOneByteEncoding(parts: Part[], isWhole: boolean): string {
  const bytes = Buffer.concat(parts.filter(({ section }) => !section.utf16).map((part) => part.bytes));
  const judged = withoutCutCharacter(bytes, !isWhole);
  if (isUtf8(judged)) return 'utf8';
  const lines = judged
    .toString('latin1')
    .split(/[\r\n]/)
    .map((line) => Buffer.from(line, 'latin1'))
    .filter((line) => !isAscii(line));
  const bad = lines.filter((line) => !isUtf8(line)).length;
  return 2 * bad > lines.length && (isWhole || bad > strayLines) ? 'windows1252' : 'utf8';
}

/** Counts the leading NULs, which logrotate's copytruncate leaves when the writer keeps its file offset. */
function holeSize(sample: Buffer): number {
  const size = sample.findIndex((byte) => byte !== 0);
  return size === -1 ? sample.length : size > 3 ? size : 0;
}

/** Over 1% control characters means binary, since a log may have a few. Tabs, line ends and ESC are text. */
function looksBinary(text: string): boolean {
  let controls = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < 7 || (code > 13 && code < 26) || (code > 27 && code < 31)) controls++;
  }
  return controls * 100 > text.length && (controls > 2 || text.includes('\0'));
}
