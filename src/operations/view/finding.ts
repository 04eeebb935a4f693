/** Searches a view, and returns what was found in the forms that the viewer shows. */
import type { Query } from '../search/query';
import { matchingRows } from './excerpt';
import type { FindSession } from './find-session';
import { maxKeptMatches } from './match-table';
import type { Page, Row } from './rows';
import type { TextView } from './text-view';
import { sessionOf } from './views';

const maxMarks = 1000;

/** How far a search has come. */
export interface Findings {
  done: boolean;
  /** How much of the content has been searched. */
  contentOffset: number;
  matchCount: number;
  lineCount: number;
  /** How many matches and lines can be shown and stepped through. Only the first two million are kept. */
  keptMatches: number;
  keptLines: number;
  /** For the scrollbar: the content offsets of at most 1,000 matches, spread over all that were found. */
  marks: number[];
}

export interface FoundMatch {
  /** The index of the match among all matches, from 0. */
  index: number;
  offset: number;
  /** The index of its line among the matching lines, as `filteredRows` counts them. */
  lineIndex: number;
}

/** Searches to the end, resuming where the query last stopped. `onStep` gets a getter for the progress. */
export async function findAll(
  view: TextView,
  query: Query,
  signal: AbortSignal,
  onStep: (findings: () => Findings) => void,
): Promise<Findings> {
  const session = sessionOf(view, query);
  const findings = (): Findings => findingsOf(session, view);
  await session.until(
    view,
    () => false,
    signal,
    () => onStep(findings),
  );
  return findings();
}

/** Finds the first match at or after `offset`, or the last one before it, wrapping round at the ends. */
export async function nearestMatch(
  view: TextView,
  { query, offset, backwards }: { query: Query; offset: number; backwards?: boolean },
  signal: AbortSignal,
): Promise<FoundMatch | null> {
  const session = sessionOf(view, query);
  const { matches } = session;
  const isSettled = (): boolean =>
    matches.count === maxKeptMatches ||
    (backwards
      ? session.reached.offset >= offset && matches.countBefore(offset) > 0
      : matches.countBefore(offset) < matches.count);
  await session.until(view, isSettled, signal);
  if (matches.count === 0) return null;
  const index = (matches.countBefore(offset) + (backwards ? matches.count - 1 : 0)) % matches.count;
  return { index, offset: matches.get(index).offset, lineIndex: matches.get(index).lineIndex };
}

/** Returns a page. With a query, its rows carry the matches that have been found so far. */
export function pageWithMatches(
  view: TextView,
  { index, hex, query }: { index: number; hex?: boolean; query?: Query },
  signal: AbortSignal,
): Promise<Page> {
  const matches = query && sessionOf(view, query).matches;
  return view.page(index, { hex, signal, matchesIn: matches && ((from, to) => matches.touching(from, to)) });
}

/** Returns a range of the matching lines that have been found so far. */
export async function filteredRows(
  view: TextView,
  { query, start, count }: { query: Query; start: number; count: number },
  signal: AbortSignal,
): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const row of matchingRows(view, sessionOf(view, query).matches, start, start + count, signal))
    rows.push(row);
  return rows;
}

function findingsOf(session: FindSession, view: TextView): Findings {
  const { matches, reached } = session;
  // Each stretch of the content gets at most one mark, so that a lone match still shows beside dense ones.
  const marks: number[] = [];
  const stretch = Math.ceil(reached.offset / maxMarks);
  for (let index = 0; index < matches.count; index = matches.countBefore(marks[marks.length - 1] + stretch)) {
    marks.push(matches.get(index).offset);
  }
  return {
    done: session.isDone(view),
    contentOffset: reached.offset,
    matchCount: reached.matchCount,
    lineCount: reached.lineCount,
    keptMatches: matches.count,
    keptLines: matches.lineCount,
    marks,
  };
}
