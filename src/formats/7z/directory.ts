/** Finds a 7z's header, which lies at the file's end, and decodes it if it is compressed or encrypted. */
import { isZeros, readBytes } from '../../base/bytes/byte-source';
import { gapIn } from '../../base/bytes/file-parts';
import { grouped } from '../../base/display';
import { DamageError, GzlensError } from '../../base/errors';
import { passwordOf } from '../../base/options';
import { updateCrc } from '../../codecs/checksums/byte-sums';
import { type Fault, toProblem, trailingBytes } from '../../core/decode/faults';
import { lastPart } from '../../core/names/file-names';
import { type Block, readBlocks, startHeaderSize } from './blocks';
import { BlockFailure, chunksOf, type CodingSetup, openBlock } from './coding';
import { readEntries, type SevenZipEntry } from './entries';
import { BadHeader, HeaderReader, id } from './header-reader';
import { isEncrypted } from './methods';

const maxHeaderSize = 1024 * 1024 * 1024;

export interface Listing {
  entries: SevenZipEntry[];
  faults: Fault[];
  /** Where the archive ends in its file. */
  end: number;
  /** The password that opened the header, if that is encrypted. */
  password?: string;
}

/** Damage is in the result. An encrypted header that cannot be opened throws a `DamageError`, so that callers ask again. */
export async function readListing(setup: CodingSetup): Promise<Listing> {
  const { source } = setup;
  const start = await readBytes(source, 0, Math.min(startHeaderSize, source.size));
  const isWhole = start.length === startHeaderSize;
  const offset = startHeaderSize + (isWhole ? Number(start.readBigUInt64LE(12)) : 0);
  const size = isWhole ? Number(start.readBigUInt64LE(20)) : 0;
  const end = offset + size;
  const gaps =
    source.fileParts?.gaps.map((gap): Fault => ({
      kind: 'truncated',
      offset: gap.offset,
      length: gap.length,
      message: `Some of the 7z cannot be read: ${gap.cause}`,
    })) ?? [];
  const failed = (fault: Fault): Listing => ({ entries: [], faults: [fault], end: source.size });
  const cut = (cause: string): Listing =>
    failed({
      kind: 'truncated',
      offset: source.size,
      length: 0,
      message: `The 7z cannot be listed, since its header is at its end: ${cause}`,
    });
  const invalid = (at: number, cause: string): Listing =>
    failed({
      kind: 'bad-header',
      offset: at,
      length: 0,
      message: `The header of the 7z at offset ${grouped(at)} cannot be read: ${cause}`,
    });

  const gap = gapIn(source, 0, startHeaderSize);
  if (gap) return cut(gap.cause);
  if (isWhole && isZeros(start.subarray(8))) return cut('its writer has not finished it');
  if (isWhole && updateCrc(start.subarray(12), 0) !== start.readUInt32LE(8))
    return invalid(0, 'it fails its CRC');
  const lacking = gapIn(source, offset, end)?.cause;
  if (lacking ?? end > source.size)
    return cut(lacking ?? `the file was cut, and has ${grouped(source.size)} of ${grouped(end)} bytes`);
  if (start[6] !== 0) return invalid(0, `it is of version ${start[6]}`);

  const listing: Listing = { entries: [], faults: gaps, end };
  if (end < source.size && !isZeros(await readBytes(source, end, Math.min(source.size - end, 64 * 1024))))
    listing.faults.push(trailingBytes('7z', end, source.size - end, 'the archive'));
  if (size === 0) return listing;
  const bytes = await readBytes(source, offset, checkSize(size));
  if (updateCrc(bytes, 0) !== start.readUInt32LE(28)) return invalid(offset, 'it fails its CRC');
  try {
    let reader = new HeaderReader(bytes);
    if (reader.has(id.encodedHeader)) {
      const block = readBlocks(reader).at(0);
      if (!block) throw new BadHeader('it has no data');
      const lost = gapIn(source, block.packed.offset, block.packed.offset + block.packed.size);
      if (lost) return cut(lost.cause);
      if (isEncrypted(block)) listing.password = (await passwordOf(setup.options)) ?? '';
      reader = await openHeader(block, setup, listing.password);
    }
    reader.expect(id.header);
    const fallbackName = lastPart(source.name ?? '').replace(/\.7z$/i, '') || 'content';
    return { ...listing, entries: readEntries(reader, fallbackName) };
  } catch (error) {
    if (error instanceof BadHeader || error instanceof BlockFailure) return invalid(offset, error.message);
    throw error;
  }
}

function checkSize(size: number): number {
  if (size > maxHeaderSize)
    throw new GzlensError('too-large', "The 7z's header is larger than the limit of 1 GiB");
  return size;
}

/** @param password It is set, if only to nothing, for a header that is encrypted. */
async function openHeader(
  block: Block,
  setup: CodingSetup,
  password: string | undefined,
): Promise<HeaderReader> {
  const locked = (kind: Fault['kind'], message: string): DamageError =>
    new DamageError(toProblem({ kind, offset: block.packed.offset, length: 0, message }, null, 0));
  if (password === '')
    throw locked('needs-password', 'The names in the 7z are encrypted, and need a password');
  try {
    return new HeaderReader(await decodeHeader(block, { ...setup, options: { ...setup.options, password } }));
  } catch (error) {
    const isGarbled =
      error instanceof BadHeader || (error instanceof BlockFailure && error.kind === 'bad-data');
    throw password && isGarbled
      ? locked('wrong-password', 'The password is wrong for the names in the 7z')
      : error;
  }
}

async function decodeHeader(block: Block, setup: CodingSetup): Promise<Buffer> {
  const size = checkSize(block.last.size);
  const parts: Buffer[] = [];
  let length = 0;
  for await (const bytes of chunksOf(await openBlock(block, setup))) {
    parts.push(Buffer.from(bytes));
    if ((length += bytes.length) >= size) break;
  }
  const header = Buffer.concat(parts).subarray(0, size);
  const crc = updateCrc(header, 0);
  if (length < size || header[0] !== id.header || (block.contents.at(0)?.crc ?? crc) !== crc)
    throw new BadHeader('it fails its CRC');
  return header;
}
