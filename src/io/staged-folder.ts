/**
 * Writing many files as one step. They are built up in a temporary folder inside the target, and are moved out of it
 * only when all are on the disk.
 */
import type { Stats } from 'node:fs';
import { chmod, copyFile, link, lstat, lutimes, mkdir, rm, rmdir, stat, symlink } from 'node:fs/promises';
import { basename, dirname, join, resolve, toNamespacedPath } from 'node:path';
import { alreadyExists, moveIntoPlace } from './file-sink';
import { type OutputOptions, refuseOriginal } from './output';
import { renamePatiently } from './rename';
import { type Attributes, StagedFile } from './staged-file';
import { explained, systemCode } from './system-error';
import { temporaryName } from './temporary-name';

/** Flushing a file to disk takes a while, so this many go on behind the writing. */
const mostClosing = 16;

/** Makes the folder if need be. Failure or cancellation leaves it as it was. */
export async function writeFolder<T>(
  folder: string,
  options: OutputOptions,
  produce: (stage: Stage) => Promise<T>,
): Promise<T> {
  const fail = explained('write', folder);
  const firstMade = await mkdir(resolve(folder), { recursive: true }).catch(async (error: unknown) => {
    // On Windows it fails for the root of a drive, although that is there.
    if ((await stat(folder).catch(() => undefined))?.isDirectory()) return undefined;
    return fail(systemCode(error) === 'EEXIST' ? { code: 'ENOTDIR' } : error);
  });
  const stage = new Stage(folder, options);
  try {
    await mkdir(stage.path, { mode: 0o700 }).catch(fail);
    const result = await produce(stage);
    await stage.commit();
    await stage.remove();
    return result;
  } catch (error) {
    await stage.remove();
    if (firstMade) await removeEmptyFolders(resolve(folder), firstMade);
    throw error;
  }
}

/** Removes the temporary folder of a write that was killed. */
export async function removeStage(folder: string, temporary: string): Promise<void> {
  await rm(join(folder, basename(temporary)), { recursive: true, force: true });
}

interface StagedFolder extends Attributes {
  /** Whether the target has it already. It then stays as it is, but for what is added to it. */
  exists: boolean;
}

/**
 * Each place is a list of names that the caller has made safe and distinct. Every folder on the way to one is made
 * here, so nothing is ever written through a link.
 */
export class Stage {
  readonly path: string;
  /** By their paths below the target, each after its parent. */
  private readonly folders = new Map<string, StagedFolder>();
  /** What goes into folders that the target has. Reading the names back would not do: HFS+ decomposes them. */
  private readonly moves = new Map<string, 'file' | 'other'>();
  private readonly closing: Promise<void>[] = [];

  constructor(
    private readonly target: string,
    private readonly options: OutputOptions,
  ) {
    this.path = join(target, basename(options.temporary ?? temporaryName()));
    this.folders.set('.', { exists: true, mtime: null });
  }

  async addFile(
    place: string[],
    attributes: Attributes,
    produce: (file: StagedFile) => Promise<void>,
  ): Promise<void> {
    const { path, fail, existing } = await this.claim(place, 'file');
    const file = await StagedFile.open(path, attributes.mode ?? this.options.mode ?? 0o666, fail);
    try {
      await produce(file);
    } catch (error) {
      await file.abandon();
      throw error;
    }
    const closed = file.finish(attributes, existing);
    closed.catch(() => undefined);
    if (this.closing.push(closed) > mostClosing) await this.closing.shift();
  }

  async addFolder(place: string[], { mtime, mode }: Attributes): Promise<void> {
    Object.assign(await this.folderAt(place), { mtime, mode });
  }

  /** Resolves to false where the system has no links, or lets only administrators make them. */
  async addSymlink(place: string[], linkTarget: string, { mtime }: Attributes): Promise<boolean> {
    const { path, fail } = await this.claim(place, 'other');
    const isRefused = (error: unknown): false =>
      ['EPERM', 'ENOSYS', 'ENOTSUP'].includes(systemCode(error) ?? '') ? false : fail(error);
    if (!(await symlink(linkTarget, path).then(() => true, isRefused))) {
      this.moves.delete(join(...place));
      return false;
    }
    if (mtime !== null) await lutimes(path, new Date(), new Date(mtime * 1000)).catch(() => undefined);
    return true;
  }

