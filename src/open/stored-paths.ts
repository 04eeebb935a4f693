/** Finds entries by their stored paths, which may lead through nested containers and links. */
import { type EntryFacts, isFolder, noSuchEntry, partsOf, relativePath } from '../base/entry';
import { DamageError } from '../base/errors';
import type { TaskOptions } from '../base/options';
import type { Archive } from '../core/archive/archive';
import { safeBaseName } from '../core/names/file-names';
import { contentSource } from '../core/read/content-source';
import type { MemberFile } from '../core/read/member-file';
import type { ArchiveEntry, Container } from './container';
import { resolveLinks } from './links';
import { EntryLookup } from './lookup';
import { contentName } from './suffixes';
import { type PathMatcher, walkPath } from './walk';

interface Selection {
  entries: ArchiveEntry[];
  /** The part of the path that lies in the innermost archive, as that archive spells it. */
  wanted: string;
}

const lookups = new WeakMap<Archive, EntryLookup>();

/**
 * Finds one entry. Of several with one path the last wins, as in other readers, so the whole listing is read.
 * @param links If set, a link at the end of the path is followed to its target.
 */
export async function findEntry(
  root: Container,
  path: string,
  options?: TaskOptions,
  links?: 'follow',
): Promise<ArchiveEntry> {
  const { entries, wanted } = await select(root, path, links === 'follow', options);
  const exact = entries.filter(({ entry }) => relativePath(entry) === wanted);
  const best = exact.findLast(({ entry }) => entry.type !== 'directory') ?? exact.at(-1);
  if (!best) throw isFolder(path);
  return best;
}

/** Finds the entries at or below a path. */
export async function selectEntries(
  root: Container,
  path: string,
  options?: TaskOptions,
): Promise<ArchiveEntry[]> {
  return (await select(root, path, false, options)).entries;
}

async function select(
  root: Container,
  typed: string,
  followsLast: boolean,
  options?: TaskOptions,
): Promise<Selection> {
  const matcher: PathMatcher<Selection> = {
    async match({ container, archive }, path) {
      await archive.until(() => false, options);
      const lookup = lookups.get(archive) ?? new EntryLookup(archive.entries);
      lookups.set(archive, lookup);
      const wanted = await storedPath(archive, lookup, path, followsLast);
      const entries = lookup.within(wanted).map((entry) => ({ container, archive, entry }));
      if (entries.length > 0) return { found: { entries, wanted } };
      const through = lookup.containerOf(wanted);
      return through && { through, rest: wanted.slice(relativePath(through).length + 1) };
    },
    archiveOfStream: ({ file }, { path }) => asArchiveOfContent(file, path, options),
  };
  const path = partsOf(typed).join('/');
  const { found, at } = await walkPath(root, path, matcher, options);
  if (found) return found;
  const problem = (await at.container.listingProblems()).find(({ severity }) => severity === 'error');
  if (!problem) throw noSuchEntry(path);
  const message = `${noSuchEntry(path).message} in the part that can be read. ${problem.message}`;
  throw new DamageError({ ...problem, message });
}

/** Finds the path as it is stored. An exact match wins over other spellings and over following links. */
async function storedPath(
  archive: Archive,
  lookup: EntryLookup,
  typed: string,
  followsLast: boolean,
): Promise<string> {
  const isKnown = lookup.within(typed).length > 0 || lookup.containerOf(typed) !== undefined;
  const path = isKnown ? typed : (lookup.respell(typed) ?? typed);
  const isStored = lookup.within(path).length > 0 && !(followsLast && lookup.at(path)?.type === 'symlink');
  return isStored ? path : resolveLinks(archive, lookup, path, followsLast);
}

/** Presents a compressed file as an archive of its content, so that `logs/a.log.gz/a.log` is a path. */
async function asArchiveOfContent(file: MemberFile, path: string, options?: TaskOptions): Promise<Archive> {
  const header = await file.stream.firstHeader();
  await file.scan.finish(options);
  const { size } = file.scan.report;
  const names = new Set([contentName(partsOf(path).at(-1) ?? ''), safeBaseName(header?.name ?? '')]);
  const unknown = {
    compressedSize: null,
    mode: null,
    method: null,
    encryption: null,
    comment: null,
    linkTarget: null,
  };
  const facts = { ...unknown, type: 'file', size, mtime: header?.mtime ?? null } as const;
  return {
    format: file.stream.format,
    entries: [...names].flatMap((name): EntryFacts[] => (name ? [{ ...facts, path: name }] : [])),
    problems: [],
    comment: null,
    done: true,
    until: () => Promise.resolve(),
    content: () => file,
    source: () => contentSource(file, size),
  };
}
