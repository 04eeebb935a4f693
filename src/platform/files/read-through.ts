/** Reads a file from its start to its end, for work that is about as fast as reading. */
import type { ReaderOptions, TaskOptions } from '../../base/options';
import { pausing } from '../timers';
import type { FileSource } from './file-source';

/** Small enough to stay in the processor's cache while it is worked on. */
const chunkSize = 1024 * 1024;

/** Yields all of the file with no copy. Each chunk is valid until the next is asked for. */
export async function* readThrough(
  file: FileSource,
  { signal, onProgress, mayBlock }: TaskOptions & ReaderOptions,
): AsyncGenerator<Uint8Array, void> {
  let done = 0;
  for await (const chunk of mayBlock ? readBlocking(file) : readInTurns(file)) {
    signal?.throwIfAborted();
    onProgress?.({ done: (done += chunk.length), total: file.size });
    yield chunk;
  }
}

/** This is the faster way, since the bytes do not have to move from the cache of another core. */
async function* readBlocking(file: FileSource): AsyncGenerator<Uint8Array, void> {
  const buffer = Buffer.allocUnsafeSlow(chunkSize);
  const pause = pausing();
  for (let offset = 0, count; (count = await file.read(buffer, offset, 'blocking')) > 0; offset += count) {
    yield buffer.subarray(0, count);
    await pause();
  }
}

/** Has the system's threads read each chunk while the one before is in use. */
async function* readInTurns(file: FileSource): AsyncGenerator<Uint8Array, void> {
  let [filling, other] = [0, 1].map(() => Buffer.allocUnsafeSlow(chunkSize));
  let reading = file.read(filling, 0);
  for (let offset = 0, count; (count = await reading) > 0;) {
    offset += count;
    [filling, other] = [other, filling];
    reading = file.read(filling, offset);
    // A failure is thrown by the `await` above, unless the reader stops before that.
    reading.catch(() => undefined);
    yield other.subarray(0, count);
  }
}
