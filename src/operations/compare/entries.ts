/** Compares two archives entry by entry: by path, content, type and permissions, but not by time. */
import { permissions } from '../../base/display';
import type { EntryFacts, EntryType } from '../../base/entry';
import type { TaskOptions } from '../../base/options';
import type { Problem } from '../../base/problem';
import type { OpenArchive } from '../../open/container';
import { type TreeNode, treeNamesOf } from '../../open/tree';
import { treeOf } from '../../open/tree-paths';
import { createHash } from '../../platform/crypto';

export interface EntryChange {
  /** `unread` is an entry on both sides that could not be read whole, so that it may or may not have changed. */
  kind: 'added' | 'removed' | 'changed' | 'unread';
  /** The path below the top folders, if those were left out. */
  path: string;
  /** The path in the tree of each archive that has the entry. */
  treePaths: [string | null, string | null];
  /** A folder is listed only if it is empty. */
  isFolder: boolean;
  /** What has changed besides the content, or why the entry was not read. */
  remark?: string;
}

export interface EntryComparison {
  changes: EntryChange[];
  sameCount: number;
  /** The only top folder of each archive, where their names differ, as in `app-1.0` and `app-1.1`. */
  topFolders?: [string, string];
  /** The first error in each listing, which may then lack entries. */
  damage: [Problem | null, Problem | null];
}

/** The hash of an entry's content, or what kept it from being read. */
type Digest = string | Problem;

const typeNames: Record<EntryType, string> = {
  file: 'file',
  hardlink: 'file',
  directory: 'folder',
  symlink: 'link',
  other: 'special file',
};

export async function compareEntries(
  sides: [OpenArchive, OpenArchive],
  { signal, onProgress }: TaskOptions = {},
): Promise<EntryComparison> {
  const [leftDamage, rightDamage] = await Promise.all(sides.map((side) => listWhole(side, signal)));
  const roots = sides.map(({ archive }) => treeOf(archive).root);
  const [leftTop, rightTop] = roots.map(onlyFolderIn);
  const skipsTops = leftTop && rightTop && leftTop.name !== rightTop.name;
  const tops = skipsTops ? [leftTop, rightTop] : roots;
  const [left, right] = tops.map(leavesOf);

  const pairs = [...new Set([...left.keys(), ...right.keys()])].map((path) => ({
    path,
    nodes: [left.get(path), right.get(path)] as const,
  }));
  const toRead = new Set(
    pairs.flatMap(({ nodes: [a, b] }) =>
      a?.entry && b?.entry && mayBeSame(a.entry, b.entry) ? [a.entry, b.entry] : [],
    ),
  );
  const digests = new Map<EntryFacts | undefined, Digest>();
  // Each archive is read in its own order, since a compressed tar is slow to read in any other.
  await Promise.all(
    sides.map(async (side, index) => {
      for (const entry of side.archive.entries) {
        // An archive that is compared with itself has the same entries on both sides.
        if (!toRead.has(entry) || (index > 0 && side.archive === sides[0].archive)) continue;
        digests.set(entry, await digestOf(side, entry, signal));
        onProgress?.({ done: digests.size, total: toRead.size });
      }
    }),
  );

  const changes = pairs.flatMap(({ path, nodes: [a, b] }): EntryChange[] => {
    const change = a && b ? changeOf(a, b, digests) : { kind: a ? ('removed' as const) : ('added' as const) };
    const isFolder = [a, b].every((node) => !node || node.folder);
    // A folder that is empty on one side only is on both, and what it holds is listed anyway.
    const isFilled = isFolder && tops.every((top) => nodeAt(top, path)?.folder);
    return change && !isFilled
      ? [{ ...change, path, isFolder, treePaths: [treePathOf(a), treePathOf(b)] }]
      : [];
  });
  return {
    changes,
    sameCount: pairs.filter(({ nodes: [a, b] }) => a && b && !changeOf(a, b, digests)).length,
    topFolders: skipsTops ? [leftTop.name, rightTop.name] : undefined,
    damage: [leftDamage, rightDamage],
  };
}

/** Lists an archive to its end, and returns the first error on the way. */
async function listWhole({ archive, container }: OpenArchive, signal?: AbortSignal): Promise<Problem | null> {
  await archive.until(() => false, { signal });
  if (container.file.stream.hasMembers) await container.file.scan.finish({ signal });
  return (await container.listingProblems()).find(({ severity }) => severity === 'error') ?? null;
}

function onlyFolderIn({ folder }: TreeNode): TreeNode | undefined {
  const [first] = folder?.children.size === 1 ? folder.children.values() : [undefined];
  return first?.folder && first;
}

/** The files and the empty folders below a folder, by their paths from there. */
function leavesOf(top: TreeNode): Map<string, TreeNode> {
  const leaves = new Map<string, TreeNode>();
  const folders: [TreeNode, string][] = [[top, '']];
  for (const [{ folder }, prefix] of folders) {
    for (const [name, child] of folder?.children ?? []) {
      if (child.folder?.children.size) folders.push([child, `${prefix}${name}/`]);
      else leaves.set(prefix + name, child);
    }
  }
  return leaves;
}

function nodeAt(top: TreeNode, path: string): TreeNode | undefined {
  return path.split('/').reduce<TreeNode | undefined>((node, name) => node?.folder?.children.get(name), top);
}

function treePathOf(node: TreeNode | undefined): string | null {
  return node ? treeNamesOf(node).join('/') : null;
}

/** Whether only reading can tell two entries apart. A link's stated size is not that of its content. */
function mayBeSame(left: EntryFacts, right: EntryFacts): boolean {
  const types = [left.type, right.type];
  return !types.includes('directory') && (left.size === right.size || types.some((type) => type !== 'file'));
}

async function digestOf({ archive }: OpenArchive, entry: EntryFacts, signal?: AbortSignal): Promise<Digest> {
  const hash = createHash('sha256');
  const errors: Problem[] = [];
  const onProblem = (problem: Problem): void => {
    if (problem.severity === 'error') errors.push(problem);
  };
  for await (const chunk of archive.content(entry).chunks({}, { signal, onProblem })) hash.update(chunk);
  return errors.at(0) ?? hash.digest('base64');
}

function changeOf(
  left: TreeNode,
  right: TreeNode,
  digests: Map<EntryFacts | undefined, Digest>,
): Pick<EntryChange, 'kind' | 'remark'> | undefined {
  const [oldType, newType] = [left, right].map(({ entry }) => typeNames[entry?.type ?? 'directory']);
  if (oldType !== newType) return { kind: 'changed', remark: `${oldType} → ${newType}` };
  const [oldDigest, newDigest] = [digests.get(left.entry), digests.get(right.entry)];
  const problem = [oldDigest, newDigest].find((digest) => typeof digest === 'object');
  if (problem) return { kind: 'unread', remark: problem.message };
  const [oldMode, newMode] = [left.entry?.mode ?? null, right.entry?.mode ?? null];
  if (oldMode !== null && newMode !== null && oldMode !== newMode)
    return { kind: 'changed', remark: `${permissions(oldMode)} → ${permissions(newMode)}` };
  const isSame = left.folder !== undefined || (oldDigest !== undefined && oldDigest === newDigest);
  return isSame ? undefined : { kind: 'changed' };
}
