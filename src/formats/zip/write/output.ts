/**
 * Lays out a zip from start to end, so that it can go to a pipe. An entry's sizes and CRC go in front of its data
 * wherever that can be done, since Java's `ZipInputStream` refuses a stored entry that has them behind it.
 */
import type { ByteSource } from '../../../base/bytes/byte-source';
import { changedInput, HeldBlock } from '../../../base/bytes/held-block';
import type { Sink } from '../../../base/bytes/sink';
import { checkEntryCount } from '../../../base/entry';
import type { CompressionOptions } from '../../../base/options';
import { updateCrc } from '../../../codecs/checksums/byte-sums';
import { DeflateEncoder } from '../../../codecs/deflate/encoder';
import { Compressor } from '../../../core/write/compressor';
import type { Encrypter } from '../crypto/cipher';
import { encrypted, type Secret } from '../crypto/encrypt';
import type { ZipArchive } from '../read/archive';
import {
  encodeCentralHeader,
  encodeDescriptor,
  encodeEnd,
  encodeLocalHeader,
  encodePaddedLocalHeader,
} from '../records/encode-records';
import type { ZipEntry } from '../records/entry';
import { flags, methods, nothing, type ZipRecord } from '../records/record';
import { withoutText } from '../records/text-fields';
import type { Deflated } from './deflate-ahead';
import { localHeaderOf } from './local-header';
import { asMimetype, isMimetype } from './mimetype';

/** Up to this much of an entry is held in memory until it ends, so that its header can state its size. */
const maxHeldSize = 16 * 1024 * 1024;
/** Content below this size stays below zip's 4 GiB, however badly it compresses. */
const maxNarrowSize = 3 * 1024 ** 3;
const headersPerWrite = 256;

interface OpenEntry {
  record: ZipRecord;
  /** The entry's content. Undefined if that comes from a stream. */
  source: ByteSource | undefined;
  /** Corrects or checks a header that was written before the entry ended. */
  finishHeader?: () => Promise<void> | void;
  isDeflated: boolean;
  encrypter: Encrypter | undefined;
  /** The data that waits for the local header. Undefined once that header has been written. */
  held: Uint8Array[] | undefined;
}

export class ZipOutput {
  size = 0;
  private readonly central: Buffer[] = [];
  private readonly encoder = new DeflateEncoder();
  private readonly compressor: Compressor;
  private open: OpenEntry | undefined;

  constructor(
    private readonly sink: Pick<Sink, 'write' | 'overwrite'>,
    private readonly options: { threads?: number; signal?: AbortSignal },
  ) {
    this.compressor = new Compressor(this.encoder, (bytes) => this.addData(bytes), {}, options);
  }

  async startEntry(
    given: ZipRecord,
    { level, strategy }: CompressionOptions,
    secret?: Secret,
    source?: ByteSource,
  ): Promise<void> {
    await this.endEntry();
    const plain = !secret && this.isLeadingMimetype(given) ? asMimetype(given) : given;
    const { record, encrypter } = secret ? encrypted(plain, secret) : { record: plain, encrypter: undefined };
    const held = encrypter ? [encrypter.header] : [];
    const start = { offset: this.size, crc: 0, size: 0, compressedSize: held.at(0)?.length ?? 0 };
    const isDeflated = plain.method === methods.deflate;
    this.open = { record: { ...record, ...start }, source, isDeflated, encrypter, held };
    this.compressor.compression = { level, strategy };
  }

  async write(bytes: Uint8Array): Promise<void> {
    const { record, isDeflated } = this.open as OpenEntry;
    if (record.method !== methods.aes) record.crc = updateCrc(bytes, record.crc);
    record.size += bytes.length;
    await (isDeflated ? this.compressor.write(bytes) : this.addData(bytes));
  }

  /** Adds an entry whose content has been compressed already. */
  async addDeflated(given: ZipRecord, { size, crc, data }: Deflated): Promise<void> {
    if (this.open) await this.endEntry();
    const record = { ...given, offset: this.size, size, crc, compressedSize: data.length };
    checkEntryCount(this.central.push(encodeCentralHeader(record)));
    await this.put(Buffer.concat([encodeLocalHeader(record), data]));
  }

