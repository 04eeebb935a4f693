import { constants, lstatSync, mkdirSync, type Stats } from 'node:fs';
import { copyFile, link, rm, symlink } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import type { GzlensError } from '../../base/errors';
import { explain, explained, ifPossible, systemCode } from '../files/system-error';
import { alreadyExists } from '../output/file-sink';
import { type OutputOptions, refuseOriginal } from '../output/output';
import { renamePatiently } from '../output/rename';
import { syncFileAt } from '../output/sync';
import { temporaryName } from '../output/temporary-name';
import { pauseIfDue } from '../slices';
import { markFolderLinks, moveOut, restoreFolder, setTime, warnOfHardLinks } from './stage-commit';
import { type Attributes, StagedFile } from './staged-file';
import { failureAt, isPresent, type Item, ItemFailure, lookAt, type Named } from './staged-item';
import type { TemporaryFolders } from './temporary-folders';
import { WriteQueue } from './write-queue';

/** A file that replaces another is flushed to disk. Up to this many flush while the next files are written. */
const maxClosing = 16;

/**
 * Collects the files, folders and links that are to be added to a folder. Each goes under a single safe name
 * into a folder that was itself added here, so nothing is ever written through a link.
 *
 * The methods that add resolve to undefined when the name is taken in the stage. The file system decides that, since
 * only it knows which spellings are one name. They throw an `ItemFailure` when other items may still succeed.
 */
export class Stage {
  readonly root: Item;
  /** The files of `queueFile`. The caller drains it before any step that could meet one of them. */
  readonly queue: WriteQueue;
  /** The items that were added, each after its parent. */
  private readonly items: Item[] = [];
  private readonly closing: Promise<unknown>[] = [];
  private hasLinks = false;
  private isCommitted = false;

  constructor(
    target: string,
    device: number,
    private readonly temporaries: TemporaryFolders,
    private readonly options: OutputOptions & { threads?: number },
  ) {
    this.queue = new WriteQueue(options.threads);
    this.root = { name: '', kind: 'folder', path: target, target, device, isOld: true, isRemoved: false };
  }

  addFolder(parent: Item, name: string): Promise<Item | undefined> {
    return this.add(parent, name, 'folder', ({ path }) => mkdirSync(path));
  }

  async addFile(
    parent: Item,
    name: string,
    attributes: Attributes,
    produce: (file: StagedFile) => Promise<void>,
  ): Promise<Item | undefined> {
    let file!: StagedFile;
    const item = await this.add(parent, name, 'file', (made) => {
      file = new StagedFile(made.path, this.modeOf(attributes), (error) => this.fail(made, error));
    });
    if (!item) return undefined;
    try {
      await produce(file);
      if (!item.existing) file.finishNew(attributes.mtime);
    } catch (error) {
      file.abandon();
      await this.remove(item);
      throw error;
    }
    if (!item.existing) return item;
    item.closed = file
      .finishReplacing(attributes, item.existing)
      .catch((error: unknown) => (item.failure = error as GzlensError));
    if (this.closing.push(item.closed) > maxClosing) await this.closing.shift();
    return item;
  }

  /** Whether `queueFile` can add a name that is not taken in the stage. */
  canQueue(parent: Item, name: string): boolean {
    if (this.mayFollowLinks) return false;
    // Where case does not count, an old subfolder may be reached under several names.
    return !parent.isOld || (parent === this.root && !statsAt(join(parent.target, name)));
  }

  /** Adds a small file, which is written later. */
  queueFile(parent: Item, name: string, attributes: Attributes, bytes: Uint8Array): Item {
    const item = this.newItem(parent, name, 'file');
    this.queue.add(item, bytes, this.modeOf(attributes), attributes.mtime);
    this.items.push(item);
    return item;
  }

  addSymlink(
    parent: Item,
    name: string,
    linkTarget: string,
    { mtime }: Attributes,
  ): Promise<Item | undefined> {
    this.hasLinks = true;
    return this.add(parent, name, 'link', async (item) => {
      await symlink(linkTarget, item.path, 'file');
      Object.assign(item, { linkTarget, attributes: { mtime } });
      setTime(item.path, mtime);
    });
  }

  /** Where the file system has no hard links, or the original is on another one, the file is copied. */
  async addHardLink(
    parent: Item,
    name: string,
    original: Item,
    { mtime }: Attributes,
  ): Promise<Item | undefined> {
    await original.closed;
    if (original.failure) throw original.failure;
    const item = await this.add(parent, name, 'file', ({ path }) =>
      link(original.path, path).catch(async () => {
        await copyFile(original.path, path, constants.COPYFILE_EXCL);
        setTime(path, mtime);
      }),
    );
    if (item) await this.flushIfReplacing(item);
    return item;
  }

  /** Swaps two files that were added. Resolves to false if either has failed. */
  async exchange(first: Item, second: Item): Promise<boolean> {
    await Promise.all([first.closed, second.closed]);
    if (first.failure ?? second.failure) return false;
    const spare = join(dirname(first.path), temporaryName());
    for (const [from, to] of [
      [first.path, spare],
      [second.path, first.path],
      [spare, second.path],
    ])
      await renamePatiently(from, to).catch(explained('write', first.target));
    for (const item of [first, second]) await this.flushIfReplacing(item);
    return true;
  }

