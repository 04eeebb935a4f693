/** Searches a view, and returns what was found in the forms that the viewer shows. */
import type { Filter } from '../search/filter';
import type { Query } from '../search/query';
import type { FindSession } from './find-session';
import { maxKeptMatches } from './match-table';
import type { Page } from './rows';
import type { TextView } from './text-view';
import { filterSession, searchSession } from './views';

const maxMarks = 1000;

/** A search within the lines that pass some filters. Without a query, it only finds those lines. */
export interface Sought {
  query?: Query;
  filters?: Filter[];
}

/** How far a search has come. */
export interface Findings {
  done: boolean;
  /** How much of the content has been searched. */
  contentOffset: number;
  matchCount: number;
  /** The lines that pass the filters and have a match, and their size in bytes. */
  lineCount: number;
  lineBytes: number;
  /** How many rows of a table pass. It is absent for none, and where the filters keep lines. */
  rowCount?: number;
  /** How many matches can be shown and stepped through. Only the first two million are kept. */
  keptMatches: number;
  /** For the scrollbar: the content offsets of at most 1,000 matches, spread over all that were found. */
  marks: number[];
}

export interface FoundMatch {
  /** The index of the match among all matches, from 0. */
  index: number;
  offset: number;
}

/** Searches to the end, resuming where the query last stopped. `onStep` gets a getter for the progress. */
export async function findAll(
  view: TextView,
  { query, filters = [] }: Sought,
  signal: AbortSignal,
  onStep: (findings: () => Findings) => void,
): Promise<Findings> {
  const session = await (query ? searchSession(view, query, filters) : filterSession(view, filters));
  return session.finish(view, () => findingsOf(session, view), signal, onStep);
}

/** Finds the first match at or after `offset`, or the last one before it, wrapping round at the ends. */
export async function nearestMatch(
  view: TextView,
  { query, filters, offset, backwards }: Sought & { query: Query; offset: number; backwards?: boolean },
  signal: AbortSignal,
): Promise<FoundMatch | null> {
  const session = await searchSession(view, query, filters);
  const { matches } = session;
  const isSettled = (): boolean =>
    matches.count === maxKeptMatches ||
    (backwards
      ? session.reached.offset >= offset && matches.countBefore(offset) > 0
      : matches.countBefore(offset) < matches.count);
  await session.until(view, isSettled, signal);
  if (matches.count === 0) return null;
  const index = (matches.countBefore(offset) + (backwards ? matches.count - 1 : 0)) % matches.count;
  return { index, offset: matches.get(index).offset };
}

/** Returns a page. With a query, its rows carry the matches that have been found so far. */
export async function pageWithMatches(
  view: TextView,
  { index, hex, query }: { index: number; hex?: boolean; query?: Query },
  signal: AbortSignal,
): Promise<Page> {
  const matches = query && (await searchSession(view, query)).matches;
  return view.page(index, { hex, signal, matchesIn: matches && ((from, to) => matches.touching(from, to)) });
}

function findingsOf(session: FindSession, view: TextView): Findings {
  const { matches, lines, reached } = session;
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
    lineCount: lines.tally.count,
    lineBytes: lines.tally.bytes,
    ...(reached.rowCount > 0 && { rowCount: reached.rowCount }),
    keptMatches: matches.count,
    marks,
  };
}
