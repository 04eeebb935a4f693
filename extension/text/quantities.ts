const units = ['KiB', 'MiB', 'GiB', 'TiB', 'PiB'];

export function formatNumber(value: number): string {
  return value.toLocaleString('en-US');
}

/** "1 member", "1,024 members". */
export function formatCount(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** "14 B", "1.5 KiB", "48 MiB". */
export function formatSize(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  let value = bytes / 1024;
  let unit = 0;
  for (; value >= 1023.5 && unit < units.length - 1; unit++) value /= 1024;
  return `${Number(value.toFixed(value < 100 ? 1 : 0))} ${units[unit]}`;
}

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
