/** Where the user's cache is, and what its entries are called. */
import { readFile, realpath, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { createHash } from '../crypto';

/** When the cache grows past this size, the entries that were used longest ago are removed. */
export const cacheLimit = 512 * 1024 * 1024;

export function cacheFolder(): string {
  const { GZLENS_CACHE_DIR, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (GZLENS_CACHE_DIR) return resolve(GZLENS_CACHE_DIR);
  if (process.platform === 'win32' && LOCALAPPDATA) return join(LOCALAPPDATA, 'gzlens', 'Cache');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'gzlens');
  return XDG_CACHE_HOME ? join(XDG_CACHE_HOME, 'gzlens') : join(homedir(), '.cache', 'gzlens');
}

/** What an entry is about: a file, or with `selection`, some files of a folder. */
export interface CacheSubject {
  readonly path: string;
  readonly selection?: string;
}

export async function entryPath({ path, selection }: CacheSubject, suffix: string): Promise<string> {
  const digest = createHash('sha256')
    .update(await realpath(path))
    .update(selection ?? '')
    .digest('hex');
  return join(cacheFolder(), `${digest.slice(0, 32)}.${suffix}`);
}

/** Reads an entry, and rejects if there is none. Another user's, or one over the limit, gives undefined. */
export async function readOwnEntry(entry: string): Promise<Buffer | undefined> {
  const { uid, size } = await stat(entry);
  return uid !== (process.getuid?.() ?? uid) || size > cacheLimit ? undefined : readFile(entry);
}
