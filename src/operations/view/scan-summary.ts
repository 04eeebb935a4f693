import { isWarc } from '../../content/warc/member-records';
import type { Report } from '../../core/decode/report';
import type { MemberFile } from '../../core/read/member-file';
import { sleep } from '../../platform/timers';

/** With more of the file than this to go, a scan rests after its first bytes, so that the first rows are drawn sooner. */
const longScanSize = 64 * 1024 * 1024;
const headSize = 1024 * 1024;
const headStartMilliseconds = 300;

export type Counts = Pick<Report, 'memberCount' | 'errorCount' | 'warningCount' | 'uncheckedCount'>;

/** What the scan knows so far. It counts a member once it has read it to its end. */
export interface Summary extends Counts, Pick<Report, 'compressedSize' | 'size' | 'padding'> {
  done: boolean;
  /** How much of the compressed file has been scanned. */
  compressedOffset: number;
  /** Whether the first member is a BGZF block. */
  bgzf: boolean;
  /** Whether the members are expected to be WARC records. */
  warc: boolean;
}

/** Runs or joins the scan. `onStep` is called at once and at each step, with a getter for the summary. */
export async function scanToEnd(
  file: MemberFile,
  signal: AbortSignal,
  onStep: (summary: () => Summary) => void,
): Promise<Summary> {
  const { scan } = file;
  const bgzf = Boolean((await file.stream.firstHeader())?.bgzfBlockSize);
  const warc = !bgzf && (await isWarc(file.stream, { signal }));
  const summary = (): Summary => {
    const { done, compressedOffset, report } = scan;
    const { compressedSize, size, padding } = report;
    return { done, compressedSize, compressedOffset, size, ...countsOf(report), padding, bgzf, warc };
  };
  const isLong = (): boolean => file.source.size - scan.compressedOffset > longScanSize;
  if (isLong())
    await scan.until(() => Math.max(scan.report.size, scan.compressedOffset) >= headSize, { signal });
  onStep(summary);
  if (isLong()) await sleep(headStartMilliseconds, undefined, { signal });
  await scan.finish({ signal, onProgress: () => onStep(summary) });
  return summary();
}

export function countsOf({ memberCount, errorCount, warningCount, uncheckedCount }: Counts): Counts {
  return { memberCount, errorCount, warningCount, uncheckedCount };
}
