import { excerpt } from '../../../base/display';
import type { EntryType } from '../../../base/entry';
import { GzlensError } from '../../../base/errors';

type Kind = 'file' | 'folder';

/** How many entries make a path a file, and how many a folder, as all those below it do. */
interface Place<Item> extends Record<Kind, number> {
  items?: Set<Item>;
  below?: Map<string, Place<Item>>;
}

/** The paths that are in use in a zip, with the folders that they imply. It is a tree, so a path costs its length. */
export class TakenPaths<Item> {
  private readonly root: Place<Item> = { file: 0, folder: 0 };

  has(path: string, kind: Kind): boolean {
    return (this.placeOf(path)?.[kind] ?? 0) > 0;
  }

  /** In the order in which they were added. */
  at(path: string): Item[] {
    return [...(this.placeOf(path)?.items ?? [])];
  }

  /** Those at a path and below it. */
  within(path: string): Item[] {
    const start = this.placeOf(path);
    const places = start ? [start] : [];
    for (const { below } of places) below?.forEach((place) => places.push(place));
    return places.flatMap(({ items = [] }) => [...items]);
  }

  add(path: string, kind: Kind, item: Item): void {
    (this.count(path, kind, 1).items ??= new Set()).add(item);
  }

  remove(path: string, kind: Kind, item: Item): void {
    this.count(path, kind, -1).items?.delete(item);
  }

  checkFree(path: string): void {
    const kind = (['file', 'folder'] as const).find((each) => this.has(path, each));
    if (kind) throw clash(path, kind);
    this.checkFolders(path);
  }

  /** Refuses a path that leads through a file. */
  checkFolders(path: string): void {
    const folders = path.split('/').slice(0, -1);
    let place: Place<Item> | undefined = this.root;
    for (const [depth, name] of folders.entries()) {
      place = place?.below?.get(name);
      if (place?.file) throw clash(folders.slice(0, depth + 1).join('/'), 'file');
    }
  }

  private placeOf(path: string): Place<Item> | undefined {
    let place: Place<Item> | undefined = this.root;
    for (const name of path.split('/')) place = place?.below?.get(name);
    return place;
  }

  private count(path: string, kind: Kind, change: 1 | -1): Place<Item> {
    const names = path.split('/');
    let place = this.root;
    for (const [depth, name] of names.entries()) {
      const below = (place.below ??= new Map<string, Place<Item>>());
      place = below.get(name) ?? { file: 0, folder: 0 };
      place[depth === names.length - 1 ? kind : 'folder'] += change;
      if (place.file + place.folder > 0) below.set(name, place);
      else below.delete(name);
    }
    return place;
  }
}

export function kindOf(type: EntryType): Kind {
  return type === 'directory' ? 'folder' : 'file';
}

export function clash(path: string, kind: Kind): GzlensError {
  return new GzlensError('exists', `The zip already has a ${kind} ${excerpt(path, 200)}`);
}
