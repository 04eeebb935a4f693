/** What the worker keeps for the viewer: each file's views and its latest searches. */
import type { MemberFile } from '../src/core/read/member-file';
import { FindSession } from '../src/operations/view/find-session';
import { TextView } from '../src/operations/view/text-view';
import type { OpenFiles } from './open-files';
import type { Query, View } from './protocol';

/** Two tabs may search one file for different things. */
const sessionsPerFile = 3;

const views = new WeakMap<MemberFile, Map<string | undefined, Promise<TextView>>>();
const sessions = new WeakMap<MemberFile['lineage'], Map<string, FindSession>>();

export async function viewOf(
  files: OpenFiles,
  { file: ref, encoding }: View,
  signal: AbortSignal,
): Promise<TextView> {
  const file = await files.get(ref, signal);
  const known = mapIn(views, file);
  const earlier = known.get(encoding);
  const outdated = await earlier?.then((view) => (view.isOutdated ? view : undefined));
  // It is not closed, since a request may still be using it.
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
  const known = mapIn(sessions, view.file.lineage);
  const key = JSON.stringify([view.form, query.pattern, !query.regex, !query.ignoreCase, !query.wholeWord]);
  const session = known.get(key) ?? new FindSession(query);
  known.delete(key);
  known.set(key, session);
  for (const old of [...known.keys()].slice(0, -sessionsPerFile)) known.delete(old);
  return session;
}

export async function closeViews(file: MemberFile): Promise<void> {
  await Promise.allSettled([...mapIn(views, file).values()].map(async (view) => (await view).close()));
}

function mapIn<Owner extends object, K, V>(maps: WeakMap<Owner, Map<K, V>>, owner: Owner): Map<K, V> {
  const map = maps.get(owner) ?? new Map<K, V>();
  maps.set(owner, map);
  return map;
}
