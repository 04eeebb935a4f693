/** Finds a zip's central directory from the end of the file. */
import { type ByteSource, readBytes } from '../../../base/bytes/byte-source';
import { HeldBlock } from '../../../base/bytes/held-block';
import { tailSize } from '../../../core/format/definition';
import {
  centralHeaderSize,
  max32,
  readSignature,
  readUInt64,
  signatureAt,
  signatures,
  sizes,
} from '../records/record';

/** The end record is sought within the longest comment first, then further back in case of padding. */
const tailSizes = [tailSize, 1024 * 1024];

/** Several end records are tried, since a comment or the bytes after it may hold the signature too. */
const maxCandidates = 16;

const maxHeaderSize = sizes.central + 3 * 0xffff;

export interface Location {
  start: number;
  size: number;
  count: number;
  /** What to add to stated offsets, when bytes were put before the zip. */
  shift: number;
  comment: Buffer;
  /** Where the zip ends in the file. */
  end: number;
  isSplit: boolean;
  isZip64: boolean;
  /** Whether the end record gives the directory another size than it has. */
  hasWrongSize: boolean;
}

export async function locateDirectory(source: ByteSource): Promise<Location | undefined> {
  for (const size of tailSizes) {
    const base = Math.max(0, source.size - size);
    const tail = await readBytes(source, base, source.size - base);
    let at = tail.length - sizes.end + 1;
    for (let tries = 0; tries < maxCandidates && at > 0; tries++) {
      at = tail.lastIndexOf('PK\x05\x06', at - 1, 'latin1');
      const location = at === -1 ? undefined : await readEnd(source, tail.subarray(at), base + at);
      if (location) return location;
    }
    if (base === 0) break;
  }
  return undefined;
}

/** Returns the index of this part, counted from 0, if it is the last of a split zip. For any other file it is 0. */
export async function lastDiskOf(source: ByteSource): Promise<number> {
  const base = Math.max(0, source.size - tailSize - sizes.locator);
  const tail = await readBytes(source, base, source.size - base);
  const at = tail.length < sizes.end ? -1 : tail.lastIndexOf('PK\x05\x06', -sizes.end, 'latin1');
  if (at === -1) return 0;
  const isZip64 = signatureAt(tail, at - sizes.locator) === signatures.locator;
  const disk = isZip64 ? Math.max(0, tail.readUInt32LE(at - 4) - 1) : tail.readUInt16LE(at + 4);
  if (disk === 0) return 0;
  // The signature may be chance, or stand in the comment of a zip that is not split.
  const found = await locateDirectory(source);
  if (found) return found.isSplit ? disk : 0;
  return at + sizes.end + tail.readUInt16LE(at + 20) === tail.length ? disk : 0;
}

async function readEnd(source: ByteSource, end: Buffer, offset: number): Promise<Location | undefined> {
  const comment = Buffer.from(end.subarray(sizes.end, sizes.end + end.readUInt16LE(20)));
  const wide = await readEnd64(source, offset);
  const stated = wide ?? {
    disk: end.readUInt16LE(4),
    count: end.readUInt16LE(10),
    size: end.readUInt32LE(12),
    start: offsetIn(source, end.readUInt16LE(6), end.readUInt32LE(16)),
    before: offset,
  };
  const { count, size, before } = stated;
  const found = {
    size,
    count,
    comment,
    end: offset + sizes.end + comment.length,
    isSplit: stated.disk !== 0,
    isZip64: wide !== undefined,
    hasWrongSize: false,
  };
  if (stated.start !== before - size && (await holdsOnlyHeaders(source, stated.start, before)))
    return { ...found, start: stated.start, size: before - stated.start, shift: 0, hasWrongSize: true };
  if (size > before) return undefined;
  if (size === 0) {
    const shift = before - stated.start;
    return count === 0 && shift >= 0 ? { ...found, start: before, shift } : undefined;
  }
  for (const start of [before - size, stated.start]) {
    const skipped = start + size <= before ? await bytesBeforeHeaders(source, start, size) : undefined;
    if (skipped === undefined) continue;
    const shift = stated.start === max32 && start > max32 ? 0 : start - stated.start;
    return { ...found, start: start + skipped, size: size - skipped, shift };
  }
  return undefined;
}

/** A split zip counts each offset from the start of a part, which it calls a disk. */
function offsetIn({ fileParts }: ByteSource, disk: number, offset: number): number {
  return fileParts?.offsetOf?.(disk, offset) ?? offset;
}

/** Whether central headers fill the range, which makes it the directory whatever size is stated. */
async function holdsOnlyHeaders(source: ByteSource, start: number, end: number): Promise<boolean> {
  if (start >= end || (await readSignature(source, start)) !== signatures.central) return false;
  const held = new HeldBlock(source);
  for (let at = start, size; at < end; at += size) {
    size =
      centralHeaderSize(await held.read(at, end), 0) ??
      centralHeaderSize(await held.read(at, end, maxHeaderSize), 0);
    if (!size) return false;
  }
  return true;
}

/** A directory may begin with an extra data record (APPNOTE, 4.3.11). Undefined if no directory is at `start`. */
async function bytesBeforeHeaders(
  source: ByteSource,
  start: number,
  size: number,
): Promise<number | undefined> {
  const head = await readBytes(source, start, 8);
  if (signatureAt(head, 0) === signatures.central) return 0;
  const skipped = signatureAt(head, 0) === signatures.archiveExtra ? 8 + head.readUInt32LE(4) : size;
  if (skipped >= size) return undefined;
  return (await readSignature(source, start + skipped)) === signatures.central ? skipped : undefined;
}

/** The zip64 record is looked for right before its locator first, since its stated offset may be shifted. */
async function readEnd64(
  source: ByteSource,
  endOffset: number,
): Promise<Record<'disk' | 'count' | 'size' | 'start' | 'before', number> | undefined> {
  const last = endOffset - sizes.locator - sizes.end64;
  const locator = last < 0 ? undefined : await readBytes(source, endOffset - sizes.locator, sizes.locator);
  if (!locator || signatureAt(locator, 0) !== signatures.locator) return undefined;
  for (const before of [
    last,
    Math.min(last, offsetIn(source, locator.readUInt32LE(4), readUInt64(locator, 8))),
  ]) {
    const record = await readBytes(source, before, sizes.end64);
    if (signatureAt(record, 0) !== signatures.end64) continue;
    const [count, size, offset] = [32, 40, 48].map((at) => readUInt64(record, at));
    const start = offsetIn(source, record.readUInt32LE(20), offset);
    return { disk: record.readUInt32LE(16), count, size, start, before };
  }
  return undefined;
}
