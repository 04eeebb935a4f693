/** What can be wrong with a compressed file. */
export type ProblemKind =
  | 'truncated'
  | 'missing-trailer'
  | 'crc-mismatch'
  | 'length-mismatch'
  | 'header-crc'
  | 'bad-header'
  | 'bad-data'
  | 'unknown-format'
  | 'trailing-bytes'
  | 'stray-bytes'
  | 'missing-bgzf-eof';

/** One fault in a file. An `error` means that content is missing or wrong; after a `warning` it is whole. */
export interface Problem {
  kind: ProblemKind;
  severity: 'error' | 'warning';
  /** Where the fault starts in the compressed file. */
  offset: number;
  /** How many bytes of the compressed file it covers. */
  length: number;
  /** Where the fault falls in the joined content. */
  contentOffset: number;
  /** The number of the member that it is in, or null when it lies outside every member. */
  member: number | null;
  /** One sentence. It may quote a stored name, with control characters made visible. */
  message: string;
  /** For a mismatch, the value that the file states. */
  expected?: number;
  /** For a mismatch, the value that was computed. */
  actual?: number;
}

/** `ok`, or the kind of a member's first error. */
export type MemberStatus = 'ok' | ProblemKind;
