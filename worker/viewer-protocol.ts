/** The requests of the viewer and of search. They are a part of `protocol.ts`, and are imported from there. */
import type { FileMatch, FileMatches } from '../src/operations/search/file-matches';
import type { Query } from '../src/operations/search/query';
import type { RowRange, TextRequest } from '../src/operations/view/excerpt';
import type { Findings, FoundMatch } from '../src/operations/view/finding';
import type { Mark, Page, Row } from '../src/operations/view/rows';
import type { FileRef, Progress } from './file-ref';

export type { FileMatch, FileMatches, Findings, FoundMatch, Mark, Page, Query, Row, RowRange };

/** A file's joined content, read in one way. */
export interface View {
  file: FileRef;
  /** A VS Code encoding id, in place of the one that is detected. */
  encoding?: string;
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
    params: View & TextRequest;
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
