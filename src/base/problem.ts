/** The seek index stores a kind as its position in this list, so a new one must go last. */
export const problemKinds = [
  'truncated',
  'missing-trailer',
  'crc-mismatch',
  'length-mismatch',
  'header-crc',
  'bad-header',
  'bad-data',
  'unknown-format',
  'trailing-bytes',
  'stray-bytes',
  'missing-bgzf-eof',
  'needs-dictionary',
  'window-too-large',
  'needs-password',
  'wrong-password',
  'unsupported-method',
  'overlap',
  'unsafe-entry',
  'too-large',
  'not-written',
  'renamed-entry',
  'wrong-field',
  'not-searched',
  'not-checked',
  'unreadable',
  'missing-file',
  'no-timestamps',
  'ambiguous-dates',
  'uncertain-times',
] as const;

/** What can be wrong with a compressed file. */
export type ProblemKind = (typeof problemKinds)[number];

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
  /** The path of the entry that it is in, for a zip or a tar. */
  entry?: string;
  /** One sentence. It may quote a stored name, with control characters made visible. */
  message: string;
  /** For a mismatch, the value that the file states. */
  expected?: number;
  /** For a mismatch, the value that was computed. */
  actual?: number;
}

/** `ok`, or the kind of a member's first error. */
export type MemberStatus = 'ok' | ProblemKind;
