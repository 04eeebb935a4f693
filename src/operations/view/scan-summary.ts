import type { MemberFile } from '../../core/read/member-file';

/** What the scan knows so far. */
export interface Summary {
  done: boolean;
  compressedSize: number;
  /** How much of the compressed file has been scanned. */
  compressedOffset: number;
  /** Content bytes so far. */
  size: number;
  /** Members that have been read to their end. */
  memberCount: number;
  errorCount: number;
  warningCount: number;
  uncheckedCount: number;
  /** The length of the run of zeros after the last member, which is no problem. */
  padding: number;
  /** Whether the first member is a BGZF block. */
  bgzf: boolean;
}

/** Runs the scan to its end, or joins it. `onStep` is called at once, and is given the means to ask how far it is. */
export async function scanToEnd(
  file: MemberFile,
  signal: AbortSignal,
  onStep: (summary: () => Summary) => void,
): Promise<Summary> {
  const { scan } = file;
  const bgzf = Boolean((await file.firstHeader())?.bgzfBlockSize);
  const summary = (): Summary => {
    const { compressedSize, size, memberCount, errorCount, warningCount, uncheckedCount, padding } =
      scan.report;
    const { done, compressedOffset } = scan;
    return {
      done,
      compressedSize,
      compressedOffset,
      size,
      memberCount,
      errorCount,
      warningCount,
      uncheckedCount,
      padding,
      bgzf,
    };
  };
  onStep(summary);
  await scan.finish({ signal, onProgress: () => onStep(summary) });
  return summary();
}
