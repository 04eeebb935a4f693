/** Content as a viewer shows it. A position is a byte offset in the content, so it needs no count of rows. */
import type { Problem } from '../../base/problem';

/** Page n holds the rows that start in the n-th 16 KiB of the content. */
export const pageSize = 16 * 1024;

/** A line, a piece of a long line (8 KiB at most), or in hex, 16 bytes. */
export interface Row {
  offset: number;
  /** In bytes, with the line end. The next row starts right after. */
  length: number;
  /** Counts from 1. In hex, the line in which the row starts. */
  line: number;
  /** Decoded, without its line end; control characters and ANSI codes are as stored. In hex, a character a byte. */
  text: string;
  /** Whether it goes on with the line of the row before. */
  continued: boolean;
  /** The member in which it starts. */
  member: number;
  /** Only where it is in another encoding than the start of the content. */
  encoding?: string;
  /** The matches in it, when a query was given. `start` and `end` are indexes in `text`; `index` counts from 0. */
  matches?: { index: number; start: number; end: number }[];
}

/** Something that happens at a content offset. Of members that start at one offset, only the last is marked. */
export type Mark = { offset: number } & ({ member: number } | { problem: Problem });

export interface Page {
  /** There is at least one, unless the content ends first. */
  rows: Row[];
  /** In order: those that fall in these rows, and in the page with the last row, those at the content's end. */
  marks: Mark[];
  /** Whether no row comes after these, as the file is now. */
  last: boolean;
}
