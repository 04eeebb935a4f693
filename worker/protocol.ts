/**
 * Everything that the extension host and the worker say to each other.
 *
 * The worker holds only caches. Each request names its file in full, so any read can be sent again to a new
 * worker. Members count from 1; byte offsets, rows and document positions count from 0.
 */
import type { Format, FormatKind } from '../src/base/format';
import type { ReaderOptions } from '../src/base/options';
import type { MemberStatus, Problem } from '../src/base/problem';
import type { Report } from '../src/core/decode/report';
import type { Field } from '../src/core/format/fields';
import type { Abilities } from '../src/formats/abilities';
import type { ArchiveFacts, ArchiveRequests } from './archive-protocol';
import type { RowRange, ViewerRequests } from './viewer-protocol';
import type { AroundWriteRequests, WriteRequests } from './write-protocol';

export { isContainerKind, maxLayers } from '../src/base/format';
export { temporaryName } from '../src/platform/output/temporary-name';
export { parseMemberChoice } from '../src/base/member-choice';
export { counted, formatSize, grouped } from '../src/base/display';
export { pageSize } from '../src/operations/view/rows';

export type * from './archive-protocol';
export type * from './viewer-protocol';
export type * from './write-protocol';
export type { Abilities, Field, Format, MemberStatus, Problem, ReaderOptions, Report };

/** A compressed file, on a disk or not. */
export interface FileRef {
  /** Its identity, and what the worker gives to `fetch` when there is no `path`. */
  uri: string;
  /** What to call it in messages. */
  name: string;
  /** Set for the `file:` scheme only. */
  path?: string;
  /** Something inside it, by its path in the tree, which may go on through containers. */
  entry?: string;
  /**
   * How many times to open the content as a file. With 1, it is the inner file of one that was gzipped twice, or the
   * container that an entry is. With none, an entry's content is its own bytes.
   */
  layers?: number;
  hints?: Hints;
}

/** What the user has said about how to read a file. */
export interface Hints extends Pick<ReaderOptions, 'raw' | 'password' | 'nameEncoding'> {
  dictionaryPath?: string;
  /** Grows with each change. */
  revision: number;
}

/** The content of one member, or of all members joined. */
export interface ContentRef {
  file: FileRef;
  member?: number;
  /** In place of a member: some rows of the joined content, decoded and given as UTF-8. */
  excerpt?: RowRange & { encoding?: string };
}

/** What the first few kilobytes tell, without a scan. */
export interface Description {
  format: Format;
  abilities: Abilities;
  /** Why it cannot be read, when it is in no format that can. */
  refusal?: string;
  compressedSize: number;
  /** Changes whenever the file does. */
  version: string;
  /** Give it as `since` to learn how the file has changed. */
  stamp: string;
  /** After `grew`, all content that was there is as it was. */
  change?: 'none' | 'grew' | 'cut' | 'replaced';
  /** What the decoded content looks like. Empty content is `text`, other binary content `unknown`. */
  contentFormat: Format;
  contentKind: FormatKind;
  /** The name stored in the first member. */
  storedName: string | null;
  /** Whether the first member is a BGZF block. */
  bgzf?: boolean;
  /** For a zip, a tar or a compressed tar. */
  archive?: ArchiveFacts;
  /** The paths of the entries that lead here and are containers, from the outside in. */
  trail: string[];
  /** Whether the content lies too deep to be opened as a file. */
  isAtLimit?: boolean;
}

/** What the scan knows so far. */
export interface Summary {
  done: boolean;
  compressedSize: number;
  /** How much of the compressed file has been scanned. */
  compressedOffset: number;
  /** Content bytes so far. */
  size: number;
  /** Members that have been read to their end. */
  memberCount: number;
  errorCount: number;
  warningCount: number;
  uncheckedCount: number;
  /** The length of the run of zeros after the last member, which is no problem. */
  padding: number;
  /** Whether the first member is a BGZF block. */
  bgzf: boolean;
}

export interface MemberRow {
  number: number;
  name: string | null;
  /** Seconds since 1970, or null when not set. */
  mtime: number | null;
  offset: number;
  compressedSize: number;
  contentOffset: number;
  size: number;
  status: MemberStatus;
  /** In a format whose members have no names, what it is: "frame", "skippable frame", "zlib stream". */
  kind?: string;
}

export interface MemberDetail extends MemberRow {
  /** "Gzip member", "Zip entry". */
  title: string;
  /** An entry of an archive stands in as the only member of its content. */
  isEntry: boolean;
  fields: Field[];
  problems: Problem[];
}

/** Where members and problems fall in a text document, with lines and characters counted as VS Code does. */
export interface DocumentLayout {
  /** The number of the member that index 0 of the two arrays describes. */
  firstMember: number;
  lines: Uint32Array;
  characters: Uint32Array;
  problems: { problem: Problem; line: number; character: number }[];
}

export interface Progress {
  done: number;
  total: number;
}

/** Each request's parameters, its result, and what it reports while it runs. */
export interface Requests extends ArchiveRequests, ViewerRequests, WriteRequests, AroundWriteRequests {
  describe: { params: { file: FileRef; since?: string }; result: Description; progress: never };

  /** Runs the one pass to its end, or joins it. Reports at once, then about ten times a second. */
  scan: { params: { file: FileRef }; result: Summary; progress: Summary };

  /** The problems found so far, from index `start`. */
  problems: { params: { file: FileRef; start: number; count: number }; result: Problem[]; progress: never };

  /**
   * A page of the members found so far; `total` counts the rows that pass the filter. A filter matches a
   * member's number exactly, or part of its name, comment or status, ignoring case.
   */
  members: {
    params: { file: FileRef; start: number; count: number; filter?: string };
    result: { rows: MemberRow[]; total: number };
    progress: never;
  };

  /** Waits until the scan has passed the member's end. */
  member: { params: { file: FileRef; member: number }; result: MemberDetail; progress: never };

  /** The size of the content, or null as soon as it is known to be above `limit`. */
  measure: { params: ContentRef & { limit: number }; result: number | null; progress: never };

  /** Every byte that decodes, damaged or not. Fails with `too-large` above `limit`. */
  read: { params: ContentRef & { limit: number }; result: Uint8Array; progress: never };

  /** `encoding` is a VS Code encoding id such as `utf8`, `utf16le` or `windows1252`. */
  layout: { params: ContentRef & { encoding: string }; result: DocumentLayout; progress: never };

  /** Decodes every byte again, whatever is cached. A file that cannot be read has an `unknown-format` problem. */
  verify: { params: { file: FileRef }; result: Report; progress: Progress };

  /** Removes every saved seek index, and gives how many bytes that freed. */
  clearCache: { params: null; result: number; progress: never };

  /** Forgets a file, with all its layers, and closes its handle. A later request opens it again. */
  close: { params: { uri: string }; result: null; progress: never };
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
