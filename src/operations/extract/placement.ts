/** Decides where each entry goes in a stage: under its own name, over an earlier entry, or under a number. */
import { partsOf } from '../../base/entry';
import { diskName, DistinctNames, isPlainName } from '../../core/names/file-names';
import type { Stage } from '../../platform/stage/stage';
import { failureAt, type Item, namesTo } from '../../platform/stage/staged-item';
import type { Unwritten } from '../../platform/stage/write-queue';
import { destinationOf } from './containment';

/**
 * Identifies a sequential archive such as a tar, where a later entry replaces an earlier one of its name and
 * a path may lead through a link. Entries with no scope, or with different scopes, never replace each other.
 */
export type Scope = object | undefined;

/** An entry, or a folder that entries imply, with the item that it became in the stage. */
export interface Placed {
  item: Item;
  /** The entry's stored path. `storedName` is its last part. */
  path: string;
  storedName: string;
  scope: Scope;
  size: number;
  /** Why the item was removed again, if the user should be told. */
  leftOut?: 'unsafe' | 'replaced';
}

interface Folder extends Placed {
  parent?: Folder;
  /** The subfolders, and in `others` the files and links, by their stored names. */
  folders: Map<string, Folder>;
  others: Map<string, Placed>;
  /** The names that the children have on the disk. */
  taken: Set<string>;
  /** Every name that a child has had or has asked for, in lower case. */
  used: Set<string>;
  numbered?: DistinctNames;
}

/** Adds one item to a stage, or resolves to undefined if the name is taken. */
export type Add = (parent: Item, name: string) => Promise<Item | undefined>;

export class Placement {
  /** All that was placed, in the order of the entries, including what was removed again. */
  readonly all: Placed[] = [];
  private readonly root: Folder;
  /** The folder that `pathTo` found last, since entries mostly follow one another in a folder. */
  private latest: { folderPath: string; folder: Folder; missing: string[] } | undefined;

  constructor(private readonly stage: Stage) {
    this.root = asFolder({ item: stage.root, path: '', storedName: '', scope: undefined, size: 0 });
  }

  /** Places a folder's entry. It replaces a file or a link of the same name and scope. */
  async addFolder(path: string, scope: Scope): Promise<Item> {
    const parts = partsOf(path);
    const name = parts.pop();
    if (name === undefined) return this.root.item;
    return this.inFolder(parts, scope, async (parent) => {
      const earlier = parent.others.get(name);
      if (scope && earlier?.scope === scope) await this.remove(parent, earlier);
      return (await this.enter(parent, name, scope)).item;
    });
  }

  /** Places an entry that is not a folder. */
  add(path: string, scope: Scope, add: Add): Promise<Placed> {
    const parts = partsOf(path);
    const storedName = parts.pop() ?? 'unnamed';
    return this.inFolder(parts, scope, async (parent) => {
      await this.removeReplaced(parent, storedName, scope);
      const earlier = parent.others.get(storedName);
      const placed = { item: await this.claim(parent, storedName, add), path, storedName, scope, size: 0 };
      this.all.push(placed);
      // The last of several files with one path is current, so it takes the unnumbered name from the earlier.
      const areFiles = earlier?.item.kind === 'file' && placed.item.kind === 'file';
      if (areFiles && (await this.stage.exchange(earlier.item, placed.item)))
        [earlier.item, placed.item] = [placed.item, earlier.item];
      if (!earlier || placed.item.kind === 'file') parent.others.set(storedName, placed);
      return placed;
    });
  }

  /** Whether nothing can be at a path yet, in the stage, in its queue or in the target. */
  isVacant(path: string): boolean {
    const { folder, missing } = this.pathTo(path);
    const names = [...missing, path.slice(path.lastIndexOf('/') + 1)];
    return this.isVacantIn(folder, names[0]) && names.every(isPlainName);
  }

  /** Places a file that goes into the stage's queue. It does nothing unless its folder is there and its name is vacant. */
  addIfVacant(path: string, scope: Scope, add: (parent: Item, name: string) => Item): Placed | undefined {
    const { folder, missing } = this.pathTo(path);
    const storedName = path.slice(path.lastIndexOf('/') + 1);
    if (missing.length > 0 || !this.isVacantIn(folder, storedName)) return undefined;
    const placed = { item: add(folder.item, storedName), path, storedName, scope, size: 0 };
    take(folder, storedName);
    folder.others.set(storedName, placed);
    this.all.push(placed);
    return placed;
  }

  /** Removes a file that the stage's queue could not write, and returns what it was placed as. */
  async takeBack({ item, wasCreated }: Unwritten): Promise<Placed> {
    const placed = this.all.findLast((each) => each.item === item) as Placed;
    // If it was not created, anything at its path is another entry's.
    if (wasCreated) await this.stage.remove(item);
    item.isRemoved = true;
    forget(this.pathTo(placed.path).folder, placed);
    return placed;
  }

  /** Finds the latest file or link that an entry put at a stored path. */
  async find(path: string, scope: Scope): Promise<Placed | undefined> {
    const parts = partsOf(path);
    const name = parts.pop() ?? '';
    let folder: Folder | undefined = this.root;
    for (const part of parts) {
      const names: string[] | undefined =
        folder && !folder.folders.has(part) ? await this.linkedFolder(folder, part, scope) : undefined;
      folder = names
        ? names.reduce<Folder | undefined>((at, next) => at?.folders.get(next), this.root)
        : folder?.folders.get(part);
    }
    return folder?.others.get(name);
  }

