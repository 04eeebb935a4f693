/** Content as a viewer shows it. A position is a byte offset in the content, so it needs no count of rows. */
import type { Problem } from '../../base/problem';

/** Page n holds the rows that start in the n-th 16 KiB of the content. */
export const pageSize = 16 * 1024;

/** The range of every row, however far the content grows. */
export const allRows = { offset: 0, length: Number.MAX_SAFE_INTEGER };

/**
 * The lines that pass some filters are a list with keys of its own. A row takes as many keys as it has bytes, and this
 * many more if it starts a line, so `pageSize` keys hold at least one row and at most 64.
 */
export const keysPerLine = 256;

/** A line, a piece of a long line (8 KiB at most), or in hex, 16 bytes. */
export interface Row {
  offset: number;
  /** The length in bytes, including the line end. The next row starts right after. */
  length: number;
  /** The line number, from 1. In hex, it is that of the line in which the row starts. */
  line: number;
  /** The text without its line end. Controls and ANSI codes are kept. In hex, each byte is a character. */
  text: string;
  /** Whether the row continues the line of the row before. */
  continued: boolean;
  /** The member in which it starts. */
  member: number;
  /** The first hundred members that start after its first byte. `column` is an index in `text`. */
  memberStarts?: { member: number; column: number }[];
  /** It is set only if the row's encoding differs from that at the start of the content. */
  encoding?: string;
  /** The matches in it, when a query was given. `start` and `end` are indexes in `text`; `index` counts from 0. */
  matches?: { index: number; start: number; end: number }[];
}

/** A member's start or a problem, at a content offset. Of members at one offset, only the last is marked. */
export type Mark = { offset: number } & ({ member: number } | { problem: Problem });

export interface Page {
  /** A page has at least one row, unless the content ends before it. */
  rows: Row[];
  /** The marks in these rows, in order. The page with the last row also has those at the content's end. */
  marks: Mark[];
  /** Whether no row comes after these, as the file is now. */
  last: boolean;
}
