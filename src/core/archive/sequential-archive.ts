import {
  type ByteSource,
  bytesSource,
  readableSize,
  readBytes,
  readInto,
} from '../../base/bytes/byte-source';
import type { Feed } from '../../base/bytes/feed';
import { blockwiseFeed } from '../../base/bytes/held-feeds';
import { RecentBytes } from '../../base/bytes/recent-bytes';
import { excerpt } from '../../base/display';
import type { Format } from '../../base/format';
import type { TaskOptions } from '../../base/options';
import type { Problem } from '../../base/problem';
import { entryLabel, toProblem, unreadable } from '../decode/faults';
import { missingPartFault } from '../decode/missing-part';
import { contentSource } from '../read/content-source';
import { maxSmallSize } from '../read/decode-small';
import { plainDecoding } from '../read/decoding';
import { MemberFile } from '../read/member-file';
import type { Scan } from '../read/scan';
import type { Archive } from './archive';
import { cutEntry, type EntryScanner, type StoredEntry } from './entry-scanner';
import { loadEntryTable, saveEntryTable } from './entry-table';
import { HardLinks } from './hard-links';
import { entrySource } from './sparse';

/** The headers of small entries share a read of this size, and little of it is wasted on a large entry. */
const headerReadSize = 64 * 1024;
/** The scan runs ahead of a reader of small entries by a slice, or as far as the listing holds entries back. */
const recentSize = 8 * 1024 * 1024;

/**
 * An archive without a directory, such as a tar, plain or compressed. If seeking is cheap, only its headers
 * are read. Otherwise they are picked from the content of the scan that builds the seek index.
 */
export class SequentialArchive implements Archive<StoredEntry> {
  readonly isSequential = true;
  readonly comment = null;
  readonly entries: StoredEntry[];
  readonly problems: Problem[];

  private readonly links: HardLinks;
  private readonly isPlain: boolean;
  private readonly bytes: ByteSource;
  /** The lowest offset known to be past the end. Reading an entry may find it before the listing does. */
  private knownEnd = Infinity;
  private watchedScan: Scan | undefined;
  /** Once small entries are asked for, they are taken from what the scan has just decoded. */
  private recent: RecentBytes | undefined;
  private blocks: Feed | undefined;
  private reading: Promise<void> | undefined;

  private constructor(
    readonly format: Format,
    private readonly scanner: EntryScanner,
    private readonly file: MemberFile,
    private readonly table: StoredEntry[] | undefined,
  ) {
    this.entries = table ?? this.scanner.entries;
    this.links = new HardLinks(this.entries);
    this.problems = this.scanner.problems;
    this.isPlain = !file.stream.hasMembers;
    const source = this.isPlain ? file.source : contentSource(file);
    const read: ByteSource['read'] = async (target, offset) => {
      const count = await source.read(target, offset);
      if (count === 0) this.knownEnd = Math.min(this.knownEnd, offset);
      return count;
    };
    this.bytes = { size: source.size, read };
  }

  static async open(format: Format, scanner: EntryScanner, file: MemberFile): Promise<SequentialArchive> {
    if (!file.stream.hasMembers) return new SequentialArchive(format, scanner, file, undefined);
    const table = await loadEntryTable(file.stored, file.stream.options);
    const archive = new SequentialArchive(format, scanner, file, table);
    await file.scan.load();
    if (!table && !file.scan.started && file.scan.report.size === 0) {
      archive.watchedScan = file.scan;
      file.scan.watch((bytes) => {
        archive.recent?.add(bytes);
        scanner.take(bytes);
      });
    }
    return archive;
  }

  get done(): boolean {
    return this.table !== undefined || this.scanner.done;
  }

  async until(condition: () => boolean, options: TaskOptions = {}): Promise<void> {
    if (this.watchedScan) {
      await this.watchedScan.until(condition, options);
      if (this.watchedScan.done) await this.end();
      return;
    }
    while (!this.done && !condition()) {
      options.signal?.throwIfAborted();
      await (this.reading ??= this.readNextHeaders().finally(() => (this.reading = undefined)));
      const size = this.isPlain ? this.bytes.size : undefined;
      options.onProgress?.({ done: Math.min(this.scanner.wanted, size ?? Infinity), total: size });
    }
  }

