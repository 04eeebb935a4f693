/** Turns the paths that a user gives into the paths of an archive's entries. */
import { partsOf } from '../../base/entry';
import { walk, type Walked, type WalkOptions } from '../../platform/files/walk';
import { nativePaths } from '../../platform/path';
import { pauseIfDue } from '../../platform/slices';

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
  const top = partsOf(name);
  for (const walked of walk(path, options)) {
    await pauseIfDue();
    options.signal?.throwIfAborted();
    yield {
      path: walked.path,
      parts: walked.parts,
      stats: walked.stats,
      stored: top.concat(walked.parts).join('/'),
      linkTarget: walked.linkTarget?.replaceAll(nativePaths.sep, '/'),
    };
  }
}
