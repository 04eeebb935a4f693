/** Rebuilds a lost central directory, as of a broken download, from what the local headers tell. */
import type { ByteSource } from '../../../base/bytes/byte-source';
import { HeldBlock } from '../../../base/bytes/held-block';
import { checkEntryCount } from '../../../base/entry';
import { encodeCentralHeader } from '../records/encode-records';
import {
  flags,
  localHeaderSize,
  parseLocalHeader,
  readUInt64,
  signatureAt,
  signatures,
  sizes,
  type ZipRecord,
} from '../records/record';

const descriptorSize = 24;

/** These precede the first header of a zip that is split, or was meant to be (APPNOTE, 8.5.3 and 8.5.4). */
const splitMarkers = ['PK\x07\x08', 'PK00'];

/** Central headers for the entries that follow each other from the start, and where the last one ends. */
export async function salvageDirectory(source: ByteSource): Promise<{ bytes: Buffer; end: number }> {
  const held = new HeldBlock(source);
  const read = (start: number, length: number): Promise<Buffer> =>
    held.readAll(Math.min(start, source.size), Math.min(start + length, source.size));
  const headers: Buffer[] = [];
  let offset = splitMarkers.includes((await read(0, 4)).toString('latin1')) ? 4 : 0;
  for (let size; (size = localHeaderSize(await read(offset, sizes.local))) && offset + size <= source.size;) {
    const record = { ...parseLocalHeader(await read(offset, size)), offset };
    const start = offset + size;
    offset =
      record.flags & flags.descriptor
        ? await findDescriptor(held, start, source.size, record)
        : start + record.compressedSize;
    // The size is capped just past the file's end, so a cut entry is reported as cut, not as overlapping.
    record.compressedSize = Math.min(record.compressedSize, source.size - start + 1);
    record.size = Math.min(record.size, Number.MAX_SAFE_INTEGER);
    checkEntryCount(headers.push(encodeCentralHeader(record)));
  }
  return { bytes: Buffer.concat(headers), end: Math.min(offset, source.size) };
}

/** Finds the descriptor whose size is its distance from `start`, fills in the record, and returns its end. */
async function findDescriptor(
  held: HeldBlock,
  start: number,
  end: number,
  record: ZipRecord,
): Promise<number> {
  for (let offset = start; offset + 16 <= end;) {
    const bytes = await held.read(offset, end);
    const last = offset + bytes.length === end ? bytes.length - 16 : bytes.length - descriptorSize - 4;
    for (let at = -1; (at = bytes.indexOf('PK\x07\x08', at + 1, 'latin1')) !== -1 && at <= last;) {
      const distance = offset + at - start;
      if (bytes.readUInt32LE(at + 8) !== distance % 2 ** 32) continue;
      const next = signatureAt(bytes, at + 16);
      const isNarrow =
        next === signatures.local || next === signatures.central || at + descriptorSize > bytes.length;
      const isWide = !isNarrow && readUInt64(bytes, at + 8) === distance;
      record.crc = bytes.readUInt32LE(at + 4);
      record.compressedSize = distance;
      record.size = isWide ? readUInt64(bytes, at + 16) : bytes.readUInt32LE(at + 12);
      return offset + at + (isWide ? descriptorSize : 16);
    }
    offset += last + 1;
  }
  record.compressedSize = Infinity;
  return end;
}
