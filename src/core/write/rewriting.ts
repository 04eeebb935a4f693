/** What a format supplies so that one member can be compressed again with other content. */
import type { Header } from '../../base/header';
import type { MemberFacts } from '../decode/step';
import type { MemberFile } from '../read/member-file';

/** A refusal is a clause that follows "It cannot be edited: ". */
export interface Rewriting {
  /** Why no member of a file may change its size, as far as the file's two ends tell. */
  refuseFile?: (file: MemberFile) => Promise<string | undefined>;
  /** Why this member may not change its size. */
  refuseMember?: (member: StoredMember) => Promise<string | undefined>;
  /** Gives exactly one whole member, as like the old one as its header allows. */
  rewrite: (old: StoredMember, content: Uint8Array) => Promise<Uint8Array>;
}

/** A member of a healthy file that has been scanned to its end. */
export interface StoredMember {
  file: MemberFile;
  facts: MemberFacts;
  header: Header;
}
