/** The requests about zips and tars. They are a part of `protocol.ts`, and are imported from there. */
import type { EntryFacts, EntryType } from '../src/base/entry';
import type { Format, FormatKind } from '../src/base/format';
import type { Problem } from '../src/base/problem';
import type { Field } from '../src/core/format/fields';
import type { FileRef, Progress } from './protocol';

export type { EntryType };

export interface ArchiveFacts {
  format: Format;
  compressesEntries: boolean;
  comment: string | null;
  /** The code page of a zip's names that are not Unicode, if it has any. */
  nameEncoding?: string;
  /** A zip on a disk, with a whole listing, that is inside nothing else. */
  isEditable: boolean;
}

/** What has been listed so far. */
export interface ListingSummary {
  done: boolean;
  /** From 0 to 1. */
  fraction: number;
  entryCount: number;
  fileCount: number;
  size: number;
  /** Of the compression around a tar. */
  memberCount: number;
  errorCount: number;
  warningCount: number;
  uncheckedCount: number;
}

export interface EntryRow extends Omit<EntryFacts, 'mode'> {
  /** In the tree of its archive, where no two are the same. */
  path: string;
  /** With a filter, its whole path. */
  name: string;
  depth: number;
  isOpen: boolean;
}

/** The rows that are in a tree. */
export interface TreeChoice {
  /** Folders that the user has opened or closed. */
  toggled: [path: string, isOpen: boolean][];
  /** Words that must all be in an entry's path or comment, in any case. The rows are then a flat list. */
  filter?: string;
}

export interface EntryStat {
  type: EntryType;
  size: number;
  isEditable: boolean;
  /** Of the outermost file. */
  version: string;
}

export interface EntryDetail extends EntryStat {
  fields: Field[];
  isEncrypted: boolean;
  /** The paths of the containers that it is in, from the outside in. */
  trail: string[];
  /** Absent for a folder, and with a refusal. */
  contentFormat?: Format;
  contentKind?: FormatKind;
  /** Why none of its content can be read. */
  refusal?: Problem;
}

/** Paths are those of the tree. */
export type ZipChange =
  | { kind: 'write'; entry: string; content: Uint8Array; create: boolean; overwrite: boolean }
  | { kind: 'add'; folder: string; inputs: FileRef[]; replace: boolean }
  | { kind: 'replace'; entry: string; input: FileRef }
  | { kind: 'rename'; entry: string; to: string; replace: boolean }
  | { kind: 'remove' | 'mkdir'; entry: string };

interface Read<Params, Result, Reported = never> {
  params: Params & { file: FileRef };
  result: Result;
  progress: Reported;
}

export interface ArchiveRequests {
  /** Lists the archive to its end. Reports at once, then about ten times a second. */
  list: Read<unknown, ListingSummary, ListingSummary>;
  /** What is wrong with the listing, and with the compression around it. */
  listingProblems: Read<{ start: number; count: number }, Problem[]>;
  /** A page of the rows found so far. */
  entries: Read<TreeChoice & { start: number; count: number }, { rows: EntryRow[]; total: number }>;
  /** The index of a path among those rows, or -1. */
  entryIndex: Read<TreeChoice & { path: string }, number>;
  /** Of `file.entry`, without reading its content. An empty path is the root. */
  stat: Read<unknown, EntryStat>;
  entry: Read<unknown, EntryDetail>;
  children: Read<unknown, [name: string, type: EntryType][]>;
  /** Fails with `password` for a zip with encrypted entries, unless the password in the hints opens them. */
  checkPassword: Read<unknown, null, Progress>;
}
