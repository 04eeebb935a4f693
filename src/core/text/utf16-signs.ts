/**
 * Tests of whether UTF-16 starts or stops at some position in a text.
 *
 * UTF-16 shows itself by a byte-order mark, or by the NULs of its ASCII characters. It has stopped where the bytes
 * go on as clean UTF-8 with no NUL, which Chinese or Japanese in UTF-16 does only for a few characters. Every test
 * reads a bounded number of bytes, and answers undefined when it needs one that has not come yet. So no answer
 * depends on where a chunk ends.
 */
import { isUtf8 } from '../../platform/buffer';
import { withoutCutCharacter } from './utf8';

export type Utf16 = 'utf16le' | 'utf16be';

/** No test reads further than about this many bytes before or after its position. */
export const reach = 256;

/** This many bytes of valid UTF-8 always end UTF-16. Fewer do only as a whole line or at the text's end. */
const convincingSize = 24;

/** What comes before some UTF-16: a byte-order mark, the end of a line, or one-byte text in the same line. */
export type Lead = 'mark' | 'line end' | 'text';

/** Some bytes of a text, and whether the text ends with them. */
export interface Window {
  bytes: Buffer;
  isLast: boolean;
}

export function unitAt(bytes: Buffer, at: number, encoding: Utf16): number {
  return encoding === 'utf16le' ? bytes[at] | (bytes[at + 1] << 8) : (bytes[at] << 8) | bytes[at + 1];
}

export function markAt(bytes: Buffer, at: number): Utf16 | undefined {
  if (bytes[at] === 0xff) return bytes[at + 1] === 0xfe ? 'utf16le' : undefined;
  return bytes[at] === 0xfe && bytes[at + 1] === 0xff ? 'utf16be' : undefined;
}

/** Whether a code is a control character. Tabs, line ends, backspaces and ESC count as text. */
export function isControl(code: number): boolean {
  return code < 0x20 && (code < 8 || code > 13) && code !== 0x1b;
}

/** Whether a code unit is a control character, one for private use, or a noncharacter. */
function isUnlikely(unit: number): boolean {
  return isControl(unit) || (unit >= 0xe000 && unit < 0xf900) || unit >= 0xfffe;
}

/** Whether binary data starts with the code unit at `start`, which is a high surrogate. */
export function startsBinary({ bytes, isLast }: Window, start: number, encoding: Utf16): boolean | undefined {
  let count = 0;
  for (let at = start; at < start + 64 && count < 4; at += 2) {
    const unit = unitAt(bytes, at, encoding);
    if (at + (unit >> 10 === 0x36 ? 4 : 2) > bytes.length) return isLast ? false : undefined;
    if (unit === 0x0a) break;
    if (unit >> 10 === 0x36 && unitAt(bytes, at + 2, encoding) >> 10 === 0x37) at += 2;
    else if (unit > 0 && (isUnlikely(unit) || unit >> 11 === 0x1b)) count++;
    if (count === 0) break;
  }
  return count === 4;
}

/**
 * Whether UTF-16 starts at `start`: it has four ASCII characters in a row, or is a whole line.
 * @param lead What comes before it. In the middle of a line, the very first characters must be ASCII.
 */
export function startsUtf16(
  { bytes, isLast }: Window,
  start: number,
  encoding: Utf16,
  lead: Lead,
): boolean | undefined {
  let asciiRun = 0;
  let expectsLowSurrogate = false;
  let lineEnds = 0;
  let at = start;
  for (; at < start + reach; at += 2) {
    if (at + 2 > bytes.length) {
      if (isLast) break;
      return undefined;
    }
    const unit = unitAt(bytes, at, encoding);
    if (isUnlikely(unit) || expectsLowSurrogate !== (unit >> 10 === 0x37)) return false;
    // A space or an LF in the other byte order, or a misaligned byte-order mark, rules this reading out.
    if (unit === 0x2000 || unit === 0x0a00 || (unit === 0xff && at === start && lead !== 'mark'))
      return false;
    expectsLowSurrogate = unit >> 10 === 0x36;
    asciiRun = unit < 0x100 ? asciiRun + 1 : 0;
    if (asciiRun === 4) return true;
    if (asciiRun === 0 && lead === 'text') return false;
    if (unit !== 0x0a) continue;
    if (lead === 'mark') return true;
    if (asciiRun === (at - start) / 2 + 1 && asciiRun > (lead === 'text' ? 2 : 1)) return true;
    // One NUL beside an LF is also what a C program leaves when it writes a string with its terminator.
    if (asciiRun === 1 && at > start && !mayBeUtf16(bytes.subarray(start, at))) return false;
    if (asciiRun > 1 || ++lineEnds === 2) return lead !== 'text';
  }
  if (lineEnds > 0 && at > start + 2) return true;
  const seen = bytes.subarray(start, at);
  if (lead === 'mark' && asciiRun > 0 && 2 * asciiRun === seen.length) return true;
  return (
    lead !== 'text' && seen.length >= (lead === 'mark' ? 4 : reach) && mayBeUtf16(seen) && !hasWords(seen)
  );
}

