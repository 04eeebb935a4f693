/** Gathers what the editor shows of an archive as a whole. */
import type { Format } from '../../base/format';
import type { Progress } from '../../base/options';
import { emptyReport } from '../../core/decode/report';
import { abilitiesOf } from '../../formats/abilities';
import type { OpenArchive } from '../../open/container';
import { type Counts, countsOf } from './scan-summary';

export interface ArchiveFacts {
  format: Format;
  compressesEntries: boolean;
  comment: string | null;
  /** The code page of the entry names that are not Unicode, if there are any. */
  nameEncoding?: string;
  /** Only an archive that is on a disk, is not nested, and has a sound listing can be editable. */
  isEditable: boolean;
}

/** What has been listed so far. The members that it counts are those of the compression around the archive. */
export interface ListingSummary extends Counts {
  done: boolean;
  /** How much has been listed, from 0 to 1. */
  fraction: number;
  entryCount: number;
  fileCount: number;
  size: number;
}

export function archiveFacts({ container: { file }, archive }: OpenArchive): ArchiveFacts {
  const { format, comment, problems } = archive;
  const { canEdit, compressesEntries } = abilitiesOf(format);
  const isEditable = canEdit && file.onDisk !== undefined && problems.length === 0;
  const nameEncoding = file.stream.directory?.nameEncoding;
  return { format, compressesEntries, comment, nameEncoding, isEditable };
}

/** Lists an archive to its end. `onStep` is called at once and at each step, with a getter of the summary. */
export async function listToEnd(
  { archive, container }: OpenArchive,
  signal: AbortSignal,
  onStep: (summary: () => ListingSummary) => void,
): Promise<ListingSummary> {
  const { scan, stream } = container.file;
  let [fraction, entryCount, fileCount, size] = [0, 0, 0, 0];
  const summary = (): ListingSummary => {
    // Each call adds only the entries that were found since the last.
    for (; entryCount < archive.entries.length; entryCount++) {
      fileCount += Number(archive.entries[entryCount].type !== 'directory');
      size += archive.entries[entryCount].size;
    }
    const counts = countsOf(stream.hasMembers ? scan.report : emptyReport(stream.format));
    counts.errorCount += archive.problems.length;
    return { done: false, fraction, entryCount, fileCount, size, ...counts };
  };
  const onProgress = ({ done, total = Infinity }: Progress): void => {
    fraction = Math.max(fraction, done / total);
    onStep(summary);
  };
  onStep(summary);
  await archive.until(() => false, { signal, onProgress });
  if (stream.hasMembers) await scan.finish({ signal, onProgress });
  return { ...summary(), done: true, fraction: 1 };
}