  content(entry: StoredEntry): MemberFile {
    const decoding = plainDecoding(this.format, () => this.problemsOf(entry));
    return MemberFile.of(decoding, this.source(entry), this.file.stream.options);
  }

  async smallContent({ type, size, runs, dataOffset }: StoredEntry): Promise<Buffer | undefined> {
    if (type !== 'file' || runs || size > maxSmallSize) return undefined;
    const scan = this.watchedScan;
    if (scan) this.recent ??= new RecentBytes(scan.report.size, recentSize);
    if (scan && scan.report.size < dataOffset + size)
      await scan.until(() => scan.report.size >= dataOffset + size);
    const content =
      this.recent?.get(dataOffset, size) ??
      (await readBytes((this.blocks ??= blockwiseFeed(this.bytes)), dataOffset, size));
    return content.length === size ? content : undefined;
  }

  source(entry: StoredEntry): ByteSource {
    const held = this.holderOf(entry);
    if (held?.type === 'file') return entrySource(this.bytes, held);
    return bytesSource(Buffer.from(held?.linkTarget ?? ''));
  }

  private holderOf(entry: StoredEntry): StoredEntry | undefined {
    return entry.type === 'hardlink' ? this.links.holderOf(entry) : entry;
  }

  private async readNextHeaders(): Promise<void> {
    const { wanted } = this.scanner;
    const buffer = Buffer.allocUnsafeSlow(headerReadSize);
    const count = await readInto(this.bytes, wanted, buffer);
    this.scanner.take(buffer.subarray(0, count), wanted);
    if (count === headerReadSize) return;
    if (!this.isPlain) await this.file.scan.finish();
    await this.end();
  }

  private async end(): Promise<void> {
    const { file, scanner } = this;
    if (scanner.done) return;
    const size = this.isPlain ? await readableSize(file.source, file.source.size) : file.scan.report.size;
    this.knownEnd = size;
    scanner.end(size);
    const gap = this.isPlain ? file.source.fileParts?.gaps.at(0) : undefined;
    if (gap) this.problems.unshift(toProblem(missingPartFault(size, gap.cause), null, size));
    if (!this.isPlain) await saveEntryTable(file.stored, file.stream.options, scanner, file.scan.report);
  }

  /** Entries have no checksums, so their problems are those found so far in the members that hold them. */
  private problemsOf(entry: StoredEntry): Problem[] {
    const held = this.holderOf(entry);
    if (!held) {
      const cause = `it is a link to ${excerpt(entry.linkTarget ?? '', 200)}, which is not in the ${this.format}`;
      const fault = unreadable('bad-header', entryLabel(entry.path), entry.dataOffset, cause);
      return [toProblem({ ...fault, entry: entry.path }, null, 0)];
    }
    const { scan } = this.file;
    const end = held.dataOffset + held.dataSize;
    const inLayer = scan.report.problems.filter(({ severity, kind, member, contentOffset }) => {
      if (severity !== 'error' || member === null || contentOffset <= held.dataOffset) return false;
      // A cut does not affect the content before it, but any other error casts doubt on its whole member.
      const reach =
        kind === 'truncated' || kind === 'missing-trailer'
          ? contentOffset
          : scan.startOf(member)?.contentOffset;
      return (reach ?? 0) < end;
    });
    if (this.knownEnd >= end) return inLayer;
    const cut = cutEntry(this.format, held, this.knownEnd);
    const gap = this.isPlain ? this.file.source.fileParts?.gaps.at(0) : undefined;
    const message = gap ? `${cut.message}: ${gap.cause}` : cut.message;
    return [...inLayer, toProblem({ ...cut, message }, null, this.knownEnd)];
  }
}
