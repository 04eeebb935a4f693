/** The requests of the viewer and of search. They are a part of `protocol.ts`, and are imported from there. */
import type { FileMatch, FileMatches } from '../src/operations/search/file-matches';
import type { Filter, LevelFilter, TextFilter, TimeFilter } from '../src/operations/search/filter';
import type { Query } from '../src/operations/search/query';
import type { ChoiceRequest, DocumentChoice } from '../src/operations/view/document-choice';
import type { RowRange, TextRequest } from '../src/operations/view/excerpt';
import type { FilteredPageRequest, KeptRow } from '../src/operations/view/filtering';
import type { Findings, FoundMatch, Sought } from '../src/operations/view/finding';
import type { Mark, Page, Row } from '../src/operations/view/rows';
import type { Call, FileRef, Progress } from './file-ref';

export type { FileMatch, FileMatches, Findings, FoundMatch, Mark, Page, Query, Row, RowRange };
export type { DocumentChoice, Filter, LevelFilter, Sought, TextFilter, TimeFilter };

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
   * of the last, or without one, after its line end. With `filters`, it filters as far as the range. Fails with
   * `too-large` above `limit` characters.
   */
  text: Call<View & TextRequest, string>;

  /**
   * Searches to the end, going on from where the same query last stopped, also after the file has grown.
   * Cancelling it stops the search, even in a pattern that backtracks for ever. An invalid pattern fails at once.
   */
  find: Call<View & Sought, Findings, Findings>;

  /**
   * The first match at or after `offset`, or the last one before it, wrapping round at the ends. Searches as far
   * as that takes. Null when there is none.
   */
  nearestMatch: Call<
    View & Sought & { query: Query; offset: number; backwards?: boolean },
    FoundMatch | null
  >;

  /** A page of the rows of the lines that pass some filters, as far as `find` has found those. */
  filtered: Call<View & FilteredPageRequest, { rows: KeptRow[]; last: boolean }>;

  /**
   * The key among those rows of the one that holds a content offset, else of the next one, else of the last. Filters as
   * far as that takes. Null when no line passes.
   */
  nearestKey: Call<View & { filters: Filter[]; offset: number }, number | null>;

  /** The best document for what the viewer shows, and where the viewer's selection falls in it. */
  chooseDocument: Call<View & ChoiceRequest, DocumentChoice>;

  /**
   * Searches one file for a search across files. It keeps nothing open, and takes a plain file as it is.
   * `within` narrows the search to an entry or a folder of the archive.
   */
  search: Call<{ file: FileRef; query: Query; limit: number; within?: string }, FileMatches[], Progress>;
}
