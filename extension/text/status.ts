import type { MemberStatus } from '../../worker/protocol';

/** Each status in a few words. */
export const statusLabels: Record<MemberStatus, string> = {
  ok: 'OK',
  truncated: 'Truncated',
  'missing-trailer': 'Missing trailer',
  'crc-mismatch': 'CRC-32 mismatch',
  'length-mismatch': 'Length mismatch',
  'header-crc': 'Header CRC mismatch',
  'bad-header': 'Bad header',
  'bad-data': 'Bad data',
  'unknown-format': 'Not gzip',
  'trailing-bytes': 'Trailing bytes',
  'stray-bytes': 'Stray bytes',
  'missing-bgzf-eof': 'Missing BGZF end block',
};
