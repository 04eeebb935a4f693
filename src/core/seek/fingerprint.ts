/** Tells whether the start of a file still holds the bytes that an index was made from. */
import { type ByteSource, readBytes } from '../../base/bytes/byte-source';
import { createHash } from '../../platform/crypto';
import type { StoredSource } from '../../platform/files/file-source';

const segmentSize = 16 * 1024 * 1024;
const readSize = 1024 * 1024;
const sampleCount = 16;
const sampleSize = 4096;

export interface Fingerprint {
  /** How many bytes at the start of the file it covers. */
  size: number;
  /** The file's `version`, which changes when the file system reports a change. */
  version: string;
  /** A digest of a few small samples, which include the first and the last bytes. */
  samples: string;
  /** A digest of each 16 MiB. A CRC would not do: stored content followed by its own CRC cancels out. */
  segments: string[];
}

/** @param earlier A fingerprint that the file is known to match, whose whole segments are not read again. */
export async function takeFingerprint(
  file: StoredSource,
  size: number,
  earlier?: Fingerprint,
): Promise<Fingerprint> {
  const segments = earlier?.segments.slice(0, Math.floor(Math.min(earlier.size, size) / segmentSize)) ?? [];
  while (segments.length * segmentSize < size)
    segments.push(await digestSegment(file, segments.length, size));
  return { size, version: file.version, samples: await digestSamples(file, size), segments };
}

/**
 * A file that the file system calls unchanged is only sampled, in case its times are too coarse. Any other is
 * read whole, which is many times faster than inflating it.
 */
export async function matches(
  file: StoredSource,
  known: Fingerprint,
  signal?: AbortSignal,
): Promise<boolean> {
  if (file.size < known.size || (await digestSamples(file, known.size)) !== known.samples) return false;
  if (file.version === known.version) return true;
  for (const [index, digest] of known.segments.entries()) {
    signal?.throwIfAborted();
    if ((await digestSegment(file, index, known.size)) !== digest) return false;
  }
  return true;
}

export async function digestSamples(source: ByteSource, size: number): Promise<string> {
  const length = Math.min(sampleSize, size);
  const offsets = Array.from({ length: sampleCount }, (_, index) =>
    Math.floor(((size - length) * index) / (sampleCount - 1)),
  );
  const pieces = await Promise.all(offsets.map((offset) => readBytes(source, offset, length)));
  return createHash('sha256').update(Buffer.concat(pieces)).digest('base64');
}

async function digestSegment(source: ByteSource, index: number, size: number): Promise<string> {
  const hash = createHash('sha256');
  const buffer = Buffer.allocUnsafeSlow(readSize);
  const end = Math.min(size, (index + 1) * segmentSize);
  for (let offset = index * segmentSize, count = 1; offset < end && count > 0; offset += count) {
    count = await source.read(buffer.subarray(0, end - offset), offset);
    hash.update(buffer.subarray(0, count));
  }
  return hash.digest('base64');
}
