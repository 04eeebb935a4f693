/**
 * Writing many files as one step. Each goes to a temporary folder inside the target, under a number, and only
 * when all are on the disk do they get their names.
 */
import { type FileHandle, lstat, mkdir, open, rm, rmdir } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { alreadyExists, keepPermissions, moveIntoPlace, temporaryName, writeAll } from './file-sink';
import { type OutputOptions, refuseOriginal } from './output';
import type { Write } from './sink';
import { explained, systemCode } from './system-error';

/** Flushing a file to disk takes a while, so this many go on behind the writing. */
const mostClosing = 16;

export interface StagedFile {
  /** One part of a path, which the caller has made safe. */
  name: string;
  /** Seconds since 1970. */
  mtime: number | null;
}

export type AddFile = (file: StagedFile, produce: (write: Write) => Promise<void>) => Promise<void>;

/** Makes the folder if need be. Failure or cancellation leaves it as it was. */
export async function writeFolder<T>(
  folder: string,
  options: OutputOptions,
  produce: (add: AddFile) => Promise<T>,
): Promise<T> {
  const fail = explained('write', folder);
  const firstMade = await mkdir(resolve(folder), { recursive: true }).catch((error: unknown) =>
    fail(systemCode(error) === 'EEXIST' ? { code: 'ENOTDIR' } : error),
  );
  const stage = new Stage(folder, options);
  try {
    await mkdir(stage.path, { mode: 0o700 }).catch(fail);
    const result = await produce(stage.add);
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

class Stage {
  readonly path: string;
  private readonly targets: string[] = [];
  private readonly closing: Promise<void>[] = [];

  constructor(
    private readonly folder: string,
    private readonly options: OutputOptions,
  ) {
    this.path = join(folder, basename(options.temporary ?? temporaryName()));
  }

  readonly add: AddFile = async ({ name, mtime }, produce) => {
    const { force, mode = 0o666, original } = this.options;
    const target = join(this.folder, name);
    const fail = explained('write', target);
    // A link that is in the way is replaced, never written through.
    const existing = await lstat(target).catch(() => undefined);
    if (existing?.isDirectory()) fail({ code: 'EISDIR' });
    if (existing && (await original?.isAt(target))) throw refuseOriginal(target);
    if (existing && !force) throw alreadyExists(target);

    const handle = await open(join(this.path, String(this.targets.length)), 'wx', mode).catch(fail);
    this.targets.push(target);
    try {
      await produce((bytes) => writeAll(handle, bytes).catch(fail));
      if (existing?.isFile()) await keepPermissions(handle, existing);
    } catch (error) {
      await handle.close().catch(() => undefined);
      throw error;
    }
    const closed = finish(handle, mtime).catch(fail);
    closed.catch(() => undefined);
    if (this.closing.push(closed) > mostClosing) await this.closing.shift();
  };

  async commit(): Promise<void> {
    await Promise.all(this.closing);
    this.options.signal?.throwIfAborted();
    for (const [index, target] of this.targets.entries()) {
      await moveIntoPlace(join(this.path, String(index)), target, this.options.force).catch(
        explained('write', target),
      );
    }
  }

  async remove(): Promise<void> {
    await Promise.allSettled(this.closing);
    await removeStage(this.folder, this.path).catch(() => undefined);
  }
}

async function finish(handle: FileHandle, mtime: number | null): Promise<void> {
  try {
    if (mtime !== null) await handle.utimes(new Date(), new Date(mtime * 1000));
    await handle.sync();
  } finally {
    await handle.close();
  }
}

async function removeEmptyFolders(innermost: string, outermost: string): Promise<void> {
  for (let path = innermost; path.length >= outermost.length; path = dirname(path))
    await rmdir(path).catch(() => undefined);
}
