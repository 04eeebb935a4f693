/** Checks a cached index for sense. Its CRC shows only that it is as written, not that it was right. */
import { MemberTable } from '../decode/member-table';
import { maxHeldSize, type SplitState } from '../text/sections';
import type { Checkpoint } from './checkpoints';
import type { Snapshot } from './seek-index';

/** Whether all numbers are counts and the restart points are in order. It may throw if a part is missing. */
export function isCoherent({ form, report, spacing, checkpoints, tail, members }: Snapshot): boolean {
  const table = new MemberTable(members);
  const { compressedOffset, contentOffset, member } = tail.packed;
  return (
    ['\n', '\r'].includes(form.lineEnd) &&
    typeof form.encoding === 'string' &&
    [spacing, report.errorCount, report.warningCount, report.uncheckedCount].every(isCount) &&
    report.problems.every(({ offset, message }) => isCount(offset) && message.length > 0) &&
    report.size === contentOffset &&
    report.memberCount === table.count &&
    table.count === member - 1 &&
    table.isOrderedBefore(compressedOffset, contentOffset) &&
    checkpoints[0].packed.compressedOffset === 0 &&
    [...checkpoints, tail].every((each, index) => follows(each, checkpoints[Math.max(0, index - 1)]))
  );
}

function follows({ packed, lineEnds, split }: Checkpoint, earlier: Checkpoint): boolean {
  const { member, compressedOffset, contentOffset, resume } = packed;
  const isInside =
    resume === undefined ||
    ([resume.offset, resume.size, resume.checksum, resume.skipBits].every(isCount) &&
      resume.offset <= compressedOffset &&
      resume.size <= contentOffset &&
      resume.checksum < 2 ** 32 &&
      resume.skipBits < 8 &&
      resume.history.length > 0);
  return (
    isInside &&
    (split ? endsAt(split, contentOffset) : contentOffset === 0) &&
    [member, compressedOffset, contentOffset, lineEnds].every(isCount) &&
    member >= Math.max(1, earlier.packed.member) &&
    compressedOffset >= earlier.packed.compressedOffset &&
    contentOffset >= earlier.packed.contentOffset &&
    lineEnds >= earlier.lineEnds
  );
}

function endsAt({ section, offset, held }: SplitState, contentOffset: number): boolean {
  return (
    typeof held === 'string' &&
    held.length < maxHeldSize &&
    offset + held.length === contentOffset &&
    [offset, section.offset, offset - section.offset].every(isCount) &&
    [0, 2, 3].includes(section.bomSize) &&
    [undefined, 'utf16le', 'utf16be'].includes(section.utf16)
  );
}

function isCount(value: number): boolean {
  return Number.isSafeInteger(value) && value >= 0;
}
