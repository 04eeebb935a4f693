/** The requests of the viewer and of search. They are a part of `protocol.ts`, and are imported from there. */
import type { Problem } from '../src/base/problem';
import type { Query } from '../src/operations/search/query';
import type { Mark, Page, Row } from '../src/operations/view/rows';
import type { FileRef, Progress } from './protocol';

export type { Mark, Page, Query, Row };

/** A file's joined content, read in one way. */
export interface View {
  file: FileRef;
  /** A VS Code encoding id, in place of the one that is detected. */
  encoding?: string;
}

/** The rows that start within some bytes of the content. */
export interface RowRange {
  offset: number;
  length: number;
}

/** How far a search has come. */
export interface Findings {
  done: boolean;
  /** How much of the content has been searched. */
  contentOffset: number;
  matchCount: number;
  lineCount: number;
  /** How many of them can be shown and stepped through: the first two million matches, and their lines. */
  keptMatches: number;
  keptLines: number;
  /** For the scrollbar: the content offsets of at most 1,000 matches, spread over all that were found. */
  marks: number[];
}

export interface FoundMatch {
  /** Counts from 0. */
  index: number;
  offset: number;
  /** The index of its line among the matching lines, as `filtered` counts them. */
  lineIndex: number;
}

export interface FileMatch {
  line: number;
  /** In the joined content. */
  offset: number;
  /** In characters: where it starts in its line, and how long it is. */
  column: number;
  length: number;
  /** A part of the line, in which the match starts at `previewColumn`. */
  preview: string;
  previewColumn: number;
}

export interface FileMatches extends Pick<FileRef, 'entry'> {
  layers: number;
  matches: FileMatch[];
  /** Whether the search stopped at `limit`. */
  limited: boolean;
  /** The first error that was met. All that decodes has been searched. */
  damage: Problem | undefined;
  /** What the search could not look inside: how many such things there are, and the messages of the first 100. */
  unsearched?: { count: number; messages: string[] };
  encoding: string;
}

export interface ViewerRequests {
  /**
   * The encoding is that of the content's start. A CR as the line end may yet give way to an LF that the scan finds.
   * Fails for an encoding that cannot be read.
   */
  textForm: { params: View; result: { encoding: string; binary: boolean; lineEnd: string }; progress: never };

  /**
   * Waits for the scan only as far as the page. With a query, rows carry the matches that `find` has found so
   * far, so ask again once `Findings.contentOffset` has passed them.
   */
  page: { params: View & { index: number; hex?: boolean; query?: Query }; result: Page; progress: never };

  /** Where a line starts; for a line past the end, the last line. Waits for the scan as far as that. */
  locate: { params: View & { line: number }; result: { line: number; offset: number }; progress: never };

  /**
   * Rows as one text, with LF between lines. It starts at `startColumn` of the first row and ends at `endColumn`
   * of the last, or without one, after its line end. With `filter`, only the rows of `filtered` count. Fails with
   * `too-large` above `limit` characters.
   */
  text: {
    params: View &
      RowRange & { startColumn?: number; endColumn?: number; hex?: boolean; filter?: Query; limit: number };
    result: string;
    progress: never;
  };

  /**
   * Searches to the end, going on from where the same query last stopped, also after the file has grown.
   * Cancelling it stops the search, even in a pattern that backtracks for ever. An invalid pattern fails at once.
   */
  find: { params: View & { query: Query }; result: Findings; progress: Findings };

  /**
   * The first match at or after `offset`, or the last one before it, wrapping round at the ends. Searches as far
   * as that takes. Null when there is none.
   */
  nearestMatch: {
    params: View & { query: Query; offset: number; backwards?: boolean };
    result: FoundMatch | null;
    progress: never;
  };

  /** Matching lines found so far, from index `start`. A long line gives the piece with its first match. */
  filtered: { params: View & { query: Query; start: number; count: number }; result: Row[]; progress: never };

  /** One file's part of a search across files. It keeps nothing open, and takes a plain file as it is. */
  search: {
    /** `within` narrows it to an entry or a folder of the archive. */
    params: { file: FileRef; query: Query; limit: number; within?: string };
    result: FileMatches[];
    progress: Progress;
  };
}
