/** Lays out a zip from start to end, so that it can go to a pipe. */
import { checkEntryCount } from '../archive/entry';
import { updateCrc } from '../deflate/byte-sums';
import type { CompressionOptions } from '../deflate/deflate-piece';
import { DeflateEncoder } from '../deflate/encoder';
import { DamageError } from '../errors';
import type { HeldBlock } from '../io/held-block';
import type { Write } from '../io/sink';
import { entryLabel, placeFault, unreadable } from '../members/faults';
import { Compressor } from '../write/compressor';
import type { ZipArchive } from './archive';
import type { Encrypter } from './cipher';
import { encodeCentralHeader, encodeDescriptor, encodeEnd, encodeLocalHeader } from './encode-records';
import { encrypted, type Secret } from './encrypt';
import type { ZipEntry } from './entry';
import { withoutText } from './new-record';
import { flags, localHeaderSize, methods, parseLocalHeader, sizes, type ZipRecord } from './record';

/** So much of an entry waits for its end, so that its header can state its size. Not every reader takes a descriptor. */
const maxHeldSize = 16 * 1024 * 1024;

interface OpenEntry {
  record: ZipRecord;
  /** Of its content, or 0 when that is not known. */
  expectedSize: number;
  isDeflated: boolean;
  encrypter: Encrypter | undefined;
  /** Absent once the local header has been written. */
  held: Uint8Array[] | undefined;
}

export class ZipOutput {
  size = 0;
  private readonly central: Buffer[] = [];
  private readonly encoder = new DeflateEncoder();
  private readonly compressor: Compressor;
  private open: OpenEntry | undefined;

  constructor(
    private readonly output: Write,
    private readonly options: { threads?: number; signal?: AbortSignal },
  ) {
    this.compressor = new Compressor(this.encoder, (bytes) => this.addData(bytes), {}, options);
  }

  async startEntry(
    plain: ZipRecord,
    { level, strategy }: CompressionOptions,
    secret?: Secret,
    expectedSize = 0,
  ): Promise<void> {
    await this.endEntry();
    const { record, encrypter } = secret ? encrypted(plain, secret) : { record: plain, encrypter: undefined };
    const held = encrypter ? [encrypter.header] : [];
    const start = { offset: this.size, crc: 0, size: 0, compressedSize: held.at(0)?.length ?? 0 };
    this.open = {
      record: { ...record, ...start },
      expectedSize,
      isDeflated: plain.method === methods.deflate,
      encrypter,
      held,
    };
    this.compressor.compression = { level, strategy };
  }

  async write(bytes: Uint8Array): Promise<void> {
    const { record, isDeflated } = this.open as OpenEntry;
    if (record.method !== methods.aes) record.crc = updateCrc(bytes, record.crc);
    record.size += bytes.length;
    await (isDeflated ? this.compressor.write(bytes) : this.addData(bytes));
  }

  /** Copies an entry's data as it is, under a record that may have another name or comment. */
  async copyEntry(zip: ZipArchive, entry: ZipEntry, stated: ZipRecord): Promise<void> {
    await this.endEntry();
    const { local, start } = await localHeaderOf(zip, entry);
    // ZipCrypto checks a password in another way when there is a descriptor.
    const kept =
      entry.encryption && stated.method !== methods.aes ? stated.flags : stated.flags & ~flags.descriptor;
    const record = { ...stated, flags: kept, offset: this.size };
    const extra = local.name.equals(record.name) ? local.extra : withoutText(local.extra);
    await this.put(encodeLocalHeader({ ...record, extra }));
    await this.copyBytes(zip.blocks, start, start + entry.compressedSize);
    await this.addToDirectory(record);
  }

  async copyBytes(blocks: HeldBlock, start: number, end: number): Promise<void> {
    for (let offset = start; offset < end;) {
      const bytes = await blocks.read(offset, end);
      await this.put(bytes);
      offset += bytes.length;
    }
  }

  async finish(comment: Buffer): Promise<void> {
    await this.endEntry();
    const start = this.size;
    for (const header of this.central) await this.put(header);
    await this.put(encodeEnd(this.central.length, start, this.size - start, comment));
  }

  private async endEntry(): Promise<void> {
    const { open, compressor } = this;
    if (!open) return;
    // An empty file must have no data, not even an empty block (APPNOTE, 4.3.8).
    if (open.record.size === 0 && !open.encrypter) open.record.method = methods.stored;
    else if (open.isDeflated) await compressor.cut('last').then(() => compressor.drain());
    const ending = open.encrypter?.finish();
    open.encrypter = undefined;
    if (ending) await this.addData(ending);
    await this.release(open);
    this.open = undefined;
    await this.addToDirectory(open.record);
  }

  private async addData(bytes: Uint8Array): Promise<void> {
    const open = this.open as OpenEntry;
    const { record, encrypter } = open;
    record.compressedSize += bytes.length;
    if (open.held && record.compressedSize > maxHeldSize) {
      record.flags |= flags.descriptor;
      await this.release(open);
    }
    const own = encrypter || open.held ? Buffer.from(bytes) : bytes;
    encrypter?.encrypt(own);
    if (open.held) open.held.push(own);
    else await this.put(own);
  }

  private async release(open: OpenEntry): Promise<void> {
    const { record, expectedSize, held } = open;
    // The header's zip64 field tells a reader that the descriptor has sizes of 8 bytes (APPNOTE, 4.3.9.2).
    const size = record.flags & flags.descriptor ? Math.max(record.size, expectedSize) : record.size;
    const parts = held ? [encodeLocalHeader({ ...record, size }), ...held] : [];
    open.held = undefined;
    for (const part of parts) await this.put(part);
  }

  private async addToDirectory(record: ZipRecord): Promise<void> {
    if (record.flags & flags.descriptor) await this.put(encodeDescriptor(record));
    checkEntryCount(this.central.push(encodeCentralHeader(record)));
  }

  private async put(bytes: Uint8Array): Promise<void> {
    this.options.signal?.throwIfAborted();
    await this.output(bytes);
    this.size += bytes.length;
  }
}

async function localHeaderOf(
  { blocks, bytes }: ZipArchive,
  entry: ZipEntry,
): Promise<{ local: ZipRecord; start: number }> {
  const { offset, compressedSize, limit, path } = entry;
  const isInside = offset >= 0 && offset + sizes.local <= bytes.size;
  const size = isInside ? localHeaderSize(await blocks.readAll(offset, offset + sizes.local)) : undefined;
  if (size && offset + size + compressedSize <= Math.min(limit, bytes.size))
    return { local: parseLocalHeader(await blocks.readAll(offset, offset + size)), start: offset + size };
  const cause = size
    ? 'it overlaps another part of the zip, or is cut'
    : 'there is no header where the directory says';
  const fault = unreadable(size ? 'overlap' : 'bad-header', entryLabel(path), Math.max(0, offset), cause);
  throw new DamageError(placeFault({ ...fault, entry: path }, null, 0));
}
