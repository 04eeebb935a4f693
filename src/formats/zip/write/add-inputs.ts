/** Puts files and folders from a disk into a draft. */
import { walkInput } from '../../../core/write/input-walk';
import type { FileSource } from '../../../platform/files/file-source';
import { type Input, openInput, openKnown } from '../../../platform/files/input';
import { bytesOfName } from '../../../platform/files/raw-names';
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

export async function addInputs(
  draft: Draft,
  inputs: { input: Input; name: string }[],
  options: AddOptions,
): Promise<Added> {
  const { target, level, strategy, method, comment, replace } = options;
  const added: Added = { mode: 0o666, skipped: [] };
  for (const { input, name } of inputs) {
    if (typeof input !== 'string') {
      draft.add(name, 'file', await openInput(input, options.signal), options);
      continue;
    }
    const walking = { signal: options.signal, firstName: name === '' ? mimetype : undefined };
    for await (const { path, parts, stored, stats, linkTarget } of walkInput(input, name, walking)) {
      const [seconds, mode] = [Math.floor(Number(stats.mtimeMs) / 1000), Number(stats.mode)];
      const { mtime = seconds >= 0 && seconds < 2 ** 32 ? seconds : null } = options;
      // Windows has no permissions of this kind, and reports all files as writable by everybody.
      const ownMode = process.platform === 'win32' ? undefined : mode & 0o777;
      const own = { level, strategy, method, comment, replace, mtime, mode: ownMode };
      if (stats.isDirectory()) {
        if (stored) draft.mkdir(stored, { ...own, replace: true });
      } else if (linkTarget !== undefined) {
        draft.add(stored, 'symlink', await openInput(bytesOfName(linkTarget)), own);
      } else if (!stats.isFile() && parts.length > 0) {
        added.skipped.push(path);
      } else if (target?.identity !== String(stats.ino) || !(await target.isAt(path))) {
        draft.add(stored, 'file', await openKnown(path, stats, options.signal), own);
        added.mode &= mode | 0o600;
      }
    }
  }
  return added;
}
