import type { Stats } from 'node:fs';
import { lstat, readdir, readlink, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { nameFromBytes, systemPath } from './raw-names';
import { explained } from './system-error';

interface Walked {
  path: string;
  /** The names that lead to it from where the walk began. */
  parts: string[];
  stats: Stats;
  linkTarget?: string;
}

/** The names of the files in a folder that pass a test. A link counts as what it leads to. */
export async function filesIn(folder: string, passes: (name: string) => boolean): Promise<string[]> {
  const names = (await readdir(folder).catch(explained('read', folder))).filter(passes);
  const stats = await Promise.all(names.map((name) => stat(join(folder, name)).catch(() => undefined)));
  return names.filter((_, index) => stats[index]?.isFile());
}

/**
 * Yields a file, or a folder and all below it, sorted by name. Only a link at `path` itself is followed.
 *
 * @param firstName A name in the top folder that comes before the others.
 */
export async function* walk(
  path: string,
  firstName?: string,
  parts: string[] = [],
): AsyncGenerator<Walked, void> {
  const fail = explained('read', path);
  const onDisk = systemPath(path);
  const stats = await (parts.length === 0 ? stat : lstat)(onDisk).catch(fail);
  const link = stats.isSymbolicLink() ? await readlink(onDisk, 'buffer').catch(fail) : undefined;
  yield { path, parts, stats, linkTarget: link && nameFromBytes(link) };
  if (!stats.isDirectory()) return;
  const names = (await readdir(onDisk, 'buffer').catch(fail)).map(nameFromBytes).sort();
  for (const name of firstName && names.includes(firstName) ? new Set([firstName, ...names]) : names)
    yield* walk(join(path, name), undefined, [...parts, name]);
}
