import { setTimeout as sleep } from 'node:timers/promises';
import { visible } from '../../base/display';
import { GzlensError } from '../../base/errors';

const causes: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EBUSY: 'it is in use by another program',
  ETXTBSY: 'it is in use as a running program',
  EBADF: 'it is not open for that',
  EPIPE: 'the program that read it has stopped',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be larger than the system allows',
  EROFS: 'the disk is read-only',
  ELOOP: 'its links form a loop',
  ENAMETOOLONG: 'the name is too long',
  EMFILE: 'too many files are open',
  EIO: 'the disk reported an error',
  ESTALE: 'it has vanished from the network share',
};

export function systemCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' && /^E[A-Z]+$/.test(code) ? code : undefined;
}

/** Turns an error of the operating system into a `GzlensError`. Any other error is returned as it is. */
export function explain(error: unknown, action: 'read' | 'write', path: string): unknown {
  const code = systemCode(error);
  if (code === undefined) return error;
  const message = `Cannot ${action} ${visible(path)}: ${causes[code] ?? `the system reported ${code}`}`;
  return new GzlensError(code === 'ENOENT' ? 'not-found' : 'io', message, { cause: error });
}

/** Makes a handler for `.catch()` that throws the explained error. */
export function explained(action: 'read' | 'write', path: string): (error: unknown) => never {
  return (error) => {
    throw explain(error, action, path);
  };
}

/** Makes synchronous calls that read a path, and explains their failure. */
export function reading<T>(path: string, calls: () => T): T {
  try {
    return calls();
  } catch (error) {
    throw explain(error, 'read', path);
  }
}

/** Makes a call whose failure does not matter. Returns undefined if it fails. */
export function ifPossible<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}

/** The pauses between retries, in milliseconds. Their sum outlasts the idle handle of a `FileSource`. */
const retryPauses = [10, 40, 150, 400, 600, 800];

/** Repeats a call for about two seconds while it fails with one of `codes`. */
export async function retryOn<T>(codes: readonly string[], call: () => Promise<T>): Promise<T> {
  for (const pause of retryPauses) {
    try {
      return await call();
    } catch (error) {
      if (!codes.includes(systemCode(error) ?? '')) throw error;
    }
    await sleep(pause);
  }
  return call();
}
