import type { ByteSource } from '../../base/bytes/byte-source';
import type { EntryFacts } from '../../base/entry';
import type { Format } from '../../base/format';
import type { TaskOptions } from '../../base/options';
import type { Problem } from '../../base/problem';
import type { MemberFile } from '../read/member-file';

/** A set of named entries: all that the editor, the commands and the CLI know of a zip or a tar. */
export interface Archive<Entry extends EntryFacts = EntryFacts> {
  readonly format: Format;
  /** Those that have been found so far, in the archive's order. */
  readonly entries: readonly Entry[];
  /** What is wrong with the listing itself. Damage in an entry's content is met when that is read. */
  readonly problems: readonly Problem[];
  readonly comment: string | null;
  /** The code page of a zip's names that are not Unicode, if it has any. */
  readonly nameEncoding?: string;
  /** Whether it has no directory, as in a tar. A later entry of a name then replaces the earlier when it is extracted. */
  readonly isSequential?: boolean;
  readonly done: boolean;
  /** Looks for more entries until the condition holds or all are found. */
  until(condition: () => boolean, options?: TaskOptions): Promise<void>;
  /** An entry's bytes as a file of one member. Reading it reports the entry's problems. */
  content(entry: Entry): MemberFile;
  /** The same bytes unchecked, for opening a container inside. */
  source(entry: Entry, content: MemberFile): ByteSource;
}
