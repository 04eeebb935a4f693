import type { Summary } from '../../../worker/protocol';
import type { Extent } from '../viewer/model/sources';

/** How much content there is. While the scan runs, the rest of the file is taken to compress as well as its start. */
export function extentOf({ version }: { version: string }, summary: Summary | undefined): Extent {
  if (!summary) return { size: 0, estimate: 0, done: false, isDamaged: false, version };
  const { size, done, compressedSize, compressedOffset } = summary;
  const estimate = done ? size : Math.round((size * compressedSize) / Math.max(compressedOffset, 1));
  return { size, estimate: Math.max(estimate, size), done, isDamaged: summary.errorCount > 0, version };
}

/** How far a pass that is still running has come. It is never 100, since the size may be an estimate. */
export function percentRead({ estimate }: Extent, contentOffset: number): number {
  return Math.min(Math.floor((100 * contentOffset) / Math.max(estimate, 1)), 99);
}
