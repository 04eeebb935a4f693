/** Caches each file's views and its latest searches for the viewer. */
import { misuse } from '../../base/errors';
import { Recent } from '../../base/recent';
import type { MemberFile } from '../../core/read/member-file';
import { type Filter, filterKey, markedOf, textFilter } from '../search/filter';
import type { Query } from '../search/query';
import { FindSession } from './find-session';
import { TextView } from './text-view';
import { ambiguousOrder, TimeSession } from './time-session';

/** Two tabs may search one file for different things. */
const sessionsPerFile = 3;

/** Each use keeps its own sessions, since typing a query makes many, and must not push out the filters in view. */
type Use = 'search' | 'filter';
type Sessions = Record<Use, Recent<string, FindSession>> & { times: Recent<string, TimeSession> };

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
  return sessionOf(view, [...filters, textFilter(query, false, true)], 'search');
}

export function filterSession(view: TextView, filters: Filter[]): Promise<FindSession> {
  return sessionOf(view, filters, 'filter');
}

/** The log's time index, which goes on as the file grows for as long as its timestamps are read by the same rules. */
export async function timeSession(view: TextView): Promise<TimeSession> {
  const log = await view.log();
  const { times } = sessionsOf(view.file);
  const key = JSON.stringify([view.form, log.rules]);
  return Object.assign(times.set(key, times.get(key) ?? new TimeSession(log)), { log });
}

async function sessionOf(view: TextView, given: Filter[], use: Use): Promise<FindSession> {
  const times = await timeSession(view);
  const { isLog, rules, ambiguity } = times.log;
  if (ambiguity && given.some(({ kind }) => kind === 'time')) throw misuse(ambiguousOrder);
  const readsRecords = isLog || given.some(({ kind }) => kind !== 'text');
  const all = given.map((each) =>
    each.kind === 'text' && !isLog ? textFilter(each, each.exclude, true) : each,
  );
  const keys = all.map(filterKey);
  const filters = all.filter((_, index) => keys.lastIndexOf(keys[index]) === index);
  // Of the order, it matters only which filter is the last to include.
  const marked = markedOf(filters);
  const key = JSON.stringify([
    view.form,
    readsRecords && rules,
    filters.map(filterKey).sort(),
    marked && filterKey(marked),
  ]);
  const known = sessionsOf(view.file);
  const session = known.search.get(key) ?? known.filter.get(key);
  return known[use].set(key, session ?? new FindSession(filters, readsRecords ? times : undefined));
}

function sessionsOf({ lineage }: MemberFile): Sessions {
  const recent = <T>(): Recent<string, T> => new Recent(sessionsPerFile);
  const known = sessions.get(lineage) ?? { search: recent(), filter: recent(), times: recent() };
  sessions.set(lineage, known);
  return known;
}

export async function closeViews(file: MemberFile): Promise<void> {
  await Promise.allSettled([...(views.get(file)?.values() ?? [])].map(async (view) => (await view).close()));
}