/** Whether bytes in front of a NUL are more likely UTF-16 characters beyond ASCII than one-byte text. */
export function mayBeUtf16(bytes: Buffer): boolean {
  if (bytes.some((byte) => byte !== 0 && isControl(byte))) return !hasWords(bytes);
  if (isUtf8(withoutCutCharacter(bytes, bytes.length >= reach)))
    return isAsciiLookalike(bytes, 'utf16le') || isAsciiLookalike(bytes, 'utf16be');
  return !/[a-z]{3}.?[a-z ]{2}/.test(bytes.toString('latin1'));
}

/**
 * Whether UTF-16 stops at `start`, where a character beyond ASCII would be.
 * @param stop The first control byte or byte-order mark from `start` on, or else the end of the window.
 */
export function stopsUtf16(
  window: Window,
  start: number,
  stop: number,
  encoding: Utf16,
  startsLine: boolean,
): boolean | undefined {
  const { bytes, isLast } = window;
  for (let end = start + convincingSize; end <= stop; end++) {
    if (bytes[end - 1] === 0x0a || end === start + reach)
      return isOneByteText(bytes.subarray(start, end), encoding, startsLine);
  }
  if (stop + 1 >= bytes.length && !isLast && bytes[stop] !== 0) return undefined;
  if (bytes[stop] !== 0) {
    if (stop < bytes.length && !markAt(bytes, stop)) return false;
    const run = bytes.subarray(start, stop);
    const isOdd = run.length % 2 === 1 && (run.length > 1 || stop < bytes.length);
    const isWhole = run.at(-1) === 0x0a && (startsLine || run.length > 8 || run.length === 1);
    const hasWord = (startsLine || run.length > 8) && /[A-Za-z]{4}/.test(run.toString('latin1'));
    return (isOdd || isWhole || hasWord) && isOneByteText(run, encoding, startsLine);
  }

  const isAligned = (stop - start) % 2 === Number(encoding === 'utf16le');
  const size = stop - start;
  if (size >= convincingSize && hasWords(bytes.subarray(start, stop)))
    return isOneByteText(bytes.subarray(start, stop), encoding, startsLine);
  // In UTF-16 LE, the byte before an aligned NUL belongs to an ordinary character.
  const lineEnd = isAligned && encoding === 'utf16le' ? -1 : stop - 1;
  const closesLine = startsLine && size > 2 && (bytes[lineEnd] === 0x0a || bytes[stop - 2] === 0x0a);
  if (isAligned && !closesLine) return false;
  const goesOn = isAsciiAfter(window, stop);
  return goesOn && (size < 2 || isOneByteText(bytes.subarray(start, stop), encoding, startsLine));
}

/** Whether ASCII characters and NULs alternate after a NUL, three times or up to a line end. */
function isAsciiAfter({ bytes, isLast }: Window, nul: number): boolean | undefined {
  let isVaried = false;
  for (let at = nul + 1; at < nul + 7; at += 2) {
    if (at >= bytes.length) return isLast ? bytes[at - 3] === 0x0a : undefined;
    if (bytes[at] === 0x0a) return true;
    if (at + 1 >= bytes.length && !isLast) return undefined;
    if (isControl(bytes[at]) || bytes[at] > 0x7e || bytes[at + 1] !== 0) return false;
    // The characters ─ and 一 and the ideographic space have a NUL as their low byte, and are often repeated.
    isVaried ||= ![0x25, 0x30, 0x4e].includes(bytes[at]);
  }
  return isVaried;
}

/** @param mayBeLegacy Whether to allow a few bytes that are not UTF-8. */
function isOneByteText(run: Buffer, encoding: Utf16, mayBeLegacy: boolean): boolean {
  if (isAsciiLookalike(run, encoding)) return false;
  return isUtf8(withoutCutCharacter(run, run.length >= reach)) || (mayBeLegacy && hasWords(run));
}

function hasWords(bytes: Buffer): boolean {
  return /[A-Za-z]{4}[^]* [^]* | [^]*[A-Za-z]{4}[^]* | [A-Za-z]{4}/.test(bytes.toString('latin1'));
}

/** Whether bytes that look like ASCII are UTF-16: kana, an Indic script, a repeated symbol, 上 or 《. */
function isAsciiLookalike(run: Buffer, encoding: Utf16): boolean {
  let count = 0;
  for (let at = 0; at + 2 <= run.length; at += 2) {
    const unit = unitAt(run, at, encoding);
    const isRepeated = at > 0 && unit === unitAt(run, at - 2, encoding) && run[at] !== run[at + 1];
    if (isRepeated || (unit > 0x3040 && unit < 0x3100)) count++;
    else if (unit >= 0x900 && unit < 0xe00 && run.length > 6) count++;
    else if ((unit === 0x4e0a || unit === 0x300a) && run.length < 12) return true;
  }
  return count > 1 && 5 * count > run.length;
}
