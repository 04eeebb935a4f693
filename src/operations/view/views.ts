/** Caches each file's views and its latest searches for the viewer. */
import { Recent } from '../../base/recent';
import type { MemberFile } from '../../core/read/member-file';
import { type Filter, filterKey, textFilter } from '../search/filter';
import type { Query } from '../search/query';
import { FindSession } from './find-session';
import { TextView } from './text-view';

/** Two tabs may search one file for different things. */
const sessionsPerFile = 3;

/** Each use keeps its own sessions, since typing a query makes many, and must not push out the filters in view. */
type Use = 'search' | 'filter';

const views = new WeakMap<MemberFile, Map<string | undefined, Promise<TextView>>>();
const sessions = new WeakMap<MemberFile['lineage'], Record<Use, Recent<string, FindSession>>>();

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
export function searchSession(view: TextView, query: Query, filters: Filter[] = []): FindSession {
  const own = textFilter(query);
  return sessionOf(view, [...filters.filter((each) => filterKey(each) !== filterKey(own)), own], 'search');
}

export function filterSession(view: TextView, filters: Filter[]): FindSession {
  return sessionOf(view, filters, 'filter');
}

function sessionOf({ file, form }: TextView, filters: Filter[], use: Use): FindSession {
  const recent = (): Recent<string, FindSession> => new Recent(sessionsPerFile);
  const known = sessions.get(file.lineage) ?? { search: recent(), filter: recent() };
  sessions.set(file.lineage, known);
  // Of the order, it matters only which filter is the last to include.
  const marked = filters.findLast(({ exclude }) => !exclude);
  const key = JSON.stringify([form, filters.map(filterKey).sort(), marked && filterKey(marked)]);
  return known[use].set(key, known.search.get(key) ?? known.filter.get(key) ?? new FindSession(filters));
}

export async function closeViews(file: MemberFile): Promise<void> {
  await Promise.allSettled([...(views.get(file)?.values() ?? [])].map(async (view) => (await view).close()));
}
