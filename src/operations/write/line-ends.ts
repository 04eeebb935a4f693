/**
 * A text editor gives all lines of a document one line end, LF or CRLF. This puts back those that were stored, so that
 * a line which nobody touched keeps its bytes. The lines are matched by a diff.
 */
import { diffArrays } from 'diff/lib/diff/array.js';

export type LineEnd = '\n' | '\r\n';

/** The diff takes time by the square of the number of lines that were added, removed or moved. */
const maxEdits = 3000;
/** An edit by hand stays within so many, and is matched with no preparation. */
const fewEdits = 200;

const anyLineEnd = /\r\n?|\n/g;

/** Lines that both texts have: where they start in each, and how many they are. */
type Match = [stored: number, edited: number, count: number];

export interface Restored {
  text: string;
  /** False where too many lines have moved for all to be matched. */
  isExact: boolean;
}

export function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

/**
 * @param shownWith The line end that the editor gave the stored text. If the edited text has the other one, the user
 * has asked for that, and it stays.
 */
export function restoreLineEnds(stored: string, edited: string, shownWith: LineEnd): Restored {
  const ends: string[] = stored.match(anyLineEnd) ?? [];
  const editedEnd = /\r?\n/.exec(edited)?.[0];
  const isChosen = editedEnd !== shownWith && editedEnd !== editorsChoice(ends);
  if (isChosen || ends.every((end) => end === editedEnd)) return { text: edited, isExact: true };

  const lines = edited.split(anyLineEnd);
  const unended = lines.pop() ?? '';
  const usual = commonest(ends);
  const chosen = lines.map(() => usual);
  const isMixed = ends.some((end) => end !== usual);
  const matches = isMixed ? matchLines(stored.split(anyLineEnd).slice(0, -1), lines) : [];
  let [from, to] = [0, 0];
  for (const [nextFrom, nextTo, count] of [...(matches ?? []), [ends.length, lines.length, 0]]) {
    // Between two matches, a changed line takes the end of the line in whose place it stands.
    while (from < nextFrom && to < nextTo) chosen[to++] = ends[from++];
    for ([from, to] = [nextFrom, nextTo]; to < nextTo + count;) chosen[to++] = ends[from++];
  }
  // A CR and the LF of an empty line after it would read as one line end.
  for (const [at, line] of lines.entries())
    lines[at] += line === '' && chosen[at] === '\n' && chosen[at - 1] === '\r' ? '\r\n' : chosen[at];
  return { text: lines.join('') + unended, isExact: matches !== undefined };
}

/** VS Code takes CRLF where more than half of the line ends have a CR. */
function editorsChoice(ends: string[]): LineEnd {
  return ends.filter((end) => end !== '\n').length > ends.length / 2 ? '\r\n' : '\n';
}

function commonest(ends: string[]): string {
  const count = (kind: string): number => ends.filter((end) => end === kind).length;
  return ['\r\n', '\r'].reduce((best, kind) => (count(kind) > count(best) ? kind : best), '\n');
}

/** In order. Undefined where the diff would take too long. */
function matchLines(stored: string[], edited: string[]): Match[] | undefined {
  const shorter = Math.min(stored.length, edited.length);
  let [head, tail] = [0, 0];
  while (head < shorter && stored[head] === edited[head]) head++;
  while (head + tail < shorter && stored.at(-1 - tail) === edited.at(-1 - tail)) tail++;
  const [before, after] = [stored, edited].map((lines) => lines.slice(head, lines.length - tail));
  const middle = matchByDiff(before, after, fewEdits) ?? matchShared(before, after);
  if (!middle) return undefined;
  const matches: Match[] = [
    [0, 0, head],
    ...middle.map(([from, to, count]): Match => [head + from, head + to, count]),
    [stored.length - tail, edited.length - tail, tail],
  ];
  if (stored.length !== edited.length) return matches;
  // Among equal lines a diff may take the wrong one, so lines stay in their places where that matches as many.
  const inPlace = stored.filter((line, at) => line === edited[at]).length;
  return inPlace >= matches.reduce((sum, [, , count]) => sum + count, 0) ? [] : matches;
}

/** Leaves out the lines that only one side has, so that replacing a word in most lines counts as no edit. */
function matchShared(stored: string[], edited: string[]): Match[] | undefined {
  const shared = (lines: string[], others: Set<string>): number[] =>
    [...lines.keys()].filter((at) => others.has(lines[at]));
  const [from, to] = [shared(stored, new Set(edited)), shared(edited, new Set(stored))];
  const [before, after] = [from.map((at) => stored[at]), to.map((at) => edited[at])];
  return matchByDiff(before, after, maxEdits)?.flatMap(([old, now, length]) =>
    Array.from({ length }, (_, at): Match => [from[old + at], to[now + at], 1]),
  );
}

function matchByDiff(stored: string[], edited: string[], maxEditLength: number): Match[] | undefined {
  let [from, to] = [0, 0];
  return diffArrays(stored, edited, { maxEditLength })?.flatMap(({ added, removed, count }) => {
    const same: Match[] = added || removed ? [] : [[from, to, count]];
    if (!added) from += count;
    if (!removed) to += count;
    return same;
  });
}
