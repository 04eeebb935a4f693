/** Finds the next change between one-byte text and UTF-16 in a window of content. */
import {
  isControl,
  type Lead,
  markAt,
  mayBeUtf16,
  reach,
  startsBinary,
  startsUtf16,
  stopsUtf16,
  unitAt,
  type Utf16,
  type Window,
} from './utf16-signs';

/** With `next`, a new section starts at `at`. Without it, the bytes from `at` on cannot be judged yet. */
export interface Cut {
  at: number;
  next?: { utf16?: Utf16; bomSize: number };
}

/** Where the text of a UTF-16 section may start, its byte order, and what comes before it. */
type Candidate = [start: number, utf16: Utf16, lead: Lead];

/** Finds where UTF-16 starts. In ordinary text this costs two `memchr` calls, for NUL and for 0xff. */
export function findUtf16Start(window: Window, from: number, startsLine: boolean): Cut {
  const { bytes, isLast } = window;
  const find = (byte: number, at: number): number => (bytes.indexOf(byte, at) + 1 || bytes.length + 1) - 1;
  /** Finds the start of the line that runs up to `end`, if it is within `reach` and has no NUL. */
  const lineStartBefore = (end: number): number | undefined => {
    for (let at = end; at >= end - reach; at--) {
      if (at <= from) return startsLine ? from : undefined;
      if (bytes[at - 1] === 0x0a) return at;
      if (bytes[at - 1] === 0) break;
    }
    return undefined;
  };
  /** Finds the same start, but one line earlier if `end` follows an LF that may be half of a UTF-16 LF. */
  const undecidedLine = (end: number): number | undefined => {
    const line = lineStartBefore(end);
    const earlier = line === end && end > from ? lineStartBefore(end - 1) : undefined;
    if (earlier === undefined || (end - earlier) % 2 === 0) return line;
    return earlier === end - 1 || mayBeUtf16(bytes.subarray(earlier, end - 1)) ? earlier : line;
  };
  const waitAt = (end: number): Cut => ({ at: undecidedLine(end) ?? Math.max(0, end - 1) });

  for (let nul = find(0, from), ff = find(0xff, from); nul < bytes.length || ff < bytes.length;) {
    const starts: Candidate[] = [];
    const sign = Math.min(nul, ff);
    if (sign === ff) {
      if (ff + 1 === bytes.length && !isLast) return waitAt(ff);
      if (ff > from && bytes[ff - 1] === 0xfe) starts.push([ff + 1, 'utf16be', 'mark']);
      if (bytes[ff + 1] === 0xfe) starts.push([ff + 2, 'utf16le', 'mark']);
      ff = find(0xff, ff + 1);
    } else {
      for (const line of new Set([undecidedLine(nul), lineStartBefore(nul)])) {
        if (line !== undefined) starts.push(...candidatesAtLine(bytes, line, nul));
      }
      if (nul > from && !isControl(bytes[nul - 1]) && bytes[nul - 1] !== 0x0a) {
        starts.push([nul - 1, 'utf16le', 'text'], [nul, 'utf16be', 'text']);
      }
      // In a run of NULs, such as logrotate's copytruncate leaves, only the first can indicate UTF-16.
      do nul++;
      while (bytes[nul] === 0);
      nul = find(0, nul);
    }
    for (const [start, utf16, lead] of starts) {
      const isStart = startsUtf16(window, start, utf16, lead);
      if (isStart === undefined) return waitAt(sign);
      const bomSize = lead === 'mark' ? 2 : 0;
      if (isStart) return { at: start - bomSize, next: { utf16, bomSize } };
    }
  }
  return isLast ? { at: bytes.length } : waitAt(bytes.length);
}

/** Lists the ways to read a line as UTF-16, given its first NUL. A word of one-byte text rules all out. */
function candidatesAtLine(bytes: Buffer, line: number, nul: number): Candidate[] {
  const before = bytes.subarray(line, nul);
  if (/[A-Za-z]{3}|\d\d|: /.test(before.toString('latin1')) && !mayBeUtf16(before)) return [];
  const orders: Utf16[] = before.length % 2 === 1 ? ['utf16le', 'utf16be'] : ['utf16be', 'utf16le'];
  return orders.map((utf16) => [line, utf16, 'line end']);
}

export function findUtf16Stop(window: Window, from: number, utf16: Utf16, startsLine: boolean): Cut {
  const { bytes, isLast } = window;
  let stop = 0;
  let at = from;
  for (; at < bytes.length; at += 2) {
    if (at + 1 === bytes.length && !isLast) return { at };
    const unit = at + 1 < bytes.length ? unitAt(bytes, at, utf16) : Infinity;
    if (unit < 0x100) continue;
    const marked = markAt(bytes, at);
    const isLineStart = at === from ? startsLine : unitAt(bytes, at - 2, utf16) === 0x0a;
    if (marked) return { at, next: { utf16: marked, bomSize: 2 } };
    if (bytes[at] === 0xef && bytes[at + 1] === 0xbb) {
      if (at + 2 === bytes.length && !isLast) return { at };
      if (bytes[at + 2] === 0xbf) return { at, next: { bomSize: 3 } };
    }
    stop = Math.max(stop, at);
    while (stop < bytes.length && stop <= at + reach && !isControl(bytes[stop]) && !markAt(bytes, stop))
      stop++;
    const isBinary = unit >> 10 === 0x36 && startsBinary(window, at, utf16);
    const stops = isBinary === false ? stopsUtf16(window, at, stop, utf16, isLineStart) : isBinary;
    if (stops !== false) return { at, ...(stops && { next: { bomSize: 0 } }) };
  }
  return { at: Math.min(at, bytes.length) };
}