  /** Gives the last folder that is there on the way to a path, and the names of the folders that are still missing. */
  private pathTo(path: string): { folder: Folder; missing: string[] } {
    const folderPath = path.slice(0, path.lastIndexOf('/') + 1);
    if (this.latest?.folderPath === folderPath) return this.latest;
    const parts = partsOf(folderPath);
    let folder = this.root;
    let depth = 0;
    for (let next; depth < parts.length && (next = folder.folders.get(parts[depth])); depth++) folder = next;
    const found = { folderPath, folder, missing: parts.slice(depth) };
    if (depth === parts.length) this.latest = found;
    return found;
  }

  private isVacantIn({ item, used }: Folder, name: string): boolean {
    return isPlainName(name) && !used.has(name.toLowerCase()) && this.stage.canQueue(item, name);
  }

  /** Runs `work` in a folder, creating it if needed. If `work` fails, folders made for it are removed. */
  private async inFolder<T>(parts: string[], scope: Scope, work: (folder: Folder) => Promise<T>): Promise<T> {
    let folder = this.root;
    try {
      for (const part of parts) folder = folder.folders.get(part) ?? (await this.enter(folder, part, scope));
      return await work(folder);
    } catch (error) {
      for (; folder.parent && isUnusedFolder(folder); folder = folder.parent)
        await this.remove(folder.parent, folder);
      throw error;
    }
  }

  private async enter(parent: Folder, name: string, scope: Scope): Promise<Folder> {
    const names = parent.folders.has(name) ? undefined : await this.linkedFolder(parent, name, scope);
    let folder = names ? this.root : parent;
    for (const next of names ?? [name])
      folder = folder.folders.get(next) ?? (await this.makeFolder(folder, next, scope));
    return folder;
  }

  /** Returns the path that a link to a folder leads to, if the link is of this scope or existed before. */
  private async linkedFolder(parent: Folder, name: string, scope: Scope): Promise<string[] | undefined> {
    const earlier = parent.others.get(name);
    if (earlier ? !scope || earlier.scope !== scope : !parent.item.isOld) return undefined;
    const found = earlier?.item ?? (await this.stage.look(parent.item, diskName(name)));
    if (typeof found === 'string' || found.kind !== 'link' || !(earlier ?? found.isOld)) return undefined;
    const destination = await destinationOf(this.stage, [...namesTo(parent.item), found.name]);
    return destination?.kind === 'file' ? undefined : destination?.names;
  }

  private async makeFolder(parent: Folder, storedName: string, scope: Scope): Promise<Folder> {
    await this.removeUnsafeLink(parent, storedName);
    const item = await this.claim(parent, storedName, (at, name) => this.stage.addFolder(at, name));
    const path = parent.path ? `${parent.path}/${storedName}` : storedName;
    const folder = asFolder({ item, path, storedName, scope, size: 0 }, parent);
    parent.folders.set(storedName, folder);
    this.all.push(folder);
    return folder;
  }

  /** Removes whatever a new file or link of this name replaces. */
  private async removeReplaced(parent: Folder, name: string, scope: Scope): Promise<void> {
    const [folder, other] = [parent.folders.get(name), parent.others.get(name)];
    if (scope && folder?.scope === scope) {
      if (folder.item.isOld) throw failureAt(folder.item.target, { code: 'EISDIR' });
      if (folder.taken.size > 0) folder.leftOut = 'replaced';
      await this.remove(parent, folder);
    }
    await (scope && other?.scope === scope
      ? this.remove(parent, other)
      : this.removeUnsafeLink(parent, name));
  }

  /** Removes an unsafe link early, so that the next entry of its name does not have to be numbered. */
  private async removeUnsafeLink(parent: Folder, name: string): Promise<void> {
    const link = parent.others.get(name);
    if (link?.item.kind !== 'link' || (await destinationOf(this.stage, namesTo(link.item)))) return;
    link.leftOut = 'unsafe';
    await this.remove(parent, link);
  }

  private async claim(parent: Folder, storedName: string, add: Add): Promise<Item> {
    const wanted = diskName(storedName);
    parent.used.add(wanted.toLowerCase());
    for (let name = wanted; ; name = (parent.numbered ??= new DistinctNames()).claim(wanted)) {
      const item = parent.taken.has(name) ? undefined : await add(parent.item, name);
      if (!item) continue;
      take(parent, name);
      return item;
    }
  }

  private async remove(parent: Folder, placed: Placed): Promise<void> {
    await this.stage.remove(placed.item);
    this.latest = undefined;
    forget(parent, placed);
  }
}

function take(parent: Folder, name: string): void {
  parent.taken.add(name);
  parent.used.add(name.toLowerCase());
}

function forget(parent: Folder, { item, storedName }: Placed): void {
  // The item is gone, so an earlier failure to write it need not be reported.
  item.failure = undefined;
  (item.kind === 'folder' ? parent.folders : parent.others).delete(storedName);
  parent.taken.delete(item.name);
}

function asFolder({ item, path, storedName, scope, size }: Placed, parent?: Folder): Folder {
  return {
    item,
    path,
    storedName,
    scope,
    size,
    parent,
    folders: new Map(),
    others: new Map(),
    taken: new Set(),
    used: new Set(),
  };
}

/** Whether a folder is new and empty, and has no entry of its own. */
function isUnusedFolder({ item, taken }: Folder): boolean {
  return !item.isOld && !item.attributes && taken.size === 0;
}
