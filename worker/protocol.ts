/**
 * Everything that the extension host and the worker say to each other.
 *
 * The worker holds only caches. Each request names its file in full, so any read can be sent again to a new
 * worker. Members count from 1; byte offsets, rows and document positions count from 0.
 */
import type { ReaderOptions } from '../src/base/options';
import type { MemberStatus, Problem } from '../src/base/problem';
import type { Report } from '../src/core/decode/report';
import type { Field } from '../src/core/format/fields';
import type { Description } from '../src/operations/view/describe';
import type { DocumentPart } from '../src/operations/view/document';
import type { DocumentLayout } from '../src/operations/view/document-layout';
import type { JsonVerdict } from '../src/operations/view/formatted-json';
import type { MemberDetail, MemberRow } from '../src/operations/view/member-rows';
import type { BodyFacts } from '../src/operations/view/response-body';
import type { Summary } from '../src/operations/view/scan-summary';
import type { ArchiveRequests } from './archive-protocol';
import type { CompareRequests } from './compare-protocol';
import type { Call, FileRef, Progress } from './file-ref';
import type { LogRequests } from './log-protocol';
import type { TableRequests } from './table-protocol';
import type { ViewerRequests } from './viewer-protocol';
import type { AroundWriteRequests, WriteRequests } from './write-protocol';

export { isContainerKind, maxLayers } from '../src/base/format';
export { temporaryName } from '../src/platform/output/temporary-name';
export { parseMemberChoice } from '../src/base/member-choice';
export { counted, formatSize, grouped } from '../src/base/display';
export { findLevel, levels } from '../src/content/log/levels';
export { formatClock } from '../src/content/log/moment';
export { delimiters } from '../src/content/table/dialect';
export { maxCellLength, maxColumns } from '../src/content/table/table';
export { comparisons, forSpreadsheet, numberIn } from '../src/content/table/values';
export { TimePattern } from '../src/content/log/time-pattern';
export { parseBound } from '../src/content/log/time-range';
export { recordLabel } from '../src/content/warc/record';
export { filterKey, isFilter, textFilter } from '../src/operations/search/filter';
export { allRows, keysPerLine, pageSize } from '../src/operations/view/rows';

export type * from './archive-protocol';
export type * from './compare-protocol';
export type { FileRef, Hints, Progress } from './file-ref';
export type * from './log-protocol';
export type * from './table-protocol';
export type * from './viewer-protocol';
export type * from './write-protocol';
export type { Field, MemberStatus, Problem, ReaderOptions, Report };
export type { BodyFacts, Description, DocumentLayout, MemberDetail, MemberRow, Summary };

/** The content of one member, or of all members joined. */
export interface ContentRef extends DocumentPart {
  file: FileRef;
}

export interface Requests
  extends
    ArchiveRequests,
    CompareRequests,
    LogRequests,
    TableRequests,
    ViewerRequests,
    WriteRequests,
    AroundWriteRequests {
  describe: Call<{ file: FileRef; since?: string }, Description>;

  /** Runs the file's scan to its end, or joins it. Reports at once, then about ten times a second. */
  scan: Call<{ file: FileRef }, Summary, Summary>;

  /** The problems found so far, from index `start`. */
  problems: Call<{ file: FileRef; start: number; count: number }, Problem[]>;

  /**
   * A page of the members found so far; `total` counts the rows that pass the filter. A filter matches a
   * member's number exactly, or part of its name, comment or status, ignoring case. It matches a WARC record if
   * each of its words is part of the record's type, HTTP status or URL.
   */
  members: Call<
    { file: FileRef; start: number; count: number; filter?: string },
    { rows: MemberRow[]; total: number }
  >;

  /** Returns a member's details, once the scan has passed its end. */
  member: Call<{ file: FileRef; member: number }, MemberDetail>;

  /** The size of the content, or null as soon as it is known to be above `limit`. */
  measure: Call<ContentRef & { limit: number }, number | null>;

  /** Every byte that decodes, damaged or not. Fails with `too-large` above `limit`. */
  read: Call<ContentRef & { limit: number }, Uint8Array>;

  /** Says what the decoded body of a WARC member is. Fails with `too-large` above `limit`. */
  body: Call<{ file: FileRef; member: number; limit: number }, BodyFacts>;

  /** Says whether the content is JSON. Fails with `too-large` if it is too large to format. */
  judgeJson: Call<ContentRef, JsonVerdict>;

  /** Locates members and problems in a document. `encoding` is a VS Code id such as `utf8` or `utf16le`. */
  layout: Call<ContentRef & { encoding: string }, DocumentLayout>;

  /** Decodes every byte again, whatever is cached. A file that cannot be read has an `unknown-format` problem. */
  verify: Call<{ file: FileRef }, Report, Progress>;

  /** Removes every saved seek index, and gives how many bytes that freed. */
  clearCache: Call<null, number>;

  /** Forgets a file, with all its layers, and closes its handle. A later request opens it again. */
  close: Call<{ uri: string }, null>;
}

export type Method = keyof Requests;
export type Params<M extends Method> = Requests[M]['params'];
export type Result<M extends Method> = Requests[M]['result'];
export type ProgressOf<M extends Method> = Requests[M]['progress'];

/** What travels as a request's one argument. Progress goes to `$/progress` under the token. */
export interface Envelope<M extends Method> {
  params: Params<M>;
  /** The user's settings, which come with each request so that a new worker needs no setting up. */
  options: ReaderOptions;
  progressToken?: number;
}

/** The worker's one request to the host: the bytes of a file that has no `path`. */
export const fetchMethod = 'fetch';

/** Why a request failed. It travels as the `data` of the error, whose message is one plain sentence. */
export type FailureKind =
  | 'not-found'
  | 'too-large'
  | 'exists'
  | 'damaged'
  | 'password'
  | 'changed'
  | 'cancelled'
  | 'crashed'
  | 'failed';
