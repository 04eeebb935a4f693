/** An archive's tree as the rows of the page. */
import type { TreeNode } from '../src/open/tree';
import type { Listing } from './contents';
import type { EntryRow, TreeChoice } from './protocol';

/** An archive with so few entries is shown with all of its folders open. */
const fewEntries = 40;
const maxTextLength = 1000;

export interface Line {
  node: TreeNode;
  path: string;
  depth: number;
  isOpen: boolean;
}

const lastLines = new WeakMap<Listing, { key: string; lines: Line[] }>();
const sorted = new WeakMap<TreeNode, { key: string; node: TreeNode }[]>();

export function linesOf(listing: Listing, choice: TreeChoice): Line[] {
  const key = JSON.stringify([listing.archive.entries.length, choice.toggled, choice.filter]);
  let last = lastLines.get(listing);
  if (last?.key !== key) lastLines.set(listing, (last = { key, lines: flatten(listing, choice) }));
  return last.lines;
}

export function toEntryRow({ node, path, depth, isOpen }: Line, isFlat: boolean): EntryRow {
  const {
    type = 'directory',
    size = 0,
    compressedSize = null,
    mtime = null,
    method = null,
    encryption = null,
  } = node.entry ?? {};
  const [comment, linkTarget] = [node.entry?.comment, node.entry?.linkTarget].map(
    (text) => text?.slice(0, maxTextLength) ?? null,
  );
  const name = (isFlat ? path : node.name).slice(-maxTextLength);
  return {
    path,
    name,
    depth: isFlat ? 0 : depth,
    isOpen,
    type,
    size,
    compressedSize,
    mtime,
    method,
    encryption,
    comment,
    linkTarget,
  };
}

/** With a stack of its own, since a path may have thousands of parts. */
function flatten({ tree, archive }: Listing, { toggled, filter = '' }: TreeChoice): Line[] {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  const chosen = new Map(toggled);
  const lines: Line[] = [];
  const stack: Line[] = [];
  const descend = (parent: TreeNode, prefix: string, depth: number): void => {
    const children = childrenOf(parent);
    const opensByDefault = children.length === 1 || archive.entries.length <= fewEntries;
    for (const { node } of children.toReversed()) {
      const path = prefix + node.name;
      const isOpen = node.folder !== undefined && (words.length > 0 || (chosen.get(path) ?? opensByDefault));
      stack.push({ node, path, depth, isOpen });
    }
  };
  descend(tree.root, '', 0);
  for (let line; (line = stack.pop());) {
    const { node, path, depth, isOpen } = line;
    const text =
      words.length > 0 && !node.folder ? `${path}\n${node.entry?.comment ?? ''}`.toLowerCase() : '';
    if (words.every((word) => text.includes(word))) lines.push(line);
    if (isOpen) descend(node, `${path}/`, depth + 1);
  }
  return lines;
}

/** Folders first, then as people sort: `part2` before `part10`. A collator would take ten times as long. */
function childrenOf(parent: TreeNode): { node: TreeNode }[] {
  const known = sorted.get(parent) ?? [];
  const children = parent.folder?.children;
  if (!children || children.size === known.length) return known;
  for (const node of [...children.values()].slice(known.length)) {
    const name = node.name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(16, '0'));
    known.push({ node, key: (node.folder ? '0' : '1') + name });
  }
  sorted.set(
    parent,
    known.sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key))),
  );
  return known;
}
