import { randomBytes } from 'node:crypto';
import { type FileHandle, link, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { GzlensError } from '../errors';
import { visible } from '../text/display';
import { explain, explained, systemCode } from './system-error';

/** A path, or a Node stream, which is left open. */
export type Output = string | NodeJS.WritableStream;

/** Resolves once the bytes are no longer needed. */
export type Write = (bytes: Uint8Array) => Promise<void>;

export interface OutputOptions {
  /** Whether an existing file may be replaced. */
  force?: boolean;
  signal?: AbortSignal;
  /** @internal The temporary file, for a caller that cleans up if this thread dies. */
  temporary?: string;
  /** @internal The permissions of a new file. */
  mode?: number;
}

/**
 * The one way to write: to a temporary file beside the target, flushed to disk, then renamed. Failure or
 * cancellation leaves the target as it was and no litter. Streams and devices are written directly.
 */
export async function writeOutput<T>(
  target: Output,
  options: OutputOptions,
  produce: (write: Write) => Promise<T>,
): Promise<T> {
  // A stream may keep what it is given, so it gets a copy.
  if (typeof target !== 'string') return produce((bytes) => writeToStream(target, Buffer.from(bytes)));

  const fail = explained('write', target);
  const existing = await stat(target).catch(() => undefined);
  if (existing?.isDirectory()) fail({ code: 'EISDIR' });
  if (existing && !existing.isFile()) {
    const device = await open(target, 'w').catch(fail);
    return produce(writerOf(device, target)).finally(() => device.close());
  }
  if (existing && !options.force) throw alreadyExists(target);

  const paths = await resolvePaths(target, options.temporary);
  const handle = await open(paths.temporary, 'wx', existing ? 0o600 : (options.mode ?? 0o666)).catch(fail);
  try {
    const result = await produce(writerOf(handle, target));
    if (existing) {
      // Only root may give a file away, and some file systems have no permissions at all.
      await handle.chown(existing.uid, existing.gid).catch(() => undefined);
      await handle.chmod(existing.mode & 0o777).catch(() => undefined);
    }
    await handle.sync().catch(fail);
    await handle.close().catch(fail);
    options.signal?.throwIfAborted();
    await (options.force ? rename : renameWithoutReplacing)(paths.temporary, paths.target).catch(fail);
    return result;
  } finally {
    await handle.close().catch(() => undefined);
    await rm(paths.temporary, { force: true });
  }
}

/** Removes the temporary file of a write that was killed. */
export async function removeTemporary(target: string, temporary: string): Promise<void> {
  await rm((await resolvePaths(target, temporary)).temporary, { force: true });
}

export function writeToStream(stream: NodeJS.WritableStream, data: Uint8Array | string): Promise<void> {
  return new Promise((resolve, reject) => {
    stream.write(data, (error) => (error ? reject(error) : resolve()));
  });
}

/** A link is written through, so the temporary file goes beside the file that it points to. */
async function resolvePaths(
  path: string,
  temporary = `.gzlens-${randomBytes(6).toString('hex')}.tmp`,
): Promise<{ target: string; temporary: string }> {
  const target = await realpath(path).catch(() => path);
  return { target, temporary: join(dirname(target), basename(temporary)) };
}

function writerOf(handle: FileHandle, target: string): Write {
  return async (bytes) => {
    try {
      for (let done = 0; done < bytes.length;) done += (await handle.write(bytes, done)).bytesWritten;
    } catch (error) {
      throw explain(error, 'write', target);
    }
  };
}

/** A hard link fails if the target appeared meanwhile. Where there are no hard links, a rename has to do. */
async function renameWithoutReplacing(temporary: string, target: string): Promise<void> {
  try {
    await link(temporary, target);
  } catch (error) {
    if (systemCode(error) === 'EEXIST') throw alreadyExists(target);
    await rename(temporary, target);
  }
}

function alreadyExists(target: string): GzlensError {
  return new GzlensError('exists', `${visible(target)} already exists`);
}
