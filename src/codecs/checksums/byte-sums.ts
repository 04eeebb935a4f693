/** CRC-32 and byte counts. Bytes that lie in a kernel's memory are handled there in place, with SIMD. */
import { asBuffer } from '../../base/bytes/byte-source';
import { zlibCrc32 } from '../../platform/zlib';
import { Kernel } from '../deflate/kernel-instance';

/** The kernel's `fold` leaves 4,800 bytes for an ordinary CRC, so it pays only for a few times that size. */
const minFoldSize = 12 * 1024;

export function updateCrc(bytes: Uint8Array, crc: number): number {
  // Given an empty buffer, Node's crc32 can lose the running value.
  if (bytes.length === 0) return crc;
  const kernel = bytes.length < minFoldSize ? undefined : Kernel.holding(bytes);
  if (!kernel) return zlibCrc32(bytes, crc);
  const size = kernel.exports.fold(bytes.byteOffset, bytes.byteOffset + bytes.length, crc);
  return zlibCrc32(new Uint8Array(kernel.buffer, kernel.foldResult, size), 0xffffffff);
}

export function countBytes(bytes: Uint8Array, value: number): number {
  const holder = Kernel.holding(bytes);
  if (holder) return holder.exports.countBytes(bytes.byteOffset, bytes.byteOffset + bytes.length, value);

  let count = 0;
  const kernel = Kernel.take();
  if (kernel) {
    for (let at = 0; at < bytes.length; at += kernel.inputSize) {
      const part = bytes.subarray(at, at + kernel.inputSize);
      kernel.memory.set(part, kernel.input);
      count += kernel.exports.countBytes(kernel.input, kernel.input + part.length, value);
    }
    kernel.release();
  } else {
    const buffer = asBuffer(bytes);
    for (let at = buffer.indexOf(value); at !== -1; at = buffer.indexOf(value, at + 1)) count++;
  }
  return count;
}

/** Whether up to 64 KiB are known to have no control character but tabs and line ends. Without a kernel none are. */
export function lacksControls(bytes: Uint8Array): boolean {
  const kernel = Kernel.take();
  if (!kernel) return false;
  kernel.memory.set(bytes, kernel.input);
  const found = kernel.exports.hasControls(kernel.input, kernel.input + bytes.length);
  kernel.release();
  return !found;
}
