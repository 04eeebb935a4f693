/** Appending in place: the one write that uses no temporary file. It truncates back on failure. */
import { constants } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { GzlensError } from '../errors';
import { visible } from '../text/display';
import { writeAll } from './file-sink';
import { FileSource } from './file-source';
import { buffered, type Sink } from './sink';
import { explained } from './system-error';

/** A file as it was when it was found fit to append to. From `end` to `size` it holds zeros. */
export interface AppendPoint {
  end: number;
  size: number;
  version: string;
}

export async function openAppendSink(path: string, point: AppendPoint, signal?: AbortSignal): Promise<Sink> {
  const fail = explained('write', path);
  const changed = new GzlensError('changed', `Another program changed ${visible(path)} during the append`);
  if ((await FileSource.open(path)).version !== point.version) throw changed;
  // Two handles, since Windows cannot truncate through one that appends.
  const cutter = await open(path, 'r+').catch(fail);
  const appender = await open(path, constants.O_WRONLY | constants.O_APPEND).catch(async (error: unknown) => {
    await cutter.close();
    return fail(error);
  });
  const close = (): Promise<unknown> => Promise.allSettled([appender.close(), cutter.close()]);

  let kept = point;
  /** The size that our own writes have given the file, or after a failed one, may have. */
  let size: number | undefined;
  const checkSize = async (): Promise<void> => {
    if ((await cutter.stat()).size !== (size ?? point.size)) throw changed;
  };
  return buffered({
    async write(bytes) {
      await checkSize();
      if (size === undefined) await cutter.truncate(point.end).catch(fail);
      size = (size ?? point.end) + bytes.length;
      await writeAll(appender, bytes).catch(fail);
    },
    publish() {
      if (size !== undefined) kept = { ...point, end: size, size };
      return Promise.resolve();
    },
    async commit() {
      await appender.sync().catch(fail);
      await checkSize();
      signal?.throwIfAborted();
      await close();
    },
    async discard() {
      // What another program has added meanwhile is not ours to cut.
      const now = await cutter.stat().catch(() => undefined);
      if (size !== undefined && now && now.size <= size) await restore(cutter, kept).catch(() => undefined);
      await close();
    },
  });
}

/** Takes back an append that was killed. */
export async function undoAppend(path: string, point: AppendPoint): Promise<void> {
  if ((await FileSource.open(path)).version === point.version) return;
  const fail = explained('write', path);
  const handle = await open(path, 'r+').catch(fail);
  await restore(handle, point)
    .catch(fail)
    .finally(() => handle.close());
}

/** Truncating upwards puts the zeros back, and needs no free space. */
async function restore(handle: FileHandle, { end, size }: AppendPoint): Promise<void> {
  if ((await handle.stat()).size < end) return;
  await handle.truncate(end);
  await handle.truncate(size);
}
