/** Writing a whole file by way of a temporary one. */
import type { Stats } from 'node:fs';
import { type FileHandle, link, open, realpath, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { GzlensError } from '../errors';
import { visible } from '../text/display';
import type { OutputOptions } from './output';
import { renamePatiently } from './rename';
import type { Sink } from './sink';
import { explained, systemCode } from './system-error';
import { temporaryName } from './temporary-name';

export async function openReplacement(
  target: string,
  existing: Stats | undefined,
  options: OutputOptions,
): Promise<Sink> {
  const fail = explained('write', target);
  const paths = await resolvePaths(target, options.temporary);
  const handle = await open(paths.temporary, 'wx', existing ? 0o600 : (options.mode ?? 0o666)).catch(fail);
  let size = 0;
  let publishedSize: number | undefined;

  const prepare = async (): Promise<void> => {
    if (existing) await keepPermissions(handle, existing);
    await handle.sync().catch(fail);
  };
  const move = async (): Promise<void> => {
    await options.beforeReplacing?.();
    options.signal?.throwIfAborted();
    await moveIntoPlace(paths.temporary, paths.target, options.force).catch(fail);
  };
  return {
    async write(bytes) {
      await writeAll(handle, bytes).catch(fail);
      size += bytes.length;
    },
    async publish() {
      if (publishedSize === undefined) await prepare().then(move);
      publishedSize = size;
    },
    async commit() {
      await prepare();
      await handle.close().catch(fail);
      if (publishedSize === undefined) await move();
    },
    async discard() {
      if (publishedSize !== undefined) await handle.truncate(publishedSize).catch(() => undefined);
      await handle.close().catch(() => undefined);
      await rm(paths.temporary, { force: true }).catch(() => undefined);
    },
  };
}

/** Removes the temporary file of a write that was killed. */
export async function removeTemporary(target: string, temporary: string): Promise<void> {
  await rm((await resolvePaths(target, temporary)).temporary, { force: true });
}

export async function writeAll(handle: FileHandle, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length;) done += (await handle.write(bytes, done)).bytesWritten;
}

/** Only root may give a file away, though others may choose its group, and some file systems have no permissions at all. */
export async function keepPermissions(handle: FileHandle, { uid, gid, mode }: Stats): Promise<void> {
  await handle
    .chown(uid, gid)
    .catch(() => handle.chown(-1, gid))
    .catch(() => undefined);
  await handle.chmod(mode & 0o777).catch(() => undefined);
}

/** A hard link fails if the target appeared meanwhile. Where there are no hard links, a rename has to do. */
export async function moveIntoPlace(temporary: string, target: string, force = false): Promise<void> {
  const isLinked =
    !force &&
    (await link(temporary, target).then(
      () => true,
      (error: unknown) => {
        if (systemCode(error) === 'EEXIST') throw alreadyExists(target);
        return false;
      },
    ));
  await (isLinked ? rm(temporary) : renamePatiently(temporary, target));
}

export function alreadyExists(target: string): GzlensError {
  return new GzlensError('exists', `${visible(target)} already exists`);
}

/** A link is written through, so the temporary file goes beside the file that it points to. */
async function resolvePaths(
  path: string,
  temporary = temporaryName(),
): Promise<{ target: string; temporary: string }> {
  const target = await realpath(path).catch(() => path);
  return { target, temporary: join(dirname(target), basename(temporary)) };
}
