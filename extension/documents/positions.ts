import type { DocumentLayout, Problem } from '../../worker/protocol';

interface Place {
  line: number;
  character: number;
}

/** Faults that say nothing about where in the member the content is wrong. */
const wholeMemberFaults = new Set<Problem['kind']>([
  'crc-mismatch',
  'length-mismatch',
  'header-crc',
  'bad-header',
]);

/**
 * The member that holds a position, and the line where it starts. Empty members share their start with the
 * next one, which owns the text there.
 */
export function memberAt(
  { firstMember, lines, characters }: DocumentLayout,
  position: Place,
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

/**
 * Where to start underlining a problem. One in a member is found where the member's content ends, which is where
 * the next member starts, so it moves back: to the member's start, or to its last line if it broke off there.
 */
export function placeOfProblem(
  { firstMember, lines, characters }: DocumentLayout,
  { problem, line, character }: DocumentLayout['problems'][number],
): Place {
  const index = problem.member === null ? -1 : problem.member - firstMember;
  if (index < 0 || index >= lines.length) return { line, character };
  const lastLine = character === 0 ? line - 1 : line;
  return wholeMemberFaults.has(problem.kind) || lastLine <= lines[index]
    ? { line: lines[index], character: characters[index] }
    : { line: lastLine, character: 0 };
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
