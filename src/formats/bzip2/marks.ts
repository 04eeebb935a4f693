/**
 * The numbers of 48 bits that start a block and end a stream. They may stand at any bit, so positions here count bits. By
 * chance one occurs about once in 17 TB of compressed data.
 */
import { blankHeader, type HeaderSyntax } from '../../base/header';
import type { ReadWindow } from '../../base/bytes/read-window';
import { loadMore, type Steps } from '../../core/decode/step';

export const headerSize = 4;
export const markBits = 48;
/** A mark lies in this many bytes at most. */
export const markSize = 7;

export const markNumbers = { block: 0x314159265359, end: 0x177245385090 };
export type Mark = keyof typeof markNumbers;

export type Bzip2Header = {
  /** The most bytes that a block has, before its runs are expanded. */
  blockSize: number;
};

/** Whether these bytes start with a header, or are the start of one. */
export function startsStream(bytes: Buffer): boolean {
  return /^(?:BZh[1-9]|B(?:Zh?)?$)/.test(bytes.toString('latin1', 0, headerSize));
}

/** Reads up to 48 bits. Undefined if the bytes end before those. */
export function bitsAt(bytes: Buffer, bit: number, count: number): number | undefined {
  if (bit < 0 || bit + count > 8 * bytes.length) return undefined;
  let value = 0;
  for (let at = bit; at < bit + count;) {
    const taken = Math.min(8 - (at & 7), bit + count - at);
    value = value * 2 ** taken + ((bytes[at >> 3] >> (8 - (at & 7) - taken)) & ((1 << taken) - 1));
    at += taken;
  }
  return value;
}

export function markAt(bytes: Buffer, bit: number): Mark | undefined {
  const number = bitsAt(bytes, bit, markBits);
  return number === markNumbers.block ? 'block' : number === markNumbers.end ? 'end' : undefined;
}

/** For 16 bits that are part of a mark, one more than how many of its bits come before them. */
let parts: Uint8Array | undefined;

function partsOfMarks(): Uint8Array {
  const table = new Uint8Array(65536);
  for (const number of Object.values(markNumbers))
    for (let before = 0; before < 32; before++)
      table[Math.floor(number / 2 ** (32 - before)) % 65536] = before + 1;
  return table;
}

/** Gives the index of the first bit of the first whole mark, or -1. Any mark covers a pair of bytes of every four. */
export function findMark(bytes: Buffer, fromBit: number): number {
  const table = (parts ??= partsOfMarks());
  for (let at = fromBit >> 3; at + 1 < bytes.length; at += 4) {
    const before = table[(bytes[at] << 8) | bytes[at + 1]];
    const bit = 8 * at - before + 1;
    if (before > 0 && bit >= fromBit && markAt(bytes, bit)) return bit;
  }
  return -1;
}

/**
 * Loads a window up to the next mark, and gives that mark's position in the file. Undefined if there is none.
 * @param keep An offset from which all bytes stay in the window, and one at which the search gives up.
 */
export function* nextMark(
  window: ReadWindow,
  fromBit: number,
  keep?: [from: number, to: number],
): Steps<number | undefined> {
  for (;;) {
    const found = findMark(window.bytes, Math.max(fromBit - 8 * window.start, 0));
    if (found >= 0) return keep && window.start + found / 8 >= keep[1] ? undefined : 8 * window.start + found;
    if (window.atEnd || (keep && window.end >= keep[1] + markSize)) return undefined;
    fromBit = Math.max(fromBit, 8 * (window.end - markSize));
    // A stream's header may stand before the mark.
    yield loadMore(window, keep?.[0] ?? Math.max(window.start, window.end - markSize - headerSize));
    yield { type: 'busy' };
  }
}

export const bzip2Headers: HeaderSyntax = {
  measure: (_bytes, start, end) => (start + headerSize > end ? 'incomplete' : headerSize),
  parse: (bytes) => ({
    ...blankHeader,
    details: { blockSize: 100_000 * (bytes[3] - 0x30) } satisfies Bzip2Header,
  }),
};
