/** Turns an archive's tree into the rows that the page shows. */
import type { EntryFacts } from '../../base/entry';
import type { Archive } from '../../core/archive/archive';
import type { TreeNode } from '../../open/tree';
import { treeOf } from '../../open/tree-paths';

export interface EntryRow extends Omit<EntryFacts, 'mode'> {
  /** The path in the archive's tree, where it is unique. */
  path: string;
  /** The name to show. With a filter, it is the whole path. */
  name: string;
  depth: number;
  isOpen: boolean;
}

/** The user's choices that decide which rows of a tree are shown. */
export interface TreeChoice {
  /** Folders that the user has opened or closed. */
  toggled: [path: string, isOpen: boolean][];
  /** Words that must all be in an entry's path or comment, in any case. The rows are then a flat list. */
  filter?: string;
}

/** An archive with at most this many entries is shown with all of its folders open. */
const fewEntries = 40;
const maxTextLength = 1000;

interface TreeLine {
  node: TreeNode;
  path: string;
  depth: number;
  isOpen: boolean;
}

const lastLines = new WeakMap<Archive, { key: string; lines: TreeLine[] }>();
const sorted = new WeakMap<TreeNode, { key: string; node: TreeNode }[]>();

/** Returns a page of the rows that have been found so far. */
export function entryRows(
  archive: Archive,
  { start, count, ...choice }: TreeChoice & { start: number; count: number },
): { rows: EntryRow[]; total: number } {
  const lines = linesOf(archive, choice);
  const isFlat = Boolean(choice.filter?.trim());
  return {
    rows: lines.slice(start, start + count).map((line) => toEntryRow(line, isFlat)),
    total: lines.length,
  };
}

/** Returns the index of a path among the rows of `entryRows`, or -1. */
export function indexOfRow(archive: Archive, { path, ...choice }: TreeChoice & { path: string }): number {
  return linesOf(archive, choice).findIndex((line) => line.path === path);
}

function linesOf(archive: Archive, choice: TreeChoice): TreeLine[] {
  const key = JSON.stringify([archive.entries.length, choice.toggled, choice.filter]);
  let last = lastLines.get(archive);
  if (last?.key !== key) lastLines.set(archive, (last = { key, lines: flatten(archive, choice) }));
  return last.lines;
}

function toEntryRow({ node, path, depth, isOpen }: TreeLine, isFlat: boolean): EntryRow {
  const { entry } = node;
  return {
    path,
    name: (isFlat ? path : node.name).slice(-maxTextLength),
    depth: isFlat ? 0 : depth,
    isOpen,
    type: entry?.type ?? 'directory',
    size: entry?.size ?? 0,
    compressedSize: entry?.compressedSize ?? null,
    mtime: entry?.mtime ?? null,
    method: entry?.method ?? null,
    encryption: entry?.encryption ?? null,
    comment: entry?.comment?.slice(0, maxTextLength) ?? null,
    linkTarget: entry?.linkTarget?.slice(0, maxTextLength) ?? null,
  };
}

/** Lists the visible nodes in order. It does not recurse, since a path may have thousands of parts. */
function flatten(archive: Archive, { toggled, filter = '' }: TreeChoice): TreeLine[] {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  const chosen = new Map(toggled);
  const lines: TreeLine[] = [];
  const stack: TreeLine[] = [];
  const descend = (parent: TreeNode, prefix: string, depth: number): void => {
    const children = childrenOf(parent);
    const opensByDefault = children.length === 1 || archive.entries.length <= fewEntries;
    for (const { node } of children.toReversed()) {
      const path = prefix + node.name;
      const isOpen = node.folder !== undefined && (words.length > 0 || (chosen.get(path) ?? opensByDefault));
      stack.push({ node, path, depth, isOpen });
    }
  };
  descend(treeOf(archive).root, '', 0);
  for (let line; (line = stack.pop());) {
    const { node, path, depth, isOpen } = line;
    const text =
      words.length > 0 && !node.folder ? `${path}\n${node.entry?.comment ?? ''}`.toLowerCase() : '';
    if (words.every((word) => text.includes(word))) lines.push(line);
    if (isOpen) descend(node, `${path}/`, depth + 1);
  }
  return lines;
}

/** Sorts folders first, then naturally: `part2` before `part10`. A collator would take ten times as long. */
function childrenOf(parent: TreeNode): { node: TreeNode }[] {
  const known = sorted.get(parent) ?? [];
  const children = parent.folder?.children;
  if (!children || children.size === known.length) return known;
  for (const node of [...children.values()].slice(known.length)) {
    const name = node.name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(16, '0'));
    known.push({ node, key: (node.folder ? '0' : '1') + name });
  }
  known.sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)));
  sorted.set(parent, known);
  return known;
}
