/** Collects one file's matches for the tree of search results. */
import { isWithin } from '../../base/entry';
import type { Problem } from '../../base/problem';
import { characterStart, codecOf, type TextForm } from '../../core/text/encoding';
import { lineEndOf } from '../../core/text/line-counter';
import { endOfText, findLastSeparator, findSeparator } from '../../core/text/lines';
import { transcodedForm } from '../../core/text/transcoder';
import type { Input } from '../../platform/files/input';
import { openTexts } from './texts/open-texts';
import type { TextOptions } from './texts/types';
import { compile, type Query } from './query';
import { searchBlocks, type SearchedBlock } from './search-blocks';
import type { Text } from './texts/text-of';

export interface FileMatch {
  line: number;
  /** Where the match starts in the joined content, in bytes. */
  offset: number;
  /** Where the match starts in its line. This and `length` count characters. */
  column: number;
  length: number;
  /** A part of the line, in which the match starts at `previewColumn`. */
  preview: string;
  previewColumn: number;
}

export interface FileMatches {
  /** The entry's path in the tree of its archive. */
  entry?: string;
  layers: number;
  matches: FileMatch[];
  /** Whether the search stopped at `limit`. */
  limited: boolean;
  /** The first error that was met. All that decodes has been searched. */
  damage: Problem | undefined;
  /** What the search could not look inside: how many such things there are, and the messages of the first 100. */
  unsearched?: { count: number; messages: string[] };
  encoding: string;
}

// A preview shows at most this many bytes before and after the start of its match.
const before = 120;
const after = 400;

const maxListedUnsearched = 100;

/** Returns a result for the file itself, with its damage and unsearched parts, then one per matched entry. */
export async function searchFile(
  input: Input,
  query: Query,
  limit: number,
  options: TextOptions & { within?: string },
): Promise<FileMatches[]> {
  compile(query);
  const own: FileMatches = { matches: [], limited: false, damage: undefined, encoding: 'utf8', layers: 0 };
  const found = [own];
  const onProblem = (problem: Problem): void => {
    if (isOutside(problem, options.within)) return;
    if (problem.kind === 'unknown-format' || problem.kind === 'not-searched') {
      own.unsearched ??= { count: 0, messages: [] };
      if (own.unsearched.count++ < maxListedUnsearched) own.unsearched.messages.push(problem.message);
    } else if (problem.severity === 'error') {
      own.damage ??= problem;
    }
  };
  for await (const text of openTexts(input, { ...options, onProblem })) {
    const { layers, form } = text;
    const entry = text.treePath?.();
    if (options.within && !isWithin(entry ?? '', options.within)) continue;
    const result = { ...(await searchText(text, query, limit, options)), encoding: form.encoding, layers };
    if (entry === undefined) Object.assign(own, result);
    else if (result.matches.length > 0) found.push({ ...result, entry, damage: undefined });
    limit -= result.matches.length;
    found[found.length - 1].limited = result.limited;
    if (result.limited) break;
  }
  return found;
}

/** Whether a problem only says that an entry outside `within` could not be searched. */
function isOutside({ kind, entry }: Problem, within: string | undefined): boolean {
  return (
    kind === 'unknown-format' && !!within && !!entry && !isWithin(entry, within) && !isWithin(within, entry)
  );
}

async function searchText(
  text: Text,
  query: Query,
  limit: number,
  options: TextOptions,
): Promise<Pick<FileMatches, 'matches' | 'limited'>> {
  const matches: FileMatch[] = [];
  const form = transcodedForm(text.form);
  const codec = codecOf(form);
  const maxHits = (): number => limit - matches.length;
  // The characters of a long line that came before its current piece.
  let earlierColumns = 0;
  for await (const block of searchBlocks(text, query, { ...options, eachMatch: true, maxHits })) {
    const limited = block.hitCount > maxHits();
    const { bytes, piece } = block;
    for (const match of describeHits(block, form, maxHits()))
      matches.push({ ...match, column: earlierColumns + match.column });
    if (limited) return { matches, limited };
    earlierColumns = piece?.goesOn
      ? earlierColumns + codec.decode(bytes.subarray(piece.from, piece.to)).length
      : 0;
  }
  return { matches, limited: false };
}

function describeHits(
  { bytes, hits, line, offsets, piece }: SearchedBlock,
  form: TextForm,
  limit: number,
): FileMatch[] {
  const codec = codecOf(form);
  const lineEnd = lineEndOf(form);
  const decode = (start: number, end: number): string => codec.decode(bytes.subarray(start, end));
  const found: FileMatch[] = [];
  let current = { lineIndex: -1, start: 0, end: 0, position: 0, column: 0 };
  for (let at = 0; at < Math.min(hits.length, 3 * limit); at += 3) {
    const [start, end, lineIndex] = hits.slice(at, at + 3);
    if (lineIndex !== current.lineIndex) {
      const previous = findLastSeparator(bytes, lineEnd, start);
      const next = findSeparator(bytes, lineEnd, end, lineEnd.length);
      const lineStart = previous === -1 ? (piece?.from ?? 0) : previous + lineEnd.length;
      const textEnd = endOfText(bytes, lineStart, next === -1 ? bytes.length : next, lineEnd);
      current = { lineIndex, start: lineStart, end: textEnd, position: lineStart, column: 0 };
    }
    current.column += decode(current.position, start).length;
    current.position = start;

    const from =
      start - before <= current.start
        ? current.start
        : Math.min(start, characterStart(bytes, start - before, form));
    const to =
      start + after >= current.end
        ? current.end
        : Math.min(current.end, characterStart(bytes, start + after, form));
    found.push({
      line: line + lineIndex,
      offset: offsets?.hits[(2 * at) / 3] ?? 0,
      column: current.column,
      length: decode(start, end).length,
      preview: decode(from, to),
      previewColumn: decode(from, start).length,
    });
  }
  return found;
}
