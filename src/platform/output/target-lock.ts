/** Our writers of one file take turns, by whatever path they reach it. */
import { stat } from 'node:fs/promises';
import { undoKilledAppend } from './append-journal';
import { type Lock, takeLock, type WaitOptions } from './lock';
import { directTarget, realTarget } from './target-path';

/** The lock is on the name, since the file may not be there yet and each edit of a zip makes a new one. */
export async function lockName(path: string, options: WaitOptions): Promise<Lock> {
  const real = await realTarget(path);
  // Case is folded, since these systems mostly ignore it and `realpath` cannot settle it for a new name.
  const ignoresCase = process.platform === 'win32' || process.platform === 'darwin';
  return takeLock(`name ${ignoresCase ? real.normalize().toLowerCase() : real}`, options);
}

/** Locks a file that is to be appended to or edited, also against writers that use another hard link. */
export async function lockTarget(path: string, options: WaitOptions): Promise<Lock> {
  const byName = await lockName(path, options);
  let byFile: Lock | undefined;
  const release = async (): Promise<void> => {
    await byFile?.release();
    await byName.release();
  };
  try {
    const stats = await stat(path, { bigint: true }).catch(() => undefined);
    if (stats?.isFile() && stats.nlink > 1 && stats.ino !== 0n)
      byFile = await takeLock(`file ${stats.dev} ${stats.ino}`, options);
    await undoKilledAppend(path);
  } catch (error) {
    await release();
    throw error;
  }
  return { release, isWantedHere: () => byName.isWantedHere() || Boolean(byFile?.isWantedHere()) };
}

export async function withTargetLock<T>(
  path: string,
  options: WaitOptions,
  work: () => Promise<T>,
): Promise<T> {
  const lock = await lockTarget(path, options);
  try {
    return await work();
  } finally {
    await lock.release();
  }
}

/** Reads a target before it is written, while no writer of ours is changing it. A stream or a device needs no lock. */
export async function betweenWriters<T>(
  target: unknown,
  options: WaitOptions,
  read: () => Promise<T>,
): Promise<T> {
  const isFile = typeof target === 'string' && (await directTarget(target))?.hasContent !== false;
  return isFile ? withTargetLock(target, options, read) : read();
}
