/** Finds the files in a folder and all below it, as `grep -r` does. */
import { type Dirent, readdirSync, realpathSync, statSync } from 'node:fs';
import { sep } from 'node:path';
import { nameFromBytes, systemPath } from './raw-names';
import { explain } from './system-error';

export interface FindOptions {
  /** Without this, links are passed over. */
  followsLinks?: boolean;
  takesFile?: (name: string) => boolean;
  takesFolder?: (name: string) => boolean;
  /** Receives the failure to read a folder, after which the search goes on. */
  onError: (error: unknown) => void;
  /** Is told of a link that leads back to a folder around it. */
  onLoop?: (path: string) => void;
}

export function isFolder(path: string): boolean {
  try {
    return statSync(systemPath(path)).isDirectory();
  } catch {
    return false;
  }
}

/**
 * Yields the paths in the order of their names. Pipes and devices are left out.
 * @param folder With an empty one, the paths are relative to the current folder.
 */
export function* filesBelow(folder: string, options: FindOptions, around: string[] = []): Generator<string> {
  const { followsLinks, takesFile, takesFolder } = options;
  let found: Dirent<Buffer>[];
  let real = '';
  try {
    const onDisk = systemPath(folder || '.');
    if (followsLinks) real = realpathSync.native(onDisk, 'latin1');
    found =
      around.includes(real) && followsLinks
        ? []
        : readdirSync(onDisk, { withFileTypes: true, encoding: 'buffer' });
  } catch (error) {
    options.onError(explain(error, 'read', folder || '.'));
    return;
  }
  if (followsLinks && around.includes(real)) options.onLoop?.(folder);
  const prefix = folder === '' || folder.endsWith('/') || folder.endsWith(sep) ? folder : folder + sep;
  const named = found.map((entry) => ({ entry, name: nameFromBytes(entry.name) }));
  for (const { entry, name } of named.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const path = prefix + name;
    const isFollowed = followsLinks === true && entry.isSymbolicLink();
    if (entry.isDirectory() || (isFollowed && isFolder(path))) {
      if (takesFolder?.(name) ?? true) yield* filesBelow(path, options, [...around, real]);
    } else if ((entry.isFile() || isFollowed) && (takesFile?.(name) ?? true)) {
      yield path;
    }
  }
}