  /** Copies an entry's data as it is, under a record that may have another name or comment. */
  async copyEntry(zip: ZipArchive, entry: ZipEntry, stated: ZipRecord): Promise<void> {
    await this.endEntry();
    const { local, start } = await localHeaderOf(zip, entry);
    // The descriptor flag is dropped, except under ZipCrypto, whose password check depends on it.
    const kept =
      entry.encryption && stated.method !== methods.aes ? stated.flags : stated.flags & ~flags.descriptor;
    const record = { ...stated, flags: kept, offset: this.size };
    const extra = local.name.equals(record.name) ? local.extra : withoutText(local.extra);
    const isBare = record.method === methods.stored && this.isLeadingMimetype(record);
    await this.put(encodeLocalHeader({ ...record, extra: isBare ? nothing : extra }));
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
    for (let at = 0; at < this.central.length; at += headersPerWrite)
      await this.put(Buffer.concat(this.central.slice(at, at + headersPerWrite)));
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
    if (open.held) await this.release(open, headerOf(open));
    await open.finishHeader?.();
    this.open = undefined;
    await this.addToDirectory(open.record);
  }

  private async addData(bytes: Uint8Array): Promise<void> {
    const open = this.open as OpenEntry;
    const { record, encrypter } = open;
    record.compressedSize += bytes.length;
    if (open.held && record.compressedSize > maxHeldSize)
      await this.release(open, await this.earlyHeader(open));
    const own = encrypter || open.held ? Buffer.from(bytes) : bytes;
    encrypter?.encrypt(own);
    if (open.held) open.held.push(own);
    else await this.put(own);
  }

  /** The local header of an entry that is too large to be held until its end. */
  private async earlyHeader(open: OpenEntry): Promise<Buffer> {
    const { record, source } = open;
    const { overwrite } = this.sink;
    if (overwrite && !(record.flags & flags.descriptor)) {
      const encode = source && source.size < maxNarrowSize ? encodeLocalHeader : encodePaddedLocalHeader;
      open.finishHeader = () => overwrite(record.offset, encode(record));
      return encode(record);
    }
    if (source && record.method === methods.stored && !open.encrypter) {
      const stated = { crc: await this.crcOf(source), size: source.size, compressedSize: source.size };
      open.finishHeader = () => {
        if (record.crc !== stated.crc || record.size !== stated.size) throw changedInput();
      };
      return encodeLocalHeader({ ...record, ...stated });
    }
    record.flags |= flags.descriptor;
    return headerOf(open);
  }

  private async crcOf(source: ByteSource): Promise<number> {
    const blocks = new HeldBlock(source);
    let crc = 0;
    for (let offset = 0; offset < source.size;) {
      this.options.signal?.throwIfAborted();
      const bytes = await blocks.read(offset, source.size);
      crc = updateCrc(bytes, crc);
      offset += bytes.length;
    }
    return crc;
  }

  private async release(open: OpenEntry, header: Buffer): Promise<void> {
    const parts = [header, ...(open.held ?? [])];
    open.held = undefined;
    for (const part of parts) await this.put(part);
  }

  private isLeadingMimetype(record: ZipRecord): boolean {
    return this.central.length === 0 && isMimetype(record);
  }

  private async addToDirectory(record: ZipRecord): Promise<void> {
    if (record.flags & flags.descriptor) await this.put(encodeDescriptor(record));
    checkEntryCount(this.central.push(encodeCentralHeader(record)));
  }

  private async put(bytes: Uint8Array): Promise<void> {
    this.options.signal?.throwIfAborted();
    await this.sink.write(bytes);
    this.size += bytes.length;
  }
}

/** The header's zip64 field tells a reader that the descriptor has sizes of 8 bytes (APPNOTE, 4.3.9.2). */
function headerOf({ record, source }: OpenEntry): Buffer {
  const size = record.flags & flags.descriptor ? Math.max(record.size, source?.size ?? 0) : record.size;
  return encodeLocalHeader({ ...record, size });
}