  /** @param original The place of a file that was added. */
  async addHardLink(place: string[], original: string[]): Promise<void> {
    const { path, fail } = await this.claim(place, 'file');
    const from = join(this.path, ...original);
    await link(from, path).catch(() => copyFile(from, path).catch(fail));
  }

  /** Two files that were added change places. */
  async exchange(first: string[], second: string[]): Promise<void> {
    await Promise.all(this.closing);
    const [a, b, spare] = [first, second, [temporaryName()]].map((place) => join(this.path, ...place));
    for (const [from, to] of [
      [a, spare],
      [b, a],
      [spare, b],
    ])
      await renamePatiently(from, to).catch(explained('write', this.target));
  }

  async commit(): Promise<void> {
    await Promise.all(this.closing);
    this.options.signal?.throwIfAborted();
    await this.moveOut();
    // Last, since adding to a folder changes its time and needs its permission.
    for (const [path, { exists, mtime, mode }] of [...this.folders].reverse()) {
      if (exists) continue;
      const target = join(this.target, path);
      if (mtime !== null) await lutimes(target, new Date(), new Date(mtime * 1000)).catch(() => undefined);
      if (typeof mode === 'number') await chmod(target, mode & 0o777).catch(() => undefined);
    }
  }

  async remove(): Promise<void> {
    await Promise.allSettled(this.closing);
    await removeStage(this.target, this.path).catch(() => undefined);
  }

  private async moveOut(): Promise<void> {
    for (const [path, kind] of this.moves) {
      const [from, to] = [join(this.path, path), join(this.target, path)];
      await (kind === 'file' ? moveIntoPlace(from, to, this.options.force) : renamePatiently(from, to)).catch(
        explained('write', to),
      );
    }
  }

  /** For anything but a folder. A link that is in the way is replaced like a file. */
  private async claim(
    place: string[],
    kind: 'file' | 'other',
  ): Promise<{ path: string; fail: (error: unknown) => never; existing?: Stats }> {
    const target = join(this.target, ...place);
    const fail = explained('write', target);
    const parent = await this.folderAt(place.slice(0, -1));
    const existing = await existingIn(parent, target);
    if (existing?.isDirectory()) fail({ code: 'EISDIR' });
    if (existing && (await this.options.original?.isAt(target))) throw refuseOriginal(target);
    if (existing && !this.options.force) throw alreadyExists(target);
    if (parent.exists) this.moves.set(join(...place), kind);
    return { path: join(this.path, ...place), fail, existing };
  }

  private async folderAt(place: string[]): Promise<StagedFolder> {
    let path = '.';
    let folder = this.folders.get(path) as StagedFolder;
    for (const name of place) {
      path = join(path, name);
      folder = this.folders.get(path) ?? (await this.makeFolder(folder, path));
    }
    return folder;
  }

  private async makeFolder(parent: StagedFolder, path: string): Promise<StagedFolder> {
    const target = join(this.target, path);
    const fail = explained('write', target);
    const existing = await existingIn(parent, target);
    if (existing && !existing.isDirectory()) fail({ code: 'ENOTDIR' });
    await mkdir(join(this.path, path)).catch(fail);
    if (parent.exists && !existing) this.moves.set(path, 'other');
    const folder = { exists: existing !== undefined, mtime: null };
    this.folders.set(path, folder);
    return folder;
  }
}

async function existingIn(parent: StagedFolder, target: string): Promise<Stats | undefined> {
  return parent.exists ? lstat(target).catch(() => undefined) : undefined;
}

async function removeEmptyFolders(innermost: string, outermost: string): Promise<void> {
  // On Windows `mkdir` may name a folder with the prefix for long paths.
  const { length } = toNamespacedPath(outermost);
  for (let path = innermost; toNamespacedPath(path).length >= length; path = dirname(path))
    await rmdir(path).catch(() => undefined);
}
