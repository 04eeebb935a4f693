/** The way from a member's bytes to an editor's text and back, on which nothing but the edit may change. */
import { asBuffer } from '../../base/bytes/byte-source';
import { hex, visible } from '../../base/display';
import { misuse } from '../../base/errors';
import { lazy } from '../../platform/lazy/load';
import { type LineEnd, restoreLineEnds, withLineFeeds } from './line-ends';

/** How an editor has read the stored bytes. Encodings have VS Code's ids. */
export interface Reading {
  encoding: string;
  lineEnd: LineEnd;
}

export interface EditedText {
  /** What the editor wants written, in the encoding `writtenIn`. */
  bytes: Uint8Array;
  writtenIn: string;
  /** The encoding to store it in. */
  encoding: string;
  /** Each character of the document, once. The editor writes "?" for one that its encoding lacks. */
  characters: string;
}

const byteOrderMark = '\ufeff';

/** Whether an editor shows these bytes as this text. */
export function showsAs(bytes: Buffer, encoding: string, text: string): boolean {
  return withLineFeeds(withoutMark(decode(bytes, encoding))) === withLineFeeds(withoutMark(text));
}

/** The number of the first line with bytes that would not come back from the encoding. */
export function firstLossyLine(bytes: Buffer, encoding: string): number | undefined {
  const again = encode(decode(bytes, encoding), encoding);
  if (again.equals(bytes)) return undefined;
  let same = 0;
  while (bytes[same] === again[same]) same++;
  return withLineFeeds(decode(bytes.subarray(0, same), encoding)).split('\n').length;
}

/** The bytes to store in place of `stored`, and a warning for each thing that could not be kept. */
export function bytesToStore(
  stored: Buffer,
  reading: Reading,
  { bytes, writtenIn, encoding, characters }: EditedText,
): { content: Buffer; warnings: string[] } {
  for (const each of new Set([writtenIn, encoding])) checkEncodable(characters, each);
  const before = decode(stored, reading.encoding);
  const written = decode(asBuffer(bytes), writtenIn);
  const { text, isExact } = restoreLineEnds(withoutMark(before), withoutMark(written), reading.lineEnd);

  // VS Code gives all UTF-16 a mark, so there its mark says nothing of what the user wants.
  const keepsMark = encoding === reading.encoding && (encoding !== writtenIn || encoding.startsWith('utf16'));
  const marked = keepsMark ? before : written;
  const mark = marked.slice(0, marked.length - withoutMark(marked).length);
  return {
    content: encode(mark + text, encoding),
    warnings: isExact
      ? []
      : ['The text has mixed line ends, and too many lines moved for each to keep its own'],
  };
}

function checkEncodable(characters: string, encoding: string): void {
  for (const character of characters) {
    if (decode(encode(character, encoding), encoding) === character) continue;
    const code = hex(character.codePointAt(0) ?? 0, 4).toUpperCase();
    throw misuse(
      `The encoding ${encoding} cannot store "${visible(character)}" (U+${code}). Remove it, or choose Save with Encoding`,
    );
  }
}

function withoutMark(text: string): string {
  let start = 0;
  while (text[start] === byteOrderMark) start++;
  return text.slice(start);
}

/** A byte-order mark stays in the text. */
function decode(bytes: Buffer, encoding: string): string {
  return lazy('iconv').decode(bytes, codecName(encoding), { stripBOM: false });
}

function encode(text: string, encoding: string): Buffer {
  return lazy('iconv').encode(text, codecName(encoding));
}

function codecName(encoding: string): string {
  return encoding === 'utf8bom' ? 'utf8' : encoding;
}
