/** Finds a file again after its handle was closed, for readers that may not keep one open. */
import type { BigIntStats } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { openDescriptor, type ReadHandle } from './read-handle';
import { retryOn, systemCode } from './system-error';

/**
 * Windows refuses to rename a file over one that is open, and on some file systems keeps the name of a deleted file
 * taken until it is closed. Readers there close the file between reads, so that a log can be rotated.
 */
export const handleBlocksRotation = process.platform === 'win32';

/** Windows refuses to open a file for the moment in which another program moves or deletes it. */
const busyCodes = handleBlocksRotation ? ['EPERM', 'EBUSY'] : [];

/**
 * Opens the file that `known` describes: at `path`, or else under the name in that folder that a rotator has given it.
 * Resolves to undefined if it is in neither place.
 */
export async function reopen(
  path: string,
  known: Pick<BigIntStats, 'dev' | 'ino' | 'size'>,
): Promise<{ handle: ReadHandle; path: string } | undefined> {
  const handle = await openIfSame(path, known);
  if (handle) return { handle, path };
  // Some network and cloud drives give every file the inode number 0.
  if (known.ino === 0n) return undefined;

  const folder = dirname(path);
  for (const name of await readdir(folder).catch(() => [])) {
    const other = join(folder, name);
    const stats = await stat(other, { bigint: true }).catch(() => undefined);
    if (stats?.ino !== known.ino || stats.dev !== known.dev || stats.size < known.size) continue;
    const moved = await openIfSame(other, known);
    if (moved) return { handle: moved, path: other };
  }
  return undefined;
}

async function openIfSame(
  path: string,
  known: Pick<BigIntStats, 'dev' | 'ino' | 'size'>,
): Promise<ReadHandle | undefined> {
  const handle = await openIfExists(path);
  let keeps = false;
  try {
    keeps = handle !== undefined && (await handle.stat({ bigint: true })).ino === known.ino;
    return keeps ? handle : undefined;
  } finally {
    if (!keeps) await handle?.close();
  }
}

/** Opens a file for reading, with retries while it is busy. Resolves to undefined if there is none. */
export function openIfExists(path: string): Promise<ReadHandle | undefined> {
  return retryOn(busyCodes, () => openDescriptor(path)).catch((error: unknown) => {
    if (systemCode(error) === 'ENOENT') return undefined;
    throw error;
  });
}
