/** Finds things by their paths in an archive's tree, where no two entries share a name. The editor's URIs use these. */
import { isFolder, noSuchEntry } from '../base/entry';
import type { Archive } from '../core/archive/archive';
import type { MemberFile } from '../core/read/member-file';
import type { Container, OpenArchive } from './container';
import { EntryTree, type TreeNode } from './tree';
import { enterKept, type PathMatcher, walkPath } from './walk';

/** A file or a folder in an archive. */
export interface EntryLocation extends OpenArchive {
  node: TreeNode;
  /** The paths of the containers that lie on the way, from the outside in. */
  trail: string[];
}

/** Something inside a file. */
export interface Address {
  /** Its path in the tree, which may go on through containers. */
  entry?: string;
  /**
   * How many times to open the content as a file. With 1, it is the inner file of one that was gzipped twice, or the
   * container that an entry is. With none, an entry's content is its own bytes.
   */
  layers?: number;
}

/** What an address names. */
export interface Level {
  file: MemberFile;
  /** Absent for an entry's own bytes. */
  container?: Container;
  /** Absent outside every archive. */
  location?: EntryLocation;
}

const trees = new WeakMap<Archive, { tree: EntryTree; count: number }>();

/** The tree of the entries that have been found so far. */
export function treeOf(archive: Archive): EntryTree {
  const known = trees.get(archive) ?? { tree: new EntryTree(), count: 0 };
  trees.set(archive, known);
  while (known.count < archive.entries.length) known.tree.add(archive.entries[known.count++]);
  return known.tree;
}

/** Lists a tar only as far as it has to. An empty path is the root. */
export async function locateEntry(
  root: Container,
  path: string,
  signal?: AbortSignal,
): Promise<EntryLocation> {
  const namesIn = (text: string): string[] => text.split('/').filter(Boolean);
  const matcher: PathMatcher<TreeNode> = {
    async match({ archive }, wanted) {
      const follow = (): ReturnType<EntryTree['walk']> => treeOf(archive).walk(namesIn(wanted));
      await archive.until(() => follow().rest.length === 0 || !follow().node.folder, { signal });
      const { node, rest } = follow();
      if (rest.length === 0) return { found: node };
      return node.entry && !node.folder ? { through: node.entry, rest: rest.join('/') } : undefined;
    },
  };
  const { found, at, trail } = await walkPath(root, namesIn(path).join('/'), matcher, { signal });
  if (!found) throw noSuchEntry(path);
  return { ...at, node: found, trail };
}

export async function openLevel(
  root: Container,
  { entry, layers = 0 }: Address,
  signal?: AbortSignal,
): Promise<Level> {
  let container = root;
  const location = entry === undefined ? undefined : await locateEntry(root, entry, signal);
  if (location) {
    const { node } = location;
    if (!node.entry) throw isFolder(node.name || '/');
    const found = { ...location, entry: node.entry };
    if (layers-- === 0) return { file: (await location.container.keptEntry(found)).content, location };
    container = await enterKept(found);
  }
  for (; layers > 0; layers--) container = await container.inner({ signal });
  return { file: container.file, container, location };
}
