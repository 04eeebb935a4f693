/** Finds entries by a path that may go on through containers and links inside an archive. */
import { type EntryFacts, isFolder, noSuchEntry, partsOf, relativePath } from '../base/entry';
import { DamageError, GzlensError } from '../base/errors';
import type { TaskOptions } from '../base/options';
import type { Problem } from '../base/problem';
import type { Archive } from '../core/archive/archive';
import type { ArchiveEntry, Container } from './container';
import { resolveLinks } from './links';
import { EntryLookup } from './lookup';
import { FormatError } from './open-stream';
import { soleEntry } from './sole-entry';

interface Selection {
  found: ArchiveEntry[];
  /** The part of the path that lies in the archive that has them, as that archive spells it. */
  wanted: string;
}

interface Walk {
  /** The path as it was asked for. */
  whole: string;
  followsLast: boolean;
  options: TaskOptions | undefined;
}

const lookups = new WeakMap<Archive, EntryLookup>();

/** For each archive, the entry that a path went through last. */
const passed = new WeakMap<Archive, { entry: EntryFacts; inner: Container }>();

/**
 * Of several entries with one path it is the last, as in other readers, so a tar is listed to its end.
 * @param links Set to get what a link at the end of the path leads to.
 */
export async function findEntry(
  container: Container,
  path: string,
  options?: TaskOptions,
  links?: 'follow',
): Promise<ArchiveEntry> {
  const whole = partsOf(path).join('/');
  const { found, wanted } = await walk(container, whole, { whole, followsLast: links === 'follow', options });
  const exact = found.filter(({ entry }) => relativePath(entry) === wanted);
  const best = exact.findLast(({ entry }) => entry.type !== 'directory') ?? exact.at(-1);
  if (!best) throw isFolder(path);
  return best;
}

/** The entries at or below a path. */
export function selectEntries(container: Container, path: string, options?: TaskOptions): Promise<Selection> {
  const whole = partsOf(path).join('/');
  return walk(container, whole, { whole, followsLast: false, options });
}

/** @param name That of the entry that the container is. */
async function walk(start: Container, path: string, state: Walk, name?: string): Promise<Selection> {
  const { whole, options } = state;
  const {
    container = start,
    archive = name === undefined ? undefined : await soleEntry(start.file, name, options),
  } = (await start.firstArchive(options)) ?? {};
  if (!archive) throw new GzlensError('not-found', 'The file has no entries: it is neither a zip nor a tar');
  await archive.until(() => false, options);
  const lookup = lookups.get(archive) ?? new EntryLookup(archive.entries);
  lookups.set(archive, lookup);

  const wanted = await storedPath(archive, lookup, path, state.followsLast);
  const found = lookup.within(wanted);
  if (found.length > 0) return { found: found.map((entry) => ({ container, archive, entry })), wanted };
  const entry = lookup.around(wanted);
  const inner = entry && (await passThrough({ container, archive, entry }));
  if (entry && inner) return walk(inner, wanted.slice(relativePath(entry).length + 1), state, entry.path);
  const problem = (await container.listingProblems()).find(({ severity }) => severity === 'error');
  throw problem ? unlisted(whole, problem) : noSuchEntry(whole);
}

/** An exact match goes before any other spelling, and before the links on the way. */
async function storedPath(
  archive: Archive,
  lookup: EntryLookup,
  typed: string,
  followsLast: boolean,
): Promise<string> {
  const isKnown = lookup.within(typed).length > 0 || lookup.around(typed) !== undefined;
  const path = isKnown ? typed : (lookup.respell(typed) ?? typed);
  const isStored = lookup.within(path).length > 0 && !(followsLast && lookup.at(path)?.type === 'symlink');
  return isStored ? path : resolveLinks(archive, lookup, path, followsLast);
}

/** Undefined for an entry that is no container. */
async function passThrough(found: ArchiveEntry): Promise<Container | undefined> {
  const { container, archive, entry } = found;
  if (passed.get(archive)?.entry !== entry) {
    const inner = await container.enter(found).catch((error: unknown) => {
      if (error instanceof FormatError && !error.identity.hidesContent) return undefined;
      throw error;
    });
    if (!inner) return undefined;
    passed.set(archive, { entry, inner });
  }
  return passed.get(archive)?.inner;
}

function unlisted(path: string, problem: Problem): DamageError {
  const message = `${noSuchEntry(path).message} in the part that can be read. ${problem.message}`;
  return new DamageError({ ...problem, message });
}
