import { counted as formatCount } from '../../worker/protocol';

export { counted as formatCount, formatSize, grouped as formatNumber } from '../../worker/protocol';

/** A header's time, in seconds since 1970. UTC, so that it reads the same on both ends of a remote session. */
export function formatTime(seconds: number): string {
  return `${new Date(seconds * 1000).toISOString().slice(0, 19).replace('T', ' ')} UTC`;
}

/** "2 errors, 1 warning", or nothing when there are neither. */
export function formatFaults(counts: { errorCount: number; warningCount: number }): string {
  return [
    ...(counts.errorCount > 0 ? [formatCount(counts.errorCount, 'error')] : []),
    ...(counts.warningCount > 0 ? [formatCount(counts.warningCount, 'warning')] : []),
  ].join(', ');
}
