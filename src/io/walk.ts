import type { Stats } from 'node:fs';
import { lstat, readdir, readlink, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { explained } from './system-error';

export interface Walked {
  path: string;
  /** The names that lead to it from where the walk began. */
  parts: string[];
  stats: Stats;
  linkTarget?: string;
}

/** A file, or a folder and all below it in the order of their names. Only the first may be reached through a link. */
export async function* walk(path: string, parts: string[] = []): AsyncGenerator<Walked, void> {
  const fail = explained('read', path);
  const stats = await (parts.length === 0 ? stat : lstat)(path).catch(fail);
  yield {
    path,
    parts,
    stats,
    linkTarget: stats.isSymbolicLink() ? await readlink(path).catch(fail) : undefined,
  };
  if (!stats.isDirectory()) return;
  for (const name of (await readdir(path).catch(fail)).sort())
    yield* walk(join(path, name), [...parts, name]);
}
