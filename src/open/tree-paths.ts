/** Finds entries by their paths in an archive's tree, where names are unique. Editor URIs use these paths. */
import { isFolder, noSuchEntry } from '../base/entry';
import type { Archive } from '../core/archive/archive';
import type { MemberFile } from '../core/read/member-file';
import type { Container, OpenArchive } from './container';
import { EntryTree, type TreeNode } from './tree';
import { enterKept, type PathMatcher, walkPath } from './walk';

/** A file or a folder in an archive. */
export interface EntryLocation extends OpenArchive {
  node: TreeNode;
  /** The paths of the containers that enclose it, from the outside in. */
  trail: string[];
}

/** Names an entry or an inner layer of a file. */
export interface Address {
  /** The entry's path in the tree, which may lead through nested containers. */
  entry?: string;
  /**
   * How many times to open the content as a file. 1 names the inner file of one that was gzipped twice, or an
   * entry opened as a container. With 0, an entry is read as its own bytes.
   */
  layers?: number;
}

/** The opened file or entry that an `Address` names. */
export interface Level {
  file: MemberFile;
  /** It is absent when an entry is read as its own bytes. */
  container?: Container;
  /** It is absent when the address names no entry. */
  location?: EntryLocation;
}

const trees = new WeakMap<Archive, { tree: EntryTree; count: number }>();

/** Returns the tree of an archive, after adding the entries that have been found since the last call. */
export function treeOf(archive: Archive): EntryTree {
  const known = trees.get(archive) ?? { tree: new EntryTree(), count: 0 };
  trees.set(archive, known);
  while (known.count < archive.entries.length) known.tree.add(archive.entries[known.count++]);
  return known.tree;
}

/** Finds a path in the tree, listing the archive only as far as needed. An empty path is the root. */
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
