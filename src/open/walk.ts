/** Follows a path through nested containers. */
import type { EntryFacts } from '../base/entry';
import { GzlensError } from '../base/errors';
import type { TaskOptions } from '../base/options';
import type { Archive } from '../core/archive/archive';
import type { ArchiveEntry, Container, OpenArchive } from './container';
import { FormatError } from './open-stream';

/** One way of matching a path with the entries of an archive. */
export interface PathMatcher<T> {
  /** Returns what the path names in this archive, or the entry that it leads through and the remainder. */
  match(
    at: OpenArchive,
    path: string,
  ): Promise<{ found: T } | { through: EntryFacts; rest: string } | undefined>;
  /** Lets a path lead through a compressed entry that holds no archive. */
  archiveOfStream?(stream: Container, entry: EntryFacts): Promise<Archive>;
}

interface WalkResult<T> {
  /** It is undefined when the path names nothing. */
  found: T | undefined;
  /** The last archive that was reached. */
  at: OpenArchive;
  /** The paths of the containers on the way, from the outside in. */
  trail: string[];
}

/** Returns the archive under a file's layers of compression, and throws if there is none. */
export async function archiveIn(
  container: Container | undefined,
  options?: TaskOptions,
): Promise<OpenArchive> {
  const at = await container?.firstArchive(options);
  if (!at) throw new GzlensError('not-found', 'The file has no entries: it is neither a zip nor a tar');
  return at;
}

export async function walkPath<T>(
  root: Container,
  path: string,
  matcher: PathMatcher<T>,
  options?: TaskOptions,
): Promise<WalkResult<T>> {
  const trail: string[] = [];
  let at = await archiveIn(root, options);
  for (let rest = path; ;) {
    const step = await matcher.match(at, rest);
    if (!step || 'found' in step) return { found: step?.found, at, trail };
    const container = await enterIfContainer({ ...at, entry: step.through });
    const inner = await container?.firstArchive(options);
    const archive =
      inner?.archive ?? (container && (await matcher.archiveOfStream?.(container, step.through)));
    if (!container || !archive) return { found: undefined, at, trail };
    at = inner ?? { container, archive };
    rest = step.rest;
    trail.push(path.slice(0, -rest.length - 1));
  }
}

/** Opens an entry as a container and keeps it for later paths. If it is none, a `FormatError` is thrown. */
export async function enterKept(found: ArchiveEntry): Promise<Container> {
  return (await found.container.keptEntry(found)).inner ?? found.container.enter(found);
}

/** Returns undefined for a plain file, but throws for an unreadable format that may hold the wanted entry. */
function enterIfContainer(found: ArchiveEntry): Promise<Container | undefined> {
  return enterKept(found).catch((error: unknown) => {
    if (error instanceof FormatError && !error.identity.hidesContent) return undefined;
    throw error;
  });
}

/** Joins an entry's path to the path `outer` of its archive, which is undefined for the outermost file. */
export function pathThrough(outer: string | undefined, inner: string): string {
  return outer === undefined ? inner : `${outer}/${inner}`;
}
