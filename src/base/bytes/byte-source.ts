import { misuse } from '../errors';
import type { FileParts } from './file-parts';

/** Anything with a size that can be read at any position: a file, a buffer, an HTTP resource. */
export interface ByteSource {
  readonly size: number;
  /** @internal Set if the bytes are joined from the parts of one file. */
  readonly fileParts?: FileParts;
  /** Its file name or path, if it has one. The suffix counts for a format that has no signature. */
  readonly name?: string;

  /**
   * Copies bytes from `offset` into `target`, and resolves to how many. That may be fewer than fit, but is
   * 0 only at the end. Several reads may be under way at once.
   */
  read(target: Uint8Array, offset: number): Promise<number>;
}

/** A source or a feed, for code that does not need its size. */
export type ByteReader = Pick<ByteSource, 'read'>;

export const noBytes = new Uint8Array(0);

export function bytesSource(bytes: Uint8Array): ByteSource {
  return {
    size: bytes.length,
    read(target, offset) {
      const part = bytes.subarray(offset, offset + target.length);
      target.set(part);
      return Promise.resolve(part.length);
    },
  };
}

/** Reads `length` bytes, or as many as there are before the end. */
export async function readBytes(
  source: ByteReader & { held?: (offset: number) => Buffer | undefined },
  offset: number,
  length: number,
): Promise<Buffer> {
  const held = source.held?.(offset);
  if (held && held.length >= length) return held.subarray(0, length);
  const bytes = Buffer.allocUnsafeSlow(length);
  return bytes.subarray(0, await readInto(source, offset, bytes));
}

/** Fills `target`, or as much of it as there is before the end, and resolves to how much. */
export async function readInto(source: ByteReader, offset: number, target: Uint8Array): Promise<number> {
  let filled = 0;
  while (filled < target.length) {
    const count = await source.read(target.subarray(filled), offset + filled);
    if (count === 0) break;
    filled += count;
  }
  return filled;
}

/** Counts how many of `size` bytes can be read. An entry of a truncated archive has fewer than it states. */
export async function readableSize(source: ByteReader, size: number): Promise<number> {
  let [low, high] = [0, size];
  for (let count = size; low < high; count = Math.ceil((low + high) / 2)) {
    if ((await source.read(new Uint8Array(1), count - 1)) > 0) low = count;
    else high = count - 1;
  }
  return low;
}

/** Wraps the bytes in a Buffer, without copying them. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Compares the bytes with themselves shifted by one, which takes a single native call. */
export function isZeros(bytes: Uint8Array): boolean {
  return (
    bytes.length === 0 || (bytes[0] === 0 && Buffer.compare(bytes.subarray(1), bytes.subarray(0, -1)) === 0)
  );
}

/** Makes a source of the `size` bytes from `start` on. */
export function sliceSource(source: ByteReader, start: number, size: number): ByteSource {
  return {
    size,
    read: async (target, offset) =>
      offset < size ? source.read(target.subarray(0, size - offset), start + offset) : 0,
  };
}

export function namedSource(source: ByteSource, name: string): ByteSource {
  return { size: source.size, name, read: (target, offset) => source.read(target, offset) };
}

/** Turns a caller's data into bytes. Text is encoded as UTF-8. */
export function bytesOf(data: Uint8Array | string): Uint8Array {
  const bytes: unknown = typeof data === 'string' ? Buffer.from(data) : data;
  if (bytes instanceof Uint8Array) return bytes;
  throw misuse('Expected a string or a Uint8Array');
}
