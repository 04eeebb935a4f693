/** The requests of the viewer and of search. They are a part of `protocol.ts`, and are imported from there. */
import type { FileMatch, FileMatches } from '../src/operations/search/file-matches';
import type { Query } from '../src/operations/search/query';
import type { RowRange, TextRequest } from '../src/operations/view/excerpt';
import type { Findings, FoundMatch } from '../src/operations/view/finding';
import type { Mark, Page, Row } from '../src/operations/view/rows';
import type { Call, FileRef, Progress } from './file-ref';

export type { FileMatch, FileMatches, Findings, FoundMatch, Mark, Page, Query, Row, RowRange };

/** Names a file's joined content, read in one encoding. */
export interface View {
  file: FileRef;
  /** A VS Code encoding id, in place of the one that is detected. */
  encoding?: string;
}

export interface ViewerRequests {
  /**
   * Returns the form of the text, with the encoding that it starts in. A line end of CR may later change to
   * LF, if the scan finds one. Fails for an encoding that cannot be read.
   */
  textForm: Call<View, { encoding: string; binary: boolean; lineEnd: string }>;

  /**
   * Returns a page, waiting for the scan only as far as that. With a query, rows carry the matches that
   * `find` has found so far, so ask again once `Findings.contentOffset` has passed them.
   */
  page: Call<View & { index: number; hex?: boolean; query?: Query }, Page>;

  /** Finds where a line starts, or the last line if it is past the end. Waits for the scan as far as that. */
  locate: Call<View & { line: number }, { line: number; offset: number }>;

  /**
   * Rows as one text, with LF between lines. It starts at `startColumn` of the first row and ends at `endColumn`
   * of the last, or without one, after its line end. With `filter`, only the rows of `filtered` count. Fails with
   * `too-large` above `limit` characters.
   */
  text: Call<View & TextRequest, string>;

  /**
   * Searches to the end, going on from where the same query last stopped, also after the file has grown.
   * Cancelling it stops the search, even in a pattern that backtracks for ever. An invalid pattern fails at once.
   */
  find: Call<View & { query: Query }, Findings, Findings>;

  /**
   * The first match at or after `offset`, or the last one before it, wrapping round at the ends. Searches as far
   * as that takes. Null when there is none.
   */
  nearestMatch: Call<View & { query: Query; offset: number; backwards?: boolean }, FoundMatch | null>;

  /** Matching lines found so far, from index `start`. A long line gives the piece with its first match. */
  filtered: Call<View & { query: Query; start: number; count: number }, Row[]>;

  /**
   * Searches one file for a search across files. It keeps nothing open, and takes a plain file as it is.
   * `within` narrows the search to an entry or a folder of the archive.
   */
  search: Call<{ file: FileRef; query: Query; limit: number; within?: string }, FileMatches[], Progress>;
}
