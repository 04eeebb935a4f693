import { excerpt } from './display';
import { GzlensError, misuse } from './errors';
import type { Problem } from './problem';

export type EntryType = 'file' | 'directory' | 'symlink' | 'hardlink' | 'other';

/** What an archive states about one of its entries. */
export interface EntryFacts {
  /** The path has `/` between its parts, no leading `./` and no trailing `/`. Two entries may share it. */
  path: string;
  type: EntryType;
  size: number;
  /** This is null where entries are not compressed one by one, as in a tar or a solid 7z. */
  compressedSize: number | null;
  /** Seconds since 1970. */
  mtime: number | null;
  /** Unix permissions, with the set-id and sticky bits. */
  mode: number | null;
  /** In a zip or a 7z, the compression method: `stored`, `deflate`, `lzma` and so on. */
  method: string | null;
  /** In a zip or a 7z, the encryption: `ZipCrypto`, `AES-256` and so on. */
  encryption: string | null;
  comment: string | null;
  /** The target of a link in a tar or a cpio. A zip or a 7z keeps a link's target as its content. */
  linkTarget: string | null;
}

/** A file of which nothing is stated. */
export const blankEntry: EntryFacts = {
  path: '',
  type: 'file',
  size: 0,
  compressedSize: null,
  mtime: null,
  mode: null,
  method: null,
  encryption: null,
  comment: null,
  linkTarget: null,
};

/** Copies only the fields of `EntryFacts`, leaving out those that a format adds for its own use. */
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

/** Returns the path by which callers name an entry, which has no leading `/`. */
export function relativePath({ path }: EntryFacts): string {
  return path.startsWith('/') ? path.slice(1) : path;
}

/** Restates a problem found inside the entry at `path` as a problem of the archive around it. */
export function inEntry(path: string | undefined, problem: Problem): Problem {
  if (path === undefined) return problem;
  const message = `In ${excerpt(path, 200)}: ${problem.message}`;
  return { ...problem, message, entry: problem.entry === undefined ? path : `${path}/${problem.entry}` };
}
