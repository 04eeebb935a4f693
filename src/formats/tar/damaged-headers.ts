/** Finds, reads and corrects the headers of a damaged tar, in which they may stand at any offset. */
import { type ByteSource, readBytes } from '../../base/bytes/byte-source';
import type { StoredEntry } from '../../core/archive/entry-scanner';
import { blockSize, hasTarChecksum, parseTarHeader } from './header';
import { TarScanner } from './scanner';

const searchSize = 256 * 1024;
const magic = { text: 'ustar', offset: 257 };
/** The types of headers that may list no entry: the folder `./`, also in a dump, and a volume label. */
const unlistedTypes = '5DV';
const sizeField = { start: 124, end: 136 };
const checksumField = { start: 148, end: 156 };

export async function isHeaderAt(tar: ByteSource, offset: number): Promise<boolean> {
  return hasTarChecksum(await readBytes(tar, offset, blockSize));
}

/** Finds the first header between `from` and `limit`. A V7 header has no magic, so it must be aligned. */
export async function findHeader(
  tar: ByteSource,
  from: number,
  limit: number,
  signal: AbortSignal | undefined,
): Promise<number | undefined> {
  let size = 8 * blockSize;
  for (let start = from; start < limit; start += size, size = Math.min(2 * size, searchSize)) {
    signal?.throwIfAborted();
    const bytes = await readBytes(tar, start, size + blockSize);
    const isHeader = (at: number): boolean => hasTarChecksum(bytes.subarray(at, at + blockSize));
    let marked = bytes.indexOf(magic.text, magic.offset);
    while (marked !== -1 && !isHeader(marked - magic.offset)) marked = bytes.indexOf(magic.text, marked + 1);
    const end = Math.min(size, limit - start);
    const found = marked === -1 ? end : Math.min(end, marked - magic.offset);
    for (let at = (blockSize - (start % blockSize)) % blockSize; at < found; at += blockSize)
      if (isHeader(at)) return start + at;
    if (found < end) return start + found;
  }
  return undefined;
}

/**
 * Reads the entry whose headers start at `start`, with its offset in the whole tar. If they describe no
 * entry, as for the folder `./`, it returns the offset at which they end.
 */
export async function readEntry(
  tar: ByteSource,
  start: number,
  nameEncoding = 'latin1',
): Promise<StoredEntry | number | 'broken'> {
  const scanner = new TarScanner(nameEncoding);
  for (;;) {
    const { wanted } = scanner;
    const block = await readBytes(tar, start + wanted, blockSize);
    if (block.length < blockSize) return 'broken';
    scanner.take(block, wanted);
    if (scanner.problems.length > 0) return 'broken';
    const entry = scanner.entries.at(0);
    if (entry) return { ...entry, dataOffset: start + entry.dataOffset };
    if (hasTarChecksum(block) && unlistedTypes.includes(parseTarHeader(block).typeFlag))
      return start + scanner.wanted;
  }
}

/**
 * Rewrites an entry's extension headers and its own, the last block, to a smaller size. Their length stays.
 */
export function withSize(headers: Buffer, size: number): Buffer {
  const extensions = headers
    .toString('latin1', 0, headers.length - blockSize)
    .replace(/(?<=(?:\0|\n)\d+ size=)\d+(?=\n)/g, (digits) => String(size).padStart(digits.length, '0'));
  const block = Buffer.from(headers.subarray(-blockSize)).fill(0, sizeField.start, sizeField.end);
  // From 8 GiB on, a size is written in base 256.
  if (size < 8 ** 11) block.write(size.toString(8).padStart(11, '0'), sizeField.start);
  else
    block.fill(0x80, sizeField.start, sizeField.start + 1).writeBigUInt64BE(BigInt(size), sizeField.end - 8);
  const sum = block
    .fill(' ', checksumField.start, checksumField.end)
    .reduce((total, byte) => total + byte, 0);
  block.write(`${sum.toString(8).padStart(6, '0')}\0`, checksumField.start);
  return Buffer.concat([Buffer.from(extensions, 'latin1'), block]);
}
