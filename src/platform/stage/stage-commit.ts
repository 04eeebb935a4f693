/** The steps of a `Stage` that change the target. */
import { chmodSync, lstatSync, lutimesSync } from 'node:fs';
import { symlink, unlink } from 'node:fs/promises';
import { dirname } from 'node:path';
import { GzlensError } from '../../base/errors';
import { explained, ifPossible } from '../files/system-error';
import { moveIntoPlace, type OutputOptions, warnOfBrokenLinks } from '../output/file-sink';
import { renamePatiently } from '../output/rename';
import { syncFolder } from '../output/sync';
import { pauseIfDue } from '../slices';
import { failureAt, isPresent, type Item, ItemFailure } from './staged-item';

/** A new folder inherits this bit from its parent, and `chmod` would clear it. */
const setGroupId = 0o2000;

/** On Windows a link states whether it leads to a folder, which is known only once all items are there. */
export async function markFolderLinks(items: readonly Item[]): Promise<void> {
  for (const item of items) {
    if (!item.leadsToFolder || !isPresent(item)) continue;
    const { path, target, linkTarget = '', attributes } = item;
    await unlink(path)
      .then(() => symlink(linkTarget, path, 'dir'))
      .catch(explained('write', target));
    setTime(path, attributes?.mtime ?? null);
  }
}

/** Moves items into the target. One that cannot be moved counts as removed, and gets a `failure`. */
export async function moveOut(items: readonly Item[], force: boolean | undefined): Promise<void> {
  const foldersToSync = new Set<string>();
  for (const item of items) {
    const { kind, path, target, existing } = item;
    await pauseIfDue();
    try {
      // A rename does not put a folder in the place of a file.
      if (existing && kind === 'folder') await unlink(target);
      await (kind === 'file' ? moveIntoPlace(path, target, force) : renamePatiently(path, target));
      if (existing) foldersToSync.add(dirname(target));
    } catch (error) {
      item.isRemoved = true;
      item.failure =
        error instanceof GzlensError ? new ItemFailure(error, error.message) : failureAt(target, error);
    }
  }
  for (const folder of foldersToSync) await syncFolder(folder);
}

/** Warns of replaced files that still have another hard link, unless all of their names were replaced. */
export function warnOfHardLinks(moved: readonly Item[], onWarning: OutputOptions['onWarning']): void {
  const remaining = new Map<string, { target: string; count: number }>();
  for (const { existing, target, failure } of moved) {
    if (failure || !existing || existing.nlink < 2) continue;
    const key = `${existing.dev} ${existing.ino}`;
    remaining.set(key, { target, count: (remaining.get(key)?.count ?? existing.nlink) - 1 });
  }
  for (const { target, count } of remaining.values()) warnOfBrokenLinks(target, count, onWarning);
}

/** Sets a folder's time and mode. It only clears bits that `mkdir` gave, so the umask still holds. */
export function restoreFolder({ target, attributes }: Item): void {
  const { mtime = null, mode } = attributes ?? {};
  setTime(target, mtime);
  if (typeof mode !== 'number') return;
  ifPossible(() => {
    const made = lstatSync(target).mode & 0o7777;
    const wanted = made & ((mode & 0o777) | setGroupId);
    if (wanted !== made) chmodSync(target, wanted);
  });
}

/** Sets the modification time. Some file systems refuse that, which is no reason to fail. */
export function setTime(path: string, mtime: number | null): void {
  if (mtime !== null) ifPossible(() => lutimesSync(path, new Date(), new Date(mtime * 1000)));
}
