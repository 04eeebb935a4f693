/** Turns the paths that a user gives into the paths of an archive's entries. */
import { partsOf } from '../../base/entry';
import { walk, type Walked, type WalkOptions } from '../../platform/files/walk';
import { nativePaths } from '../../platform/path';

export interface WalkedInput extends Walked {
  /** Its path in the archive. It is empty for a folder whose content goes at the archive's top. */
  stored: string;
}

/** A path that stays below the working folder is stored as it is given, and any other by its last part. */
export function storedName(path: string, paths = nativePaths): string {
  const parts = paths.normalize(path).split(paths.sep);
  // On Windows, `C:a.txt` has a root although it is not absolute.
  return paths.parse(path).root || parts.includes('..')
    ? paths.basename(paths.resolve(path))
    : partsOf(parts.join('/')).join('/');
}

/** Yields all that is at `path`, to be stored under `name`. Stored paths and link targets have `/` on every system. */
export async function* walkInput(
  path: string,
  name: string,
  options: WalkOptions & { signal?: AbortSignal },
): AsyncGenerator<WalkedInput, void> {
  for await (const walked of walk(path, options)) {
    options.signal?.throwIfAborted();
    yield {
      ...walked,
      stored: partsOf([name, ...walked.parts].join('/')).join('/'),
      linkTarget: walked.linkTarget?.replaceAll(nativePaths.sep, '/'),
    };
  }
}