  /** Takes back an item that was added, with all that is in it. */
  async remove(item: Item): Promise<void> {
    await (item.kind === 'folder' ? Promise.all(this.closing) : item.closed);
    const path = this.isCommitted ? item.target : item.path;
    await rm(path, { recursive: true, force: true }).catch(explained('write', item.target));
    item.isRemoved = true;
  }

  /** Looks up what a name in a folder will be after the commit: the staged item, or else the target's own. */
  async look(folder: Named, name: string): ReturnType<typeof lookAt> {
    const added = await lookAt(this.stagedPath(folder, name), name, false);
    return added === 'missing' && folder.isOld ? lookAt(join(folder.path, name), name, true) : added;
  }

  /** Waits until all files are written, and removes the items that are known to fail. Each keeps its `failure`. */
  async prepare(): Promise<void> {
    await Promise.all(this.closing);
    for (const item of this.items) {
      if (!isPresent(item)) continue;
      if (item.existing?.isDirectory()) item.failure ??= failureAt(item.target, { code: 'EISDIR' });
      if (!item.failure) continue;
      if (!(item.failure instanceof ItemFailure)) throw item.failure;
      await this.remove(item);
    }
  }

  /** Moves the prepared items into the target. Resolves to false if one could not be moved, which gets a `failure`. */
  async commit(): Promise<boolean> {
    if (process.platform === 'win32') await markFolderLinks(this.items);
    this.options.signal?.throwIfAborted();
    const items = this.items.filter((item) => item.parent?.isOld && isPresent(item));
    await moveOut(items, this.options.force);
    this.isCommitted = true;
    await this.temporaries.remove();
    warnOfHardLinks(items, this.options.onWarning);
    return items.every(({ failure }) => !failure);
  }

  /** Sets folders' times and modes, last of all: adding to a folder changes its time and needs rights. */
  async restoreFolders(): Promise<void> {
    for (const item of this.items.toReversed()) {
      if (item.kind !== 'folder' || !isPresent(item)) continue;
      restoreFolder(item);
      await pauseIfDue();
    }
  }

  async close(): Promise<void> {
    await this.queue.close();
    await Promise.all(this.closing);
    await this.temporaries.remove();
  }

  private async add(
    parent: Item,
    name: string,
    kind: Item['kind'],
    make: (item: Item) => unknown,
  ): Promise<Item | undefined> {
    await pauseIfDue();
    const item = this.newItem(parent, name, kind);
    const { path, target } = item;
    const existing = (item.existing = parent.isOld ? statsAt(target) : undefined);
    if (existing?.isDirectory()) {
      if (await this.temporaries.isAt(target)) return undefined;
      if (kind === 'folder') return { ...item, path: target, device: existing.dev, isOld: true };
    } else if (existing) {
      if (await this.options.original?.isAt(target)) throw refuseOriginal(target);
      if (!this.options.force) throw alreadyExists(target);
    }
    if (this.mayFollowLinks && statsAt(path)) return undefined;
    try {
      if (parent.isOld) await this.temporaries.makeIn(parent.path);
      await make(item);
    } catch (error) {
      if (statsAt(path)) return undefined;
      // exFAT under FUSE, and Windows, answer ENOENT to a name that they do not allow.
      const isRefusedName = systemCode(error) === 'ENOENT' && statsAt(dirname(path));
      this.fail(item, isRefusedName ? { code: 'EINVAL' } : error);
    }
    this.items.push(item);
    return item;
  }

  /** Windows creates a file through a dangling link, even when asked for a new file only. */
  private get mayFollowLinks(): boolean {
    return this.hasLinks && process.platform === 'win32';
  }

  private newItem(parent: Item, name: string, kind: Item['kind']): Item {
    // The paths of a new folder are tidy already, and `join` takes half as long as creating a file.
    const path = parent.isOld ? this.stagedPath(parent, name) : parent.path + sep + name;
    const target = parent.isOld ? join(parent.target, name) : parent.target + sep + name;
    const { device } = parent;
    return { name, kind, parent, path, target, device, existing: undefined, isOld: false, isRemoved: false };
  }

  private modeOf({ mode }: Attributes): number {
    return mode ?? this.options.mode ?? 0o666;
  }

  /** Flushes content that was written under another name, where it may have replaced nothing. */
  private async flushIfReplacing(item: Item): Promise<void> {
    if (!item.existing) return;
    await syncFileAt(item.path)
      .catch((error: unknown) => this.fail(item, error))
      .catch((error: unknown) => (item.failure = error as GzlensError));
  }

  private stagedPath(folder: Named, name: string): string {
    return join(folder.isOld ? join(folder.path, this.temporaries.name) : folder.path, name);
  }

  /** When the target's own disk is full, every later item would fail too, so the whole write is given up. */
  private fail({ target, device }: Item, error: unknown): never {
    const isFull = ['ENOSPC', 'EDQUOT'].includes(systemCode(error) ?? '');
    throw isFull && device === this.root.device ? explain(error, 'write', target) : failureAt(target, error);
  }
}

function statsAt(path: string): Stats | undefined {
  return ifPossible(() => lstatSync(path, { throwIfNoEntry: false }));
}
