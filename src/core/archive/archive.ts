import type { ByteSource } from '../../base/bytes/byte-source';
import type { EntryFacts } from '../../base/entry';
import type { Format } from '../../base/format';
import type { TaskOptions } from '../../base/options';
import type { Problem } from '../../base/problem';
import type { MemberFile } from '../read/member-file';

/** A set of named entries: all that the editor, the commands and the CLI know of an archive. */
export interface Archive<Entry extends EntryFacts = EntryFacts> {
  readonly format: Format;
  /** The entries that have been found so far, in the archive's order. */
  readonly entries: readonly Entry[];
  /** What is wrong with the listing itself. Damage in an entry's content is met when that is read. */
  readonly problems: readonly Problem[];
  readonly comment: string | null;
  /** The code page of the names that are not Unicode, if there are any. */
  readonly nameEncoding?: string;
  /** True without a directory, as in a tar. On extraction, a later entry then replaces one of its name. */
  readonly isSequential?: boolean;
  readonly done: boolean;
  /** Looks for more entries until the condition holds or all are found. */
  until(condition: () => boolean, options?: TaskOptions): Promise<void>;
  /** An entry's bytes as a file of one member. Reading it reports the entry's problems. */
  content(entry: Entry): MemberFile;
  /** All the content of a small file, in one go. It is undefined if that cannot be had, or not without a problem. */
  smallContent?(entry: Entry): Promise<Buffer | undefined>;
  /** An entry's bytes without any checks, for opening a container inside it. */
  source(entry: Entry, content: MemberFile): ByteSource;
}
