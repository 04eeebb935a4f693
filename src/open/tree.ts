import { withoutHidden } from '../base/display';
import { type EntryFacts, partsOf } from '../base/entry';
import { DistinctNames } from '../core/names/file-names';

export interface TreeNode {
  /** Unlike the stored name, this name is unique among its siblings, and is never `..`. */
  name: string;
  parent: TreeNode | undefined;
  /** A folder has no entry if it is only implied by the paths in it. */
  entry?: EntryFacts;
  folder?: Folder;
}

export interface Folder {
  children: Map<string, TreeNode>;
  /** The children that are folders, by their stored names. */
  folders: Map<string, TreeNode>;
  /** The folder's name as the archive stores it. */
  stored: string;
  names: DistinctNames;
}

/**
 * Makes a name safe for the editor's tabs and folders. VS Code would obey the settings and tasks in a mounted
 * `.vscode` without asking whether the archive is trusted, and on Windows it splits names at a backslash.
 */
function nameForEditor(part: string): string {
  return part === '..' ? '__' : part === '.vscode' ? '.vscode_' : withoutHidden(part).replaceAll('\\', '_');
}

/**
 * Gives each entry a unique path, whatever the archive says: a second `a.txt`, or a folder with the name of a
 * file, becomes `a (2).txt`. A node never moves, so the tree can be used while it is being filled.
 */
export class EntryTree {
  readonly root: TreeNode & { folder: Folder } = { name: '', parent: undefined, folder: this.newFolder('') };

  add(entry: EntryFacts): TreeNode {
    const parts = partsOf(entry.path);
    if (entry.type === 'directory') return Object.assign(this.folderAt(parts), { entry });
    const name = parts.pop() ?? 'unnamed';
    return this.attach(this.folderAt(parts), name, { entry });
  }

  /** Returns the folder at a path, creating any folders that are missing. */
  private folderAt(parts: string[]): TreeNode {
    let node: TreeNode = this.root;
    for (const part of parts) {
      const { folders } = node.folder as Folder;
      node = folders.get(part) ?? this.attach(node, part, { folder: this.newFolder(part) });
      folders.set(part, node);
    }
    return node;
  }

  /** Follows names down the tree. `rest` holds those that remain when one is missing or a file is reached. */
  walk(names: string[]): { node: TreeNode; rest: string[] } {
    let node: TreeNode = this.root;
    let depth = 0;
    for (let next; (next = node.folder?.children.get(names[depth])); depth++) node = next;
    return { node, rest: names.slice(depth) };
  }

  private attach(parent: TreeNode, stored: string, fields: Partial<TreeNode>): TreeNode {
    const { children, names } = parent.folder as Folder;
    const node = { name: names.claim(nameForEditor(stored)), parent, ...fields };
    children.set(node.name, node);
    return node;
  }

  private newFolder(stored: string): Folder {
    return { children: new Map(), folders: new Map(), stored, names: new DistinctNames(false) };
  }
}

/** Returns the names from the root down to a node. */
export function treeNamesOf(node: TreeNode, nameOf = ({ name }: TreeNode): string => name): string[] {
  const names: string[] = [];
  for (let at = node; at.parent; at = at.parent) names.push(nameOf(at));
  return names.reverse();
}

/** Returns a node's path as the archive stores it. */
export function storedPathOf(node: TreeNode): string {
  return node.entry?.path ?? treeNamesOf(node, ({ folder }) => folder?.stored ?? '').join('/');
}
