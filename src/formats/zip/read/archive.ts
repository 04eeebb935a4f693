import { type ByteSource, readBytes, sliceSource } from '../../../base/bytes/byte-source';
import { HeldBlock } from '../../../base/bytes/held-block';
import type { ReaderOptions } from '../../../base/options';
import type { Problem } from '../../../base/problem';
import type { Archive } from '../../../core/archive/archive';
import { contentSource } from '../../../core/read/content-source';
import { MemberFile } from '../../../core/read/member-file';
import type { ZipEntry } from '../records/entry';
import { localHeaderSize, sizes } from '../records/record';
import { ZipDecoder } from './decoder';
import type { CentralDirectory } from './directory';

export class ZipArchive implements Archive<ZipEntry> {
  readonly format = 'zip';
  readonly done = true;
  readonly entries: ZipEntry[];
  readonly problems: Problem[];
  readonly comment: string | null;
  readonly nameEncoding: string | undefined;
  /** The same bytes, for copying entry after entry. */
  readonly blocks: HeldBlock;

  constructor(
    readonly bytes: ByteSource,
    readonly central: CentralDirectory,
    private readonly options: ReaderOptions,
  ) {
    ({ entries: this.entries, problems: this.problems, comment: this.comment } = central);
    this.nameEncoding = central.nameEncoding;
    this.blocks = new HeldBlock(bytes);
  }

  until(): Promise<void> {
    return Promise.resolve();
  }

  content(only: ZipEntry, options = this.options): MemberFile {
    const { bytes: source, central: directory } = this;
    // A slice, so that the entry neither closes the zip's file nor takes its index.
    const own = sliceSource(source, 0, source.size);
    return MemberFile.of('zip', own, options, (setup) => new ZipDecoder(setup, { source, directory, only }));
  }

  /** A stored entry is a part of the file as it is, so a jump in it decodes nothing. */
  source(entry: ZipEntry, content: MemberFile): ByteSource {
    if (entry.method !== 'stored' || entry.encryption) return contentSource(content, entry.size);
    let start: number | undefined;
    const read: ByteSource['read'] = async (target, offset) => {
      start ??= entry.offset + (localHeaderSize(await readBytes(this.bytes, entry.offset, sizes.local)) ?? 0);
      return start + offset < this.bytes.size ? this.bytes.read(target, start + offset) : 0;
    };
    return sliceSource({ read }, 0, Math.min(entry.compressedSize, this.bytes.size - entry.offset));
  }
}
