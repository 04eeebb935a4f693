/** The requests about archives. They are a part of `protocol.ts`, and are imported from there. */
import type { EntryType } from '../src/base/entry';
import type { Problem } from '../src/base/problem';
import type { Colours } from '../src/operations/view/colours';
import type { EntryDetail, EntryStat } from '../src/operations/view/entry-detail';
import type { EntryRow, TreeChoice } from '../src/operations/view/entry-rows';
import type { ArchiveFacts, ListingSummary } from '../src/operations/view/listing';
import type { Change } from '../src/operations/zip/change';
import type { Call, FileRef, Progress } from './file-ref';

export type { ArchiveFacts, Colours, EntryRow, EntryType, ListingSummary, TreeChoice };

export type ZipChange = Change<FileRef>;

interface Versioned {
  /** The version of the outermost file. */
  version: string;
}

type Read<Params, Result, Reported = never> = Call<Params & { file: FileRef }, Result, Reported>;

export interface ArchiveRequests {
  /** Lists the archive to its end. Reports at once, then about ten times a second. */
  list: Read<unknown, ListingSummary, ListingSummary>;
  /** Returns the problems of the listing, and of the compression around it. */
  listingProblems: Read<{ start: number; count: number }, Problem[]>;
  /** Returns a page of the rows found so far. */
  entries: Read<TreeChoice & { start: number; count: number }, { rows: EntryRow[]; total: number }>;
  /** Returns the index of a path among the rows of `entries`, or -1. */
  entryIndex: Read<TreeChoice & { path: string }, number>;
  /** Returns the type and size of `file.entry`, without reading its content. An empty path is the root. */
  stat: Read<unknown, EntryStat & Versioned>;
  entry: Read<unknown, EntryDetail & Versioned>;
  /** Returns the syntax colours of a source file that is called `name`. */
  colours: Read<{ name: string; encoding?: string }, Colours>;
  children: Read<unknown, [name: string, type: EntryType][]>;
  /** Fails with `password` for a zip with encrypted entries, unless the password in the hints opens them. */
  checkPassword: Read<unknown, null, Progress>;
  /** Returns the paths without those that are further parts of a file which another of them stands for. */
  oncePerWhole: Call<{ paths: string[] }, string[]>;
}
