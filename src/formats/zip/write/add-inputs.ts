/** Puts files and folders from a disk into a draft. */
import { partsOf } from '../../../base/entry';
import type { FileSource } from '../../../platform/files/file-source';
import { type Input, openInput } from '../../../platform/files/input';
import { bytesOfName } from '../../../platform/files/raw-names';
import { walk } from '../../../platform/files/walk';
import { nativePaths } from '../../../platform/path';
import type { Draft } from './draft';
import { mimetype } from './mimetype';
import type { EntryOptions } from './new-record';

export interface AddOptions extends EntryOptions {
  replace?: boolean;
  signal?: AbortSignal;
  /** The zip itself, which is left out of a folder that holds it. */
  target?: FileSource;
}

export interface Added {
  /** Permissions for the zip that let nobody read it who could not read the inputs. */
  mode: number;
  /** Paths of what a zip cannot hold, such as sockets. */
  skipped: string[];
}

/** A path that stays below the working folder is stored as it is given, and any other by its last part. */
export function storedName(path: string, paths = nativePaths): string {
  const parts = paths.normalize(path).split(paths.sep);
  // On Windows, `C:a.txt` has a root although it is not absolute.
  return paths.parse(path).root || parts.includes('..')
    ? paths.basename(paths.resolve(path))
    : partsOf(parts.join('/')).join('/');
}

export async function addInputs(
  draft: Draft,
  inputs: { input: Input; name: string }[],
  options: AddOptions,
): Promise<Added> {
  const added: Added = { mode: 0o666, skipped: [] };
  for (const { input, name } of inputs) {
    if (typeof input !== 'string') {
      draft.add(name, 'file', await openInput(input, options.signal), options);
      continue;
    }
    for await (const { path, parts, stats, linkTarget } of walk(input, name === '' ? mimetype : undefined)) {
      options.signal?.throwIfAborted();
      const stored = partsOf([name, ...parts].join('/')).join('/');
      const seconds = Math.floor(stats.mtimeMs / 1000);
      const { mtime = seconds >= 0 && seconds < 2 ** 32 ? seconds : null } = options;
      // Windows has no permissions of this kind, and reports all files as writable by everybody.
      const own = { ...options, mtime, mode: process.platform === 'win32' ? undefined : stats.mode & 0o777 };
      if (stats.isDirectory()) {
        if (stored) draft.mkdir(stored, { ...own, replace: true });
      } else if (linkTarget !== undefined) {
        const target = bytesOfName(linkTarget.replaceAll(nativePaths.sep, '/'));
        draft.add(stored, 'symlink', await openInput(target), own);
      } else if (!stats.isFile() && parts.length > 0) {
        added.skipped.push(path);
      } else if (!(await options.target?.isAt(path))) {
        draft.add(stored, 'file', await openInput(path, options.signal), own);
        added.mode &= stats.mode | 0o600;
      }
    }
  }
  return added;
}
