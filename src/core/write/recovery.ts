import { counted, excerpt, grouped } from '../../base/display';
import { maxListedProblems } from '../decode/report';

/** A range of the damaged file, and what became of it. */
export interface RecoveredPart {
  /**
   * - `intact`: whole members, copied byte for byte;
   * - `repaired`: content that agrees with its CRC, from a member that had some other fault;
   * - `unchecked`: content that decodes, but that no checksum vouches for;
   * - `lost`: bytes that give no content.
   */
  kind: 'intact' | 'repaired' | 'unchecked' | 'lost';
  offset: number;
  length: number;
  /** Where its content starts in the content of the new file, before any mending of a tar. */
  contentOffset: number;
  size: number;
  /** What was wrong. Null for an intact part. */
  reason: string | null;
}

/** An entry of the archive inside, such as a tar, that the damage affects. */
export interface DamagedEntry {
  /**
   * - `cut`: only its start is kept;
   * - `doubtful`: it has its full size, but the damage lies in it;
   * - `left-out`: a cut sparse file, or a hard link to a file that is lost.
   */
  kind: 'cut' | 'doubtful' | 'left-out';
  path: string;
  /** The size that its header stated. */
  size: number;
  keptSize: number;
}

/** The changes that made the tar inside the compression fit for `tar` to extract. */
export interface TarRepair {
  /** How many entries the new tar has. */
  entryCount: number;
  /** Only the first 10,000 are listed. */
  damagedEntries: DamagedEntry[];
  /** How much content was left out because the header of its entry is lost. */
  skippedSize: number;
  /** Whether the tar's end is lost, and with it any later entries. */
  endsEarly: boolean;
}

export interface Recovery {
  /** This count and the two sizes describe the new file. */
  memberCount: number;
  compressedSize: number;
  size: number;
  /** How much of `size` no checksum vouches for. */
  uncheckedSize: number;
  /** How many bytes of the damaged file gave no content. */
  lostLength: number;
  /** Whether a text-mode transfer was undone. Offsets then count in the file as it was before the transfer. */
  undidTextTransfer: boolean;
  /** The first 10,000 parts, in file order. */
  parts: RecoveredPart[];
  /** Set when the content is a tar that had to be mended. */
  tar?: TarRepair;
}

export function addPart(recovery: Recovery, part: Omit<RecoveredPart, 'contentOffset'>): void {
  const { kind, offset, length, size, reason } = part;
  if (length <= 0) return;
  const last = recovery.parts.at(-1);
  if (
    last?.kind === kind &&
    last.reason === reason &&
    last.offset + last.length === offset &&
    kind !== 'unchecked'
  ) {
    last.length += length;
    last.size += size;
  } else if (recovery.parts.length < maxListedProblems) {
    recovery.parts.push({ kind, offset, length, contentOffset: recovery.size, size, reason });
  }
  recovery.size += size;
  if (kind === 'unchecked') recovery.uncheckedSize += size;
  if (kind === 'lost') recovery.lostLength += length;
}

const outcomes: Record<RecoveredPart['kind'], string> = {
  intact: 'kept',
  repaired: 'kept, its CRC agrees',
  unchecked: 'kept, but could not be checked',
  lost: 'lost',
};

/** Words a recovery as a line for each part. A reason that several parts share is given once. */
export function recoveryLines({ parts, undidTextTransfer }: Recovery): string[] {
  const lines = undidTextTransfer ? ['Undid a text-mode transfer; every CRC now agrees.'] : [];
  for (const [index, { kind, offset, length, size, reason }] of parts.entries()) {
    if (reason !== null && reason !== parts[index - 1]?.reason) lines.push(`${reason}.`);
    const range = `${reason === null ? 'Bytes' : '  bytes'} ${grouped(offset)} to ${grouped(offset + length - 1)}`;
    lines.push(
      `${range}: ${outcomes[kind]}${kind === 'lost' ? '' : ` (${counted(size, 'byte')} of content)`}`,
    );
  }
  if (parts.length === maxListedProblems) lines.push('Later parts are not listed.');
  return lines;
}

/** A sentence, without its full stop, for each loss in the tar. */
export function tarLosses({ tar }: Recovery): string[] {
  if (!tar) return [];
  const lines = tar.damagedEntries.map(({ kind, path, size, keptSize }) => {
    const entry = `The entry ${excerpt(path, 200)}`;
    if (kind === 'cut')
      return `${entry} was cut: it keeps the first ${grouped(keptSize)} of its ${counted(size, 'byte')}`;
    if (kind === 'doubtful') return `${entry} has its full size, but lies across the damage and may be wrong`;
    return `${entry} was left out, since its data is cut or lost`;
  });
  if (tar.skippedSize > 0)
    lines.push(
      `Left out of the tar: ${counted(tar.skippedSize, 'byte')} with no whole header. Entries there are lost`,
    );
  if (tar.endsEarly)
    lines.push(`The tar ends early, after ${counted(tar.entryCount, 'entry')}. Any later ones are lost`);
  return lines;
}

/** Sums up a recovery, as in "2 members, 14 bytes of content, all checked; 40 compressed bytes lost". */
export function recoverySummary({ memberCount, size, uncheckedSize, lostLength }: Recovery): string {
  const checked = uncheckedSize === 0 ? 'all checked' : `${grouped(uncheckedSize)} of them unchecked`;
  const lost = lostLength === 0 ? '' : `; ${counted(lostLength, 'compressed byte')} lost`;
  return `${counted(memberCount, 'member')}, ${counted(size, 'byte')} of content, ${checked}${lost}`;
}
