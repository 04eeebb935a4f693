import { type BigIntStats, fstat } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { promisify } from 'node:util';
import type { Walked } from '../files/walk';
import type { Output } from './output';

/**
 * Makes a test for whether a walk has come upon the file that is being written: the one at the target's path, or the
 * one behind a redirected stream.
 */
export async function targetTest(target: Output): Promise<(walked: Walked) => Promise<boolean>> {
  const own = await statsOf(target).catch(() => undefined);
  return async ({ path, stats }) => {
    if (!own?.isFile() || stats.ino !== own.ino || stats.dev !== own.dev) return false;
    if (typeof target !== 'string') return own.ino !== 0n;
    // Another hard link keeps the old content, and some network drives give every file the inode number 0.
    const [theirs, ours] = await Promise.all([path, target].map((each) => realpath(each).catch(() => each)));
    return theirs === ours || (own.ino !== 0n && own.nlink === 1n);
  };
}

async function statsOf(target: Output): Promise<BigIntStats | undefined> {
  if (typeof target === 'string') return stat(target, { bigint: true });
  const { fd } = target as { fd?: unknown };
  return typeof fd === 'number' ? promisify(fstat)(fd, { bigint: true }) : undefined;
}
