import { withoutHidden } from '../base/display';
import { type EntryFacts, partsOf } from '../base/entry';
import { DistinctNames } from '../core/names/file-names';

export interface TreeNode {
  /** Unlike the stored name, it differs from those of its siblings, and is never `..`. */
  name: string;
  parent: TreeNode | undefined;
  /** Absent for a folder that is only implied by what is in it. */
  entry?: EntryFacts;
  folder?: Folder;
}

export interface Folder {
  children: Map<string, TreeNode>;
  /** The children that are folders, by their stored names. */
  folders: Map<string, TreeNode>;
  /** Its own stored name. */
  stored: string;
  names: DistinctNames;
}

/**
 * For an editor's tabs and folders. VS Code would obey the settings and tasks in a mounted `.vscode`, without asking
 * whether the archive is trusted. On Windows it takes a backslash for a separator.
 */
function nameForEditor(part: string): string {
  return part === '..' ? '__' : part === '.vscode' ? '.vscode_' : withoutHidden(part).replaceAll('\\', '_');
}

/**
 * Gives each entry a place of its own among folders, whatever the archive says: a second `a.txt`, or a folder with
 * the name of a file, becomes `a (2).txt`. A place never changes, so the tree can be used while it is filled.
 */
export class EntryTree {
  readonly root: TreeNode & { folder: Folder } = { name: '', parent: undefined, folder: this.newFolder('') };

  add(entry: EntryFacts): TreeNode {
    const parts = partsOf(entry.path);
    if (entry.type === 'directory') return Object.assign(this.folderAt(parts), { entry });
    const name = parts.pop() ?? 'unnamed';
    return this.attach(this.folderAt(parts), name, { entry });
  }

  /** Makes the folders that are missing. */
  private folderAt(parts: string[]): TreeNode {
    let node: TreeNode = this.root;
    for (const part of parts) {
      const { folders } = node.folder as Folder;
      node = folders.get(part) ?? this.attach(node, part, { folder: this.newFolder(part) });
      folders.set(part, node);
    }
    return node;
  }

  /** Follows names as far as they lead. `rest` is left when one is missing, or when a file is reached. */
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

/** The names from the root down to a node. */
export function treeNamesOf(node: TreeNode, nameOf = ({ name }: TreeNode): string => name): string[] {
  const names: string[] = [];
  for (let at = node; at.parent; at = at.parent) names.push(nameOf(at));
  return names.reverse();
}

/** The path that the archive knows it by. */
export function storedPathOf(node: TreeNode): string {
  return node.entry?.path ?? treeNamesOf(node, ({ folder }) => folder?.stored ?? '').join('/');
}
