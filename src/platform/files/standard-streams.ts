/**
 * Works around Node's standard streams where they are redirected. On a file they ignore a short write, as on
 * a full disk. On a block device or a folder Node makes dummy streams, which read and write nothing.
 */
import { createReadStream, fstatSync, statSync, writeSync } from 'node:fs';
import { explain } from './system-error';

const bypassed = new WeakMap<object, boolean>();

/** Writes all of the data to a redirected stdout or stderr, or throws. Other streams just return false. */
export function writeIfRedirected(stream: NodeJS.WritableStream, data: Uint8Array | string): boolean {
  const { fd, isTTY } = stream as { fd?: unknown; isTTY?: boolean };
  if (!(fd === 1 && stream === process.stdout) && !(fd === 2 && stream === process.stderr)) return false;
  if (!bypassed.has(stream)) {
    const stats = isTTY ? undefined : fstatSync(fd);
    const isRedirected = stats && (stats.isFile() || stats.isBlockDevice() || stats.isCharacterDevice());
    bypassed.set(stream, isRedirected === true);
  }
  if (!bypassed.get(stream)) return false;
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length;) done += writeSync(fd, bytes, done);
  return true;
}

/** Replaces standard input by a working stream where Node's is a dummy. Other streams pass unchanged. */
export function withRealInput(stream: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  if ((stream as { fd?: unknown }).fd !== 0 || stream !== process.stdin) return stream;
  const stats = process.platform === 'win32' ? undefined : fstatSync(0);
  if (stats?.isDirectory()) throw explain({ code: 'EISDIR' }, 'read', 'standard input');
  return stats?.isBlockDevice() ? createReadStream('', { fd: 0, autoClose: false }) : stream;
}

/** Whether a path leads to the file or pipe that standard output goes to. */
export function isStandardOutput(path: string): boolean {
  if (process.platform === 'win32') return false;
  const [named, ours] = [statSync(path, { throwIfNoEntry: false }), fstatSync(1)];
  return named?.ino === ours.ino && named.dev === ours.dev && !ours.isCharacterDevice();
}
