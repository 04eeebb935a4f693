import type { BigIntStats } from 'node:fs';
import { lstat, readdir, readlink, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { nameFromBytes, systemPath } from './raw-names';
import { explained } from './system-error';

export interface Walked {
  path: string;
  /** The names that lead to it from where the walk began. */
  parts: string[];
  /** Plain numbers would round the times, and Windows' inode numbers. */
  stats: BigIntStats;
  linkTarget?: string;
}

export interface WalkOptions {
  /** A name in the top folder that comes before the others. */
  firstName?: string;
  /** Whether a link at the walk's start is yielded as a link. By default that one link is followed. */
  keepsLink?: boolean;
}

export async function isFolderAt(path: string): Promise<boolean> {
  return (await stat(systemPath(path)).catch(() => undefined))?.isDirectory() === true;
}

/** The names of the files in a folder that pass a test. A link counts as what it leads to. */
export async function filesIn(folder: string, passes: (name: string) => boolean): Promise<string[]> {
  const names = (await readdir(folder).catch(explained('read', folder))).filter(passes);
  const stats = await Promise.all(names.map((name) => stat(join(folder, name)).catch(() => undefined)));
  return names.filter((_, index) => stats[index]?.isFile());
}

/** Yields a file, or a folder and all below it, sorted by name. */
export async function* walk(
  path: string,
  { firstName, keepsLink }: WalkOptions = {},
  parts: string[] = [],
): AsyncGenerator<Walked, void> {
  const fail = explained('read', path);
  const onDisk = systemPath(path);
  const stats = await (keepsLink ? lstat : stat)(onDisk, { bigint: true }).catch(fail);
  const link = stats.isSymbolicLink() ? await readlink(onDisk, 'buffer').catch(fail) : undefined;
  yield { path, parts, stats, linkTarget: link && nameFromBytes(link) };
  if (!stats.isDirectory()) return;
  const names = (await readdir(onDisk, 'buffer').catch(fail)).map(nameFromBytes).sort();
  for (const name of firstName && names.includes(firstName) ? new Set([firstName, ...names]) : names)
    yield* walk(join(path, name), { keepsLink: true }, [...parts, name]);
}
