import { type BigIntStats, close, constants, fstat, open, read } from 'node:fs';
import { promisify } from 'node:util';

/** Without `O_NONBLOCK`, which Windows lacks, opening would hang if a named pipe had taken a file's place. */
export const readFlags = constants.O_RDONLY | (process.platform === 'win32' ? 0 : constants.O_NONBLOCK);

/** The part of a `FileHandle` that reading needs. */
export interface ReadHandle {
  readonly fd: number;
  read(target: Uint8Array, start: number, length: number, position: number): Promise<{ bytesRead: number }>;
  stat(options: { bigint: true }): Promise<BigIntStats>;
  close(): Promise<void>;
}

/**
 * Opens a file for a reader that does so again and again. A worker that is terminated while it opens a `FileHandle`
 * leaves the file open for as long as the process lives, whereas Node closes a plain descriptor.
 */
export async function openDescriptor(path: string): Promise<ReadHandle> {
  const descriptor = await promisify(open)(path, 'r');
  const reads = new Set<Promise<unknown>>();
  return {
    fd: descriptor,
    async read(target, start, length, position) {
      const reading = promisify(read)(descriptor, target, start, length, position);
      reads.add(reading);
      return reading.finally(() => reads.delete(reading));
    },
    stat: (options) => promisify(fstat)(descriptor, options),
    async close() {
      // A read that has not started yet would otherwise get the next file to be given this descriptor.
      await Promise.allSettled(reads);
      await promisify(close)(descriptor);
    },
  };
}
