import { excerpt } from './display';
import { checkInteger, misuse } from './errors';

/** Member numbers and ranges, taken in file order, once each. A range without `last` runs to the end. */
export type MemberChoice = readonly (number | { first: number; last?: number })[];

export interface MemberRange {
  first: number;
  last: number;
}

/** Reads a list such as `1,3-5,9-`. */
export function parseMemberChoice(text: string): MemberChoice {
  const choice = text.split(',').map((part) => {
    const range = /^(\d+)(?:-(\d*))?$/.exec(part.trim().replace(/ *- */, '-'));
    if (!range) {
      const message = `"${excerpt(part.trim())}" is not a member number or a range; give a list such as 1,3-5,9-`;
      throw misuse(message);
    }
    const last = range.at(2) ?? range[1];
    return { first: Number(range[1]), ...(last && { last: Number(last) }) };
  });
  rangesOf(choice);
  return choice;
}

/** Sorts a choice into ranges, and merges those that touch. With no choice, it gives all members. */
export function rangesOf(choice: MemberChoice = [{ first: 1 }]): MemberRange[] {
  if (choice.length === 0) throw misuse('No members are chosen');
  const all = choice.map((item) => {
    const { first, last } = typeof item === 'number' ? { first: item, last: item } : item;
    checkInteger('member number', first, 1);
    checkInteger('end of a range of members', last, first);
    return { first, last: last ?? Infinity };
  });
  const ranges: MemberRange[] = [];
  for (const range of all.sort((a, b) => a.first - b.first)) {
    const before = ranges.at(-1);
    if (before && range.first <= before.last + 1) before.last = Math.max(before.last, range.last);
    else ranges.push(range);
  }
  return ranges;
}

/** Returns the highest member number that the ranges name, which the file must therefore have. */
export function highestNamed(ranges: MemberRange[]): number {
  const { first, last } = ranges[ranges.length - 1];
  return last === Infinity ? first : last;
}
