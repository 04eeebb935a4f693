import type { MemberStatus } from '../../worker/protocol';

/** Each status in a few words. */
export const statusLabels: Record<MemberStatus, string> = {
  ok: 'OK',
  truncated: 'Truncated',
  'missing-trailer': 'Missing trailer',
  'crc-mismatch': 'Checksum mismatch',
  'length-mismatch': 'Length mismatch',
  'header-crc': 'Header CRC mismatch',
  'bad-header': 'Bad header',
  'bad-data': 'Bad data',
  'unknown-format': 'Unknown format',
  'trailing-bytes': 'Trailing bytes',
  'stray-bytes': 'Stray bytes',
  'missing-bgzf-eof': 'Missing BGZF end block',
  'needs-dictionary': 'Needs a dictionary',
  'window-too-large': 'Window too large',
  'needs-password': 'Needs a password',
  'wrong-password': 'Wrong password',
  'unsupported-method': 'Unsupported method',
  overlap: 'Overlap',
  'unsafe-entry': 'Unsafe entry',
  'not-written': 'Not written',
  'renamed-entry': 'Renamed',
  'wrong-field': 'Wrong field',
  'not-searched': 'Not searched',
  'too-large': 'Past a limit',
};
