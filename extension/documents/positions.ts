import type { DocumentLayout } from '../../worker/protocol';

/**
 * The member that holds a position, and the line where it starts. Empty members share their start with the
 * next one, which owns the text there.
 */
export function memberAt(
  { firstMember, lines, characters }: DocumentLayout,
  position: { line: number; character: number },
): { member: number; line: number } | undefined {
  let low = 0;
  let high = lines.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    const order = lines[middle] - position.line || characters[middle] - position.character;
    if (order <= 0) low = middle + 1;
    else high = middle;
  }
  return low === 0 ? undefined : { member: firstMember + low - 1, line: lines[low - 1] };
}

/** The members that start on one line. */
export interface LineStarts {
  line: number;
  first: number;
  last: number;
}

/** Groups the first `limit` members by the line where they start. */
export function startsByLine({ firstMember, lines }: DocumentLayout, limit: number): LineStarts[] {
  const groups: LineStarts[] = [];
  lines.subarray(0, limit).forEach((line, index) => {
    const previous = groups.at(-1);
    const member = firstMember + index;
    if (previous?.line === line) previous.last = member;
    else groups.push({ line, first: member, last: member });
  });
  return groups;
}
