/** Writes directly to a device, a pipe or an open descriptor, with no temporary file. */
import { constants, write } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { directSink, type Sink } from '../../base/bytes/sink';
import { explained, systemCode } from '../files/system-error';
import { writeAll } from './file-sink';
import { syncFile } from './sync';
import type { DirectTarget } from './target-path';

export async function openDirectSink(
  { path, descriptor }: DirectTarget,
  label: string,
  signal?: AbortSignal,
): Promise<Sink> {
  const fail = explained('write', label);
  // Opening a Windows pipe just to look at it would use up its connection.
  const stats = process.platform === 'win32' ? undefined : await stat(path).catch(fail);
  // The descriptor is used as it is: a reopened file would lose its position, and a socket has no `open`.
  if (descriptor !== undefined && !stats?.isFIFO() && !stats?.isCharacterDevice()) {
    return directSink(
      (bytes) => writeToDescriptor(descriptor, bytes, signal).catch(fail),
      () => undefined,
    );
  }
  const flags = constants.O_WRONLY | (stats?.isFile() ? constants.O_APPEND : 0);
  const handle = await open(path, flags).catch(fail);
  return directSink(
    (bytes) => writeAll(handle, bytes).catch(fail),
    async () => {
      // A disk reports a failed write only when it is synced.
      const synced = stats?.isBlockDevice() ? syncFile(handle) : Promise.resolve();
      await synced.finally(() => handle.close()).catch(fail);
    },
  );
}

async function writeToDescriptor(descriptor: number, bytes: Uint8Array, signal?: AbortSignal): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    signal?.throwIfAborted();
    try {
      done += (await promisify(write)(descriptor, bytes, done, bytes.length - done, null)).bytesWritten;
    } catch (error) {
      if (systemCode(error) !== 'EAGAIN') throw error;
      await sleep(1);
    }
  }
}
