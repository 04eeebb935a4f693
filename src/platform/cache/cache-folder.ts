/** The user's cache on disk. Its entries hold pieces of content, so nobody else may read them. */
import type { Stats } from 'node:fs';
import { mkdir, readdir, rm, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { randomBytes } from '../crypto';
import { cacheFolder, cacheLimit, type CacheSubject, entryPath, readOwnEntry } from '../files/cache-paths';
import { explained, systemCode } from '../files/system-error';
import { writeOutput } from '../output/output';

/** Matches an entry, or the temporary file of a killed write. Other files here are never touched. */
const ourName = /^[0-9a-f]{32}\.(index|entries|times|append|[0-9a-f]+\.tmp)$/;

/** A file may have a seek index, a table of its tar's entries, and an index of its log's times. */
type Kind = 'index' | 'entries' | 'times';

/** Reads a file's entry and marks it as used. Rejects if there is none; another user's gives undefined. */
export async function readEntry(file: CacheSubject, kind: Kind = 'index'): Promise<Buffer | undefined> {
  const entry = await entryPath(file, kind);
  const bytes = await readOwnEntry(entry);
  const now = new Date();
  if (bytes) await utimes(entry, now, now).catch(() => undefined);
  return bytes;
}

export async function writeEntry(
  file: CacheSubject,
  parts: Uint8Array[],
  kind: Kind = 'index',
): Promise<void> {
  const size = parts.reduce((sum, part) => sum + part.length, 0);
  if (size > cacheLimit) return;
  await mkdir(cacheFolder(), { recursive: true, mode: 0o700 });
  const entry = await entryPath(file, kind);
  // The old entry is removed first, so that a link in its place is not written through.
  await rm(entry, { force: true });
  await trimCache(cacheLimit - size);
  const temporary = await entryPath(file, `${randomBytes(6).toString('hex')}.tmp`);
  await writeOutput(entry, { mode: 0o600, temporary }, async (write) => {
    for (const part of parts) await write(part);
  });
}

/** Removes every entry, and says how many bytes that freed. */
export async function clearCache(): Promise<number> {
  return trimCache(0).catch((error: unknown) =>
    systemCode(error) === 'ENOENT' ? 0 : explained('write', cacheFolder())(error),
  );
}

async function trimCache(limit: number): Promise<number> {
  const entries: (Stats & { path: string })[] = [];
  for (const name of await readdir(cacheFolder())) {
    const path = join(cacheFolder(), name);
    // Another process may be trimming too.
    const stats = ourName.test(name) ? await stat(path).catch(() => undefined) : undefined;
    if (stats) entries.push(Object.assign(stats, { path }));
  }
  let total = 0;
  let freed = 0;
  for (const { path, size } of entries.sort((a, b) => b.mtimeMs - a.mtimeMs)) {
    total += size;
    if (total < limit) continue;
    await rm(path, { force: true });
    freed += size;
  }
  return freed;
}
