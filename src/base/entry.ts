import { excerpt } from './display';
import { GzlensError, misuse } from './errors';
import type { Problem } from './problem';

export type EntryType = 'file' | 'directory' | 'symlink' | 'hardlink' | 'other';

/** What an archive states about one of its entries. */
export interface EntryFacts {
  /** With `/` between its parts, and neither `./` before it nor `/` after it. Two entries may share one. */
  path: string;
  type: EntryType;
  size: number;
  /** Null in a tar. */
  compressedSize: number | null;
  /** Seconds since 1970. */
  mtime: number | null;
  /** Unix permissions, with the set-id and sticky bits. */
  mode: number | null;
  /** In a zip: `stored`, `deflate`, `lzma` and so on. */
  method: string | null;
  /** In a zip: `ZipCrypto`, `AES-256` and so on. */
  encryption: string | null;
  comment: string | null;
  /** In a tar. A zip keeps a link's target as its content. */
  linkTarget: string | null;
}

/** Those fields alone, without what a format keeps beside them. */
export function factsOf(entry: EntryFacts): EntryFacts {
  const { path, type, size, compressedSize, mtime, mode, method, encryption, comment, linkTarget } = entry;
  return { path, type, size, compressedSize, mtime, mode, method, encryption, comment, linkTarget };
}

export function checkEntryCount(count: number): void {
  if (count > 5_000_000)
    throw new GzlensError('too-large', 'The archive has more entries than the limit of 5,000,000');
}

/** Drops empty parts and `.`. A leading `/` and any `..` stay, so that a listing shows them. */
export function tidyPath(stored: string): string {
  if (!/(^|\/)\.(\/|$)|\/(\/|$)/.test(stored)) return stored;
  const path = partsOf(stored).join('/');
  return path && stored.startsWith('/') ? `/${path}` : path;
}

export function partsOf(path: string): string[] {
  return path.split('/').filter((part) => part !== '' && part !== '.');
}

/** Whether a path is that of a folder, or lies below it. */
export function isWithin(path: string, folder: string): boolean {
  return path.startsWith(folder) && (path.length === folder.length || path[folder.length] === '/');
}

export function noSuchEntry(path: string): GzlensError {
  return new GzlensError('not-found', `There is no entry ${excerpt(path, 200)}`);
}

export function isFolder(path: string): GzlensError {
  return misuse(`${excerpt(path, 200)} is a folder, which has no content`);
}

/** The path that an entry is asked for by. */
export function relativePath({ path }: EntryFacts): string {
  return path.startsWith('/') ? path.slice(1) : path;
}

/** A problem of a file that is an entry, as a problem of the archive around it. */
export function inEntry(path: string | undefined, problem: Problem): Problem {
  if (path === undefined) return problem;
  const message = `In ${excerpt(path, 200)}: ${problem.message}`;
  return { ...problem, message, entry: problem.entry === undefined ? path : `${path}/${problem.entry}` };
}
