/** Tells which entries of a zip in several files have lost bytes with a part that is missing. */
import { countPassing } from '../../../base/bisect';
import type { ByteSource } from '../../../base/bytes/byte-source';
import { type Gap, gapIn } from '../../../base/bytes/file-parts';
import { entryLabel, type Fault, unreadable } from '../../../core/decode/faults';
import type { ZipEntry } from '../records/entry';
import { readLocalHeaderSize, sizes } from '../records/record';

/**
 * Sets `gap` on each entry that starts in a gap or runs into one.
 * @param inOrder The entries, in the order of the file.
 */
export async function markGaps(source: ByteSource, inOrder: ZipEntry[]): Promise<void> {
  const { fileParts, size } = source;
  if (!fileParts) return;
  for (const entry of inOrder) entry.gap = gapIn(source, entry.offset, entry.offset + sizes.local);
  // Only a local header tells where the data ends, so it is read for the one entry before each gap.
  for (const edge of [...fileParts.gaps.map(({ offset }) => offset), size]) {
    const entry = lastBefore(inOrder, edge);
    if (entry) entry.gap ??= gapIn(source, entry.offset, await endOf(source, entry));
  }
  // Parts may differ in size, so a short one counts as cut only if that leaves an entry too little room.
  for (const short of fileParts.offsetOf ? fileParts.shortParts : []) {
    const entry = lastBefore(inOrder, short.offset);
    if (entry && short.offset <= entry.limit && (await endOf(source, entry)) > entry.limit)
      entry.gap ??= short;
  }
}

function lastBefore(inOrder: ZipEntry[], offset: number): ZipEntry | undefined {
  const count = countPassing(inOrder.length, (at) => inOrder[at].offset < offset);
  return count > 0 ? inOrder[count - 1] : undefined;
}

async function endOf(source: ByteSource, { offset, compressedSize }: ZipEntry): Promise<number> {
  return offset + ((await readLocalHeaderSize(source, offset)) ?? sizes.local) + compressedSize;
}

export function gapFault({ offset, length, cause }: Gap): Fault {
  return { kind: 'truncated', offset, length, message: `The zip is not whole: ${cause}` };
}

/** Replaces what a decoder found wrong with an entry by the true cause, if that is a missing part. */
export function blameGap({ gap, path, offset }: ZipEntry, fault: Fault | undefined): Fault | undefined {
  if (!gap || fault?.kind === 'needs-password') return fault;
  if (offset >= gap.offset) return unreadable('truncated', entryLabel(path), offset, gap.cause);
  const message = `Only the start of ${entryLabel(path)} can be read: ${gap.cause}`;
  return { kind: 'truncated', offset: gap.offset, length: 0, message };
}
