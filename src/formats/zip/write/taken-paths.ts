import { excerpt } from '../../../base/display';
import type { EntryType } from '../../../base/entry';
import { GzlensError } from '../../../base/errors';

type Kind = 'file' | 'folder';

/** One path. It counts the entries that make it a file, and those at or below it that make it a folder. */
interface PathNode<Item> extends Record<Kind, number> {
  items?: Set<Item>;
  children?: Map<string, PathNode<Item>>;
}

/** The paths in use in a zip, with the folders that they imply. A tree keeps a lookup linear in the path. */
export class TakenPaths<Item> {
  private readonly root: PathNode<Item> = { file: 0, folder: 0 };
  /** The path that was split last, since one is checked in several ways before it is added. */
  private latest = { path: '', names: [''] };

  has(path: string, kind: Kind): boolean {
    return (this.nodeAt(path)?.[kind] ?? 0) > 0;
  }

  /** The items at a path, in the order in which they were added. */
  at(path: string): Item[] {
    return [...(this.nodeAt(path)?.items ?? [])];
  }

  /** The items at a path and below it. */
  within(path: string): Item[] {
    const start = this.nodeAt(path);
    const nodes = start ? [start] : [];
    for (const { children } of nodes) children?.forEach((node) => nodes.push(node));
    return nodes.flatMap(({ items = [] }) => [...items]);
  }

  add(path: string, kind: Kind, item: Item): void {
    (this.count(path, kind, 1).items ??= new Set()).add(item);
  }

  remove(path: string, kind: Kind, item: Item): void {
    this.count(path, kind, -1).items?.delete(item);
  }

  checkFree(path: string): void {
    const node = this.nodeAt(path);
    if (node?.file) throw clash(path, 'file');
    if (node?.folder) throw clash(path, 'folder');
    this.checkFolders(path);
  }

  /** Refuses a path that leads through a file. */
  checkFolders(path: string): void {
    const names = this.namesOf(path);
    let node: PathNode<Item> | undefined = this.root;
    for (let depth = 0; depth < names.length - 1; depth++) {
      node = node?.children?.get(names[depth]);
      if (node?.file) throw clash(names.slice(0, depth + 1).join('/'), 'file');
    }
  }

  private namesOf(path: string): readonly string[] {
    if (path !== this.latest.path) this.latest = { path, names: path.split('/') };
    return this.latest.names;
  }

  private nodeAt(path: string): PathNode<Item> | undefined {
    let node: PathNode<Item> | undefined = this.root;
    for (const name of this.namesOf(path)) node = node?.children?.get(name);
    return node;
  }

  private count(path: string, kind: Kind, change: 1 | -1): PathNode<Item> {
    const names = this.namesOf(path);
    let node = this.root;
    for (let depth = 0; depth < names.length; depth++) {
      const name = names[depth];
      const children = (node.children ??= new Map<string, PathNode<Item>>());
      node = children.get(name) ?? { file: 0, folder: 0 };
      node[depth === names.length - 1 ? kind : 'folder'] += change;
      if (node.file + node.folder > 0) children.set(name, node);
      else children.delete(name);
    }
    return node;
  }
}

export function kindOf(type: EntryType): Kind {
  return type === 'directory' ? 'folder' : 'file';
}

export function clash(path: string, kind: Kind): GzlensError {
  return new GzlensError('exists', `The zip already has a ${kind} ${excerpt(path, 200)}`);
}
