/** Writes a whole file to a temporary one, which is then moved into place. */
import { linkSync, rmSync, type Stats } from 'node:fs';
import { type FileHandle, lstat, open, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { Sink } from '../../base/bytes/sink';
import { counted, visible } from '../../base/display';
import { GzlensError } from '../../base/errors';
import type { FileSource } from '../files/file-source';
import { explained, systemCode } from '../files/system-error';
import type { Lock, WaitOptions } from './lock';
import { keepPermissions } from './permissions';
import { renamePatiently } from './rename';
import { syncFile, syncFolder } from './sync';
import { lockName } from './target-lock';
import { realTarget } from './target-path';
import { temporaryName } from './temporary-name';

export interface OutputOptions extends WaitOptions {
  /** Whether an existing file may be replaced. */
  force?: boolean;
  signal?: AbortSignal;
  /** Receives a warning when a replaced file had other hard links. By default the process emits it. */
  onWarning?: (message: string) => void;
  /** @internal Whether the caller holds the target's lock already. */
  isLocked?: boolean;
  /** @internal The temporary file, for a caller that cleans up if this thread dies. */
  temporary?: string;
  /** @internal The permissions of a new file. */
  mode?: number;
  /** @internal A file that is not replaced even with `force`. */
  original?: Pick<FileSource, 'isAt'>;
  /** @internal Runs when all is on the disk, just before the rename, and may throw to prevent that. */
  beforeReplacing?: () => Promise<void>;
}

export async function openReplacement(
  target: string,
  existing: Stats | undefined,
  options: OutputOptions & { append?: boolean },
): Promise<Sink> {
  const fail = explained('write', target);
  // A dangling link counts as an existing file, and is followed only with `force` or `append`.
  if (!options.force && !options.append && (await lstat(target).catch(() => undefined)))
    throw alreadyExists(target);
  const paths = await resolvePaths(target, options.temporary);
  const handle = await open(paths.temporary, 'wx', existing ? 0o600 : (options.mode ?? 0o666)).catch(fail);
  let size = 0;
  let publishedSize: number | undefined;
  let lock: Lock | undefined;

  const prepare = async (): Promise<void> => {
    if (existing) keepPermissions(handle.fd, existing);
    await syncFile(handle).catch(fail);
  };
  const move = async (): Promise<void> => {
    if (!options.isLocked) lock = await lockName(target, options);
    await options.beforeReplacing?.();
    options.signal?.throwIfAborted();
    const replaced = await lstat(paths.target).catch(() => undefined);
    await moveIntoPlace(paths.temporary, paths.target, options.force).catch(fail);
    if (!replaced) return;
    await syncFolder(dirname(paths.target));
    warnOfBrokenLinks(target, replaced.nlink - 1, options.onWarning);
  };
  return {
    async write(bytes) {
      await writeAll(handle, bytes).catch(fail);
      size += bytes.length;
    },
    async overwrite(offset, bytes) {
      await writeAll(handle, bytes, offset).catch(fail);
    },
    async publish() {
      if (publishedSize === undefined) await prepare().then(move);
      publishedSize = size;
    },
    async commit() {
      await prepare();
      await handle.close().catch(fail);
      if (publishedSize === undefined) await move();
      await lock?.release();
    },
    async discard() {
      if (publishedSize !== undefined) await handle.truncate(publishedSize).catch(() => undefined);
      await handle.close().catch(() => undefined);
      await rm(paths.temporary, { force: true }).catch(() => undefined);
      await lock?.release();
    },
  };
}

/** Removes the temporary file of a write that was killed. */
export async function removeTemporary(target: string, temporary: string): Promise<void> {
  await rm((await resolvePaths(target, temporary)).temporary, { force: true });
}

/** Writes at `offset`, or else at the handle's position. */
export async function writeAll(handle: FileHandle, bytes: Uint8Array, offset?: number): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    const position = offset === undefined ? null : offset + done;
    done += (await handle.write(bytes, done, bytes.length - done, position)).bytesWritten;
  }
}

/** @param count How many other names the replaced file still has. */
export function warnOfBrokenLinks(path: string, count: number, onWarning: OutputOptions['onWarning']): void {
  if (count <= 0) return;
  const message = `${visible(path)} had ${counted(count, 'other hard link')}, where the old content stays`;
  if (onWarning) onWarning(message);
  else process.emitWarning(message, 'GzlensWarning');
}

/** Without `force` it makes a hard link, which fails if the target has appeared, or renames if it cannot. */
export async function moveIntoPlace(temporary: string, target: string, force = false): Promise<void> {
  if (!force && tryToLink(temporary, target)) rmSync(temporary);
  else await renamePatiently(temporary, target);
}

function tryToLink(temporary: string, target: string): boolean {
  try {
    linkSync(temporary, target);
    return true;
  } catch (error) {
    if (systemCode(error) === 'EEXIST') throw alreadyExists(target);
    return false;
  }
}

export function alreadyExists(target: string): GzlensError {
  return new GzlensError('exists', `${visible(target)} already exists`);
}

/** A link is written through, so the temporary file goes beside the file that it points to. */
async function resolvePaths(
  path: string,
  temporary = temporaryName(),
): Promise<{ target: string; temporary: string }> {
  const target = await realTarget(path);
  return { target, temporary: join(dirname(target), basename(temporary)) };
}
