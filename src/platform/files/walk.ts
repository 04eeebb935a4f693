import { type BigIntStats, lstatSync, readdirSync, readlinkSync, statSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { nameFromBytes, systemPath } from './raw-names';
import { explained, reading } from './system-error';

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

/** The names of the files in a folder that pass a test. A link counts as what it leads to. */
export async function filesIn(folder: string, passes: (name: string) => boolean): Promise<string[]> {
  const names = (await readdir(folder).catch(explained('read', folder))).filter(passes);
  const stats = await Promise.all(names.map((name) => stat(join(folder, name)).catch(() => undefined)));
  return names.filter((_, index) => stats[index]?.isFile());
}

/** Yields a file, or a folder and all below it, sorted by name. Each step makes synchronous calls. */
export function* walk(path: string, { firstName, keepsLink }: WalkOptions = {}): Generator<Walked, void> {
  /** What is still to be visited, with the next one last. */
  const pending = [{ path, parts: [] as string[] }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const isTop = next.parts.length === 0;
    const walked = lookAt(next.path, next.parts, isTop && !keepsLink);
    yield walked;
    if (!walked.stats.isDirectory()) continue;
    const sorted = namesIn(walked.path);
    const names =
      isTop && firstName && sorted.includes(firstName) ? [...new Set([firstName, ...sorted])] : sorted;
    // Only the path that was given may need tidying.
    const pathOf = (name: string): string => (isTop ? join(path, name) : walked.path + sep + name);
    for (const name of names.reverse()) pending.push({ path: pathOf(name), parts: [...walked.parts, name] });
  }
}

function lookAt(path: string, parts: string[], followsLink: boolean): Walked {
  return reading(path, () => {
    const onDisk = systemPath(path);
    const stats = (followsLink ? statSync : lstatSync)(onDisk, { bigint: true });
    const linkTarget = stats.isSymbolicLink() ? nameFromBytes(readlinkSync(onDisk, 'buffer')) : undefined;
    return { path, parts, stats, linkTarget };
  });
}

function namesIn(folder: string): string[] {
  return reading(folder, () => {
    const names = readdirSync(systemPath(folder));
    // Names are read as bytes only if one may not be UTF-8, since that takes several times as long.
    const hasLostBytes = names.some((name) => name.includes('\ufffd'));
    return hasLostBytes ? readdirSync(systemPath(folder), 'buffer').map(nameFromBytes) : names;
  }).sort();
}
