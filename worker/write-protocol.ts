/** The requests that write. They are never sent twice. */
import type { MemberChoice } from '../src/base/member-choice';
import type { CompressChoice } from '../src/formats/abilities';
import type { NameVerdict } from '../src/open/suffixes';
import type { SaveRequest } from '../src/operations/view/save-lines';
import type { AppendPlan } from '../src/operations/write/append';
import type {
  EditPlan,
  EditQuestion,
  MemberEdit,
  MemberState,
  SavedMember,
} from '../src/operations/write/edit-member';
import type { Reading } from '../src/operations/write/edited-text';
import type { ZipChange } from './archive-protocol';
import type { Call, FileRef, Progress } from './file-ref';

export type { Reading, CompressChoice, EditPlan, MemberChoice, MemberState };

/** Where a write goes. This is all that is needed to clean up after it if its worker dies. */
export interface Destination {
  /** A file, which is replaced, or for `extract` a folder. */
  target: string;
  /** The name of the temporary file or folder. */
  temporary: string;
  /** Set to append to the target in place. */
  appendPlan?: AppendPlan;
}

/** What a write tells the user. */
export interface Written {
  /** The text that follows "Wrote x.gz: " in the message. */
  summary: string;
  /** One sentence for each thing that was left out or is damaged. */
  warnings: string[];
  /** Further lines for the report. */
  details?: string[];
}

type Write<Params> = Call<Params & Destination, Written, Progress>;

export interface WriteRequests {
  compress: Write<{ inputs: FileRef[] } & Partial<Pick<CompressChoice, 'format' | 'archive' | 'level'>>>;
  concatenate: Write<{ inputs: FileRef[]; single?: boolean }>;
  /** Fails with `exists` unless `force` is set. `only` is a path in the tree of the archive. */
  extract: Write<{ file: FileRef; members?: MemberChoice; only?: string; force?: boolean }>;
  saveEntry: Write<{ file: FileRef }>;
  /** Fails with `changed` unless the zip is in the version that is `expected`. */
  changeZip: Write<{ file: FileRef; change: ZipChange; expected?: string }> & {
    result: { before: string; after: string };
  };
  /** Compresses one member again. Fails with `changed` unless the file is as the edit's basis says. */
  saveEdit: Call<{ file: FileRef } & Omit<MemberEdit, 'name'> & Destination, Written & SavedMember, Progress>;
  saveContent: Write<{ file: FileRef; members?: MemberChoice }>;
  /** Writes the lines that pass some filters, compressed if the target's suffix says so. */
  saveLines: Write<{ file: FileRef; encoding?: string } & Omit<SaveRequest, 'target'>>;
  saveMembers: Write<{ file: FileRef; members: MemberChoice }>;
  recover: Write<{ file: FileRef }>;
}

/** The requests that prepare a write or clean up after one. Sending them twice does no harm. */
export interface AroundWriteRequests {
  /** Returns the formats that the Compress command offers. */
  compressChoices: Call<null, CompressChoice[]>;
  /** Whether the name of a target fits the format that was chosen. */
  judgeName: Call<{ name: string; format: CompressChoice['format'] }, NameVerdict>;
  /** Checks that a file can be appended to. Fails with `damaged` if it needs recovering. */
  planAppend: Call<{ path: string }, AppendPlan, Progress>;
  /** Checks that a member can be edited. Fails with the reason if it cannot. */
  planEdit: Call<{ file: FileRef } & Omit<EditQuestion, 'name'>, EditPlan, Progress>;
  /** Undoes what a write had done when its worker died. */
  cleanUp: Call<Destination & { isFolder: boolean }, null>;
}
