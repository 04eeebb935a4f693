/** Feeds that keep their bytes in memory, so that a decoder of a small file or entry neither waits nor copies. */
import { type ByteSource, readBytes } from './byte-source';
import type { Feed } from './feed';

const blockSize = 1024 * 1024;

/** A feed of bytes that will not change. */
export function heldFeed(bytes: Buffer): Feed {
  return {
    size: bytes.length,
    lookAhead: Infinity,
    held: (offset) => (offset === 0 ? bytes : bytes.subarray(offset)),
    read: (target, offset) => Promise.resolve(offset < bytes.length ? bytes.copy(target, 0, offset) : 0),
    release: () => undefined,
  };
}

/** A feed that keeps the last block that it read, for many small reads that mostly follow one another. */
export function blockwiseFeed(source: ByteSource): Feed {
  const { size } = source;
  let block: { start: number; bytes: Buffer } | undefined;
  const held = (offset: number): Buffer | undefined =>
    block && offset >= block.start && offset < block.start + block.bytes.length
      ? block.bytes.subarray(offset - block.start)
      : undefined;
  const load = async (start: number): Promise<Buffer> => {
    // A read that does not follow on gets less, so that entries in another order cost no large read each.
    const end = block ? block.start + block.bytes.length : 0;
    const length = start >= end && start < end + blockSize ? blockSize : blockSize / 16;
    const bytes = await readBytes(source, start, Math.min(length, size - start));
    block = { start, bytes };
    return bytes;
  };
  return {
    size,
    lookAhead: Infinity,
    held,
    read: async (target, offset) => (offset < size ? (held(offset) ?? (await load(offset))).copy(target) : 0),
    release: () => undefined,
  };
}
