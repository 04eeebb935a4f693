/** Appends in place, which is the only write without a temporary file. A failure truncates the file back. */
import { constants, writeSync } from 'node:fs';
import { type FileHandle, open, stat } from 'node:fs/promises';
import type { Sink } from '../../base/bytes/sink';
import { visible } from '../../base/display';
import { GzlensError } from '../../base/errors';
import { explained } from '../files/system-error';
import { AppendJournal, cutBack, type Extent } from './append-journal';
import { syncFile } from './sync';

/** The state of a file at the time when it was checked and found fit to append to. */
export interface AppendPoint extends Extent {
  version: string;
}

/**
 * The caller holds the file's lock. Other programs ignore that lock, so before each write and truncation the
 * file's size is compared with what we have written.
 *
 * @param isSingleWrite Whether there is only one write, so that others' bytes cannot land inside ours.
 */
export async function openAppendSink(
  path: string,
  point: Extent,
  isSingleWrite: boolean,
  signal?: AbortSignal,
): Promise<Sink> {
  const fail = explained('write', path);
  // Two handles are needed, since Windows cannot truncate through one that appends.
  const truncater = await open(path, 'r+').catch(fail);
  const appender = await open(path, constants.O_WRONLY | constants.O_APPEND).catch(async (error: unknown) => {
    await truncater.close();
    return fail(error);
  });
  const journal = await AppendJournal.open(path, point);
  const close = (): Promise<unknown> =>
    Promise.allSettled([appender.close(), truncater.close(), journal?.remove()]);

  let kept = point;
  /** The size that our own writes have given the file. */
  let size: number | undefined;
  const checkSize = async (): Promise<void> => {
    if ((await truncater.stat()).size !== size) throw changedDuringAppend(path);
  };
  const append = async (bytes: Uint8Array): Promise<void> => {
    await journal?.note(size ?? point.end, bytes);
    if (size !== undefined) await checkSize();
    else if (!cutBack(truncater, point.size, { end: point.end, size: point.end })) throw new GrownError(path);
    size ??= point.end;
    for (let done = 0; done < bytes.length;) {
      if (done > 0) await checkSize();
      // The first write is synchronous, so that another program can hardly append after the size check.
      const bytesWritten =
        size === point.end ? writeSync(appender.fd, bytes) : (await appender.write(bytes, done)).bytesWritten;
      done += bytesWritten;
      size += bytesWritten;
    }
  };
  return {
    write: (bytes) => append(bytes).catch(fail),
    async publish() {
      await journal?.remove();
      if (size !== undefined) kept = { end: size, size };
    },
    async commit() {
      await syncFile(appender).catch(fail);
      if (!isSingleWrite) await checkSize();
      if (await isAppendLost(truncater, path, size ?? 0)) throw changedDuringAppend(path);
      signal?.throwIfAborted();
      await close();
    },
    async discard() {
      try {
        if (size !== undefined) cutBack(truncater, size, kept);
      } catch {
        // The failure that led here is the one to report.
      }
      await close();
    },
  };
}

/** Another program appended just before our first byte, so nothing was written and the append can start again. */
export class GrownError extends GzlensError {
  constructor(path: string) {
    super('changed', changedDuringAppend(path).message);
  }
}

export function changedDuringAppend(path: string): GzlensError {
  return new GzlensError('changed', `Another program changed ${visible(path)} during the append`);
}

/** Whether another program has cut the file, deleted it or put another in its place. A renamed one still has our bytes. */
async function isAppendLost(handle: FileHandle, path: string, size: number): Promise<boolean> {
  const [ours, named] = await Promise.all([handle.stat(), stat(path).catch(() => undefined)]);
  return ours.size < size || (ours.nlink === 0 && named?.ino !== ours.ino);
}
