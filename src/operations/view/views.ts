/** Caches each file's views and its latest searches for the viewer. */
import { misuse } from '../../base/errors';
import { Recent } from '../../base/recent';
import type { Dialect } from '../../content/table/dialect';
import type { MemberFile } from '../../core/read/member-file';
import { dialectOf, type Filter, filterKey, markedOf, textFilter } from '../search/filter';
import type { Query } from '../search/query';
import { FindSession } from './find-session';
import { RowIndex } from './row-index';
import { TextView } from './text-view';
import { ambiguousOrder, TimeSession } from './time-session';

/** Two tabs may search one file for different things. */
const sessionsPerFile = 3;

/** Each use keeps its own sessions, since typing a query makes many, and must not push out the filters in view. */
type Use = 'search' | 'filter';
type Sessions = Record<Use, Recent<string, FindSession>> & {
  times: Recent<string, TimeSession>;
  rows: Recent<string, RowIndex>;
};

const views = new WeakMap<MemberFile, Map<string | undefined, Promise<TextView>>>();
const sessions = new WeakMap<MemberFile['lineage'], Sessions>();

export async function viewOf(file: MemberFile, encoding: string | undefined): Promise<TextView> {
  const known = views.get(file) ?? new Map<string | undefined, Promise<TextView>>();
  views.set(file, known);
  const earlier = known.get(encoding);
  const outdated = await earlier?.then((view) => (view.isOutdated ? view : undefined));
  // The outdated view is not closed, since a request may still be using it.
  if (outdated && known.get(encoding) === earlier) known.delete(encoding);
  let view = known.get(encoding);
  if (!view) {
    view = TextView.open(file, encoding);
    known.set(encoding, view);
    view.catch(() => known.delete(encoding));
  }
  return view;
}

/** The search for a query within the lines that pass some filters. */
export function searchSession(view: TextView, query: Query, filters: Filter[] = []): Promise<FindSession> {
  return sessionOf(view, filters, query);
}

export function filterSession(view: TextView, filters: Filter[]): Promise<FindSession> {
  return sessionOf(view, filters);
}

/** The log's time index, which goes on as the file grows for as long as its timestamps are read by the same rules. */
export async function timeSession(view: TextView): Promise<TimeSession> {
  const log = await view.log();
  const { times } = sessionsOf(view.file);
  const key = JSON.stringify([view.form, log.rules]);
  return Object.assign(times.set(key, times.get(key) ?? new TimeSession(log)), { log });
}

export function rowIndex({ file, form }: TextView, dialect: Dialect): RowIndex {
  const { rows } = sessionsOf(file);
  const { delimiter, quotes, firstLine, comments } = dialect;
  const key = JSON.stringify([form, delimiter, quotes, firstLine, comments]);
  return rows.set(key, rows.get(key) ?? new RowIndex(dialect));
}

/** Says for each text filter whether it judges lines or records, and gives the log's times if the filters need them. */
export async function planFilters(
  view: TextView,
  given: Filter[],
): Promise<{ filters: Filter[]; times?: TimeSession }> {
  const times = await timeSession(view);
  const { isLog, ambiguity } = times.log;
  const has = (...kinds: Filter['kind'][]): boolean => given.some(({ kind }) => kinds.includes(kind));
  if (ambiguity && has('time')) throw misuse(ambiguousOrder);
  if (has('column') && !has('rows')) throw misuse('A filter on a column needs a table');
  const filters = given.map((each) =>
    each.kind === 'text' ? textFilter(each, each.exclude, !has('rows') && (!isLog || each.byLine)) : each,
  );
  // A CSV file with a column of times reads like a log, but its filters have no use for those unless one is by time.
  const isDelimited = dialectOf(given)?.delimiter !== undefined;
  return { filters, times: (isLog && !isDelimited) || has('time', 'level') ? times : undefined };
}

async function sessionOf(view: TextView, given: Filter[], query?: Query): Promise<FindSession> {
  const { filters: planned, times } = await planFilters(view, given);
  const all = query ? [...planned, textFilter(query, false, true)] : planned;
  const keys = all.map(filterKey);
  const filters = all.filter((_, index) => keys.lastIndexOf(keys[index]) === index);
  // Of the order, it matters only which filter is the last to include.
  const marked = markedOf(filters);
  const key = JSON.stringify([
    view.form,
    times?.log.rules,
    filters.map(filterKey).sort(),
    marked && filterKey(marked),
  ]);
  const known = sessionsOf(view.file);
  const session = known.search.get(key) ?? known.filter.get(key) ?? new FindSession(filters, times);
  return known[query ? 'search' : 'filter'].set(key, session);
}

function sessionsOf({ lineage }: MemberFile): Sessions {
  const recent = <T>(): Recent<string, T> => new Recent(sessionsPerFile);
  const known = sessions.get(lineage) ?? {
    search: recent(),
    filter: recent(),
    times: recent(),
    rows: recent(),
  };
  sessions.set(lineage, known);
  return known;
}

export async function closeViews(file: MemberFile): Promise<void> {
  await Promise.allSettled([...(views.get(file)?.values() ?? [])].map(async (view) => (await view).close()));
}
