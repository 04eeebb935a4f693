/** Reads a small file with blocking calls, which take a tenth of the time of as many trips to Node's threads. */
import { closeSync, openSync, readSync, statSync } from 'node:fs';

const maxFileSize = 256 * 1024;

/** Files share buffers of this size, since making one for each costs as much as reading it. */
const slabSize = 2 * maxFileSize;
let slab = Buffer.alloc(0);

export interface SmallFile {
  bytes: Buffer;
  /** The modification time, in whole seconds since 1970. */
  mtime: number;
}

/** Undefined unless it is a regular file that can be read, is small, and has the size that it states. */
export function readSmallFile(path: string): SmallFile | undefined {
  try {
    // The path is looked at first, since opening a pipe or a device may have effects of its own.
    const stats = statSync(path);
    const { size } = stats;
    if (!stats.isFile() || size === 0 || size > maxFileSize) return undefined;
    if (size >= slab.length) slab = Buffer.allocUnsafeSlow(slabSize);
    const descriptor = openSync(path, 'r');
    try {
      if (readSync(descriptor, slab, 0, size + 1, 0) !== size) return undefined;
    } finally {
      closeSync(descriptor);
    }
    const bytes = slab.subarray(0, size);
    slab = slab.subarray(size);
    return { bytes, mtime: Math.floor(stats.mtimeMs / 1000) };
  } catch {
    // The caller reads it in the ordinary way then, which words the failure.
    return undefined;
  }
}
