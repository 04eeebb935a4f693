/** Caches each file's views and its latest searches for the viewer. */
import { Recent } from '../../base/recent';
import type { MemberFile } from '../../core/read/member-file';
import type { Query } from '../search/query';
import { FindSession } from './find-session';
import { TextView } from './text-view';

/** Two tabs may search one file for different things. */
const sessionsPerFile = 3;

const views = new WeakMap<MemberFile, Map<string | undefined, Promise<TextView>>>();
const sessions = new WeakMap<MemberFile['lineage'], Recent<string, FindSession>>();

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

export function sessionOf(view: TextView, query: Query): FindSession {
  const known = sessions.get(view.file.lineage) ?? new Recent<string, FindSession>(sessionsPerFile);
  sessions.set(view.file.lineage, known);
  const key = JSON.stringify([view.form, query.pattern, !query.regex, !query.ignoreCase, !query.wholeWord]);
  return known.get(key) ?? known.set(key, new FindSession(query));
}

export async function closeViews(file: MemberFile): Promise<void> {
  await Promise.allSettled([...(views.get(file)?.values() ?? [])].map(async (view) => (await view).close()));
}
