/**
 * Works out how to make a sound tar of what was recovered of one. Content is missing at its end and perhaps at gaps, so
 * an entry's stated size may lead past its data. Such an entry is kept as far as it goes, under a header that says
 * so, and the next header is searched for. Nothing is filled in.
 */
import { countPassing } from '../../base/bisect';
import { type ByteSource, isZeros, readBytes } from '../../base/bytes/byte-source';
import type { Splicing } from '../../base/bytes/splicer';
import { tidyPath } from '../../base/entry';
import type { ReaderOptions, TaskOptions } from '../../base/options';
import type { StoredEntry } from '../../core/archive/entry-scanner';
import { maxListedProblems } from '../../core/decode/report';
import type { DamagedEntry, TarRepair } from '../../core/write/recovery';
import { findHeader, isHeaderAt, readEntry, withSize } from './damaged-headers';
import { blockSize, padded } from './header';

const endMarker = Buffer.alloc(2 * blockSize);

export class TarMender {
  private readonly repair: TarRepair = {
    entryCount: 0,
    damagedEntries: [],
    skippedSize: 0,
    endsEarly: false,
  };
  private readonly paths = new Set<string>();
  private isChanged = false;

  /** @param gaps The offsets in `tar`, in order, at which content may be missing. */
  constructor(
    private readonly tar: ByteSource,
    private readonly gaps: readonly number[],
    private readonly output: Splicing,
    private readonly options: TaskOptions & ReaderOptions,
  ) {}

  /** Writes the mended tar. Resolves to undefined if the tar needs no mending, or has no entry to keep. */
  async run(): Promise<TarRepair | undefined> {
    const { tar, repair, options } = this;
    for (let offset: number | undefined = 0; offset !== undefined;) {
      options.signal?.throwIfAborted();
      options.onProgress?.({ done: offset, total: tar.size });
      const found: Awaited<ReturnType<typeof readEntry>> = (await isHeaderAt(tar, offset))
        ? await readEntry(tar, offset, options.nameEncoding)
        : 'broken';
      if (found === 'broken') offset = await this.skip(offset);
      else if (typeof found === 'number') this.output.copy(offset, (offset = found));
      else offset = await this.take(offset, found);
    }
    this.output.insert(endMarker);
    const isNeeded = this.isChanged || repair.damagedEntries.length > 0;
    return isNeeded && repair.entryCount + repair.damagedEntries.length > 0 ? repair : undefined;
  }

  /** Passes over bytes that belong to no entry. Returns where the next header is. */
  private async skip(offset: number): Promise<number | undefined> {
    const { tar, repair } = this;
    const next = await findHeader(tar, offset + 1, tar.size, this.options.signal);
    const length = (next ?? tar.size) - offset;
    const isBlank = isZeros(await readBytes(tar, offset, Math.min(length, endMarker.length)));
    const isEnd = isBlank && length >= endMarker.length;
    // What follows the end marker is no damage, and neither is a second tar there.
    if (isEnd && !this.isChanged && (next === undefined || length % blockSize === 0)) return next;
    // Some writers leave out the end marker.
    if (isBlank && next === undefined && this.gaps.length === 0 && length % blockSize === 0) return next;
    this.isChanged = true;
    if (!isBlank) repair.skippedSize += length;
    repair.endsEarly = next === undefined && !(await this.endsInMarker(offset));
    return next;
  }

  /** Writes as much of an entry as can be kept. Returns the offset at which to continue. */
  private async take(start: number, entry: StoredEntry): Promise<number> {
    const { dataOffset, dataSize } = entry;
    const end = dataOffset + padded(dataSize);
    const gap = this.nextGap(dataOffset);
    const hasGap = gap !== undefined && gap < end;
    const dataEnd = hasGap ? await this.endWithGap(gap, end) : await this.endWithoutGap(dataOffset, end);
    const keptSize = Math.min(dataSize, dataEnd - dataOffset);
    if (dataEnd < end) this.isChanged = true;

    // `tar` fails on a hard link to a lost file, and the map of a sparse file cannot be shortened in its place.
    const isOrphan =
      entry.type === 'hardlink' && this.isChanged && !this.paths.has(tidyPath(entry.linkTarget ?? ''));
    if (isOrphan || (keptSize < dataSize && (entry.runs || entry.type !== 'file'))) {
      this.note(entry, 'left-out', 0);
      return dataEnd;
    }
    if (keptSize < dataSize) {
      this.output.insert(withSize(await readBytes(this.tar, start, dataOffset - start), keptSize));
      this.output.copy(dataOffset, dataEnd);
      this.note(entry, 'cut', keptSize);
    } else {
      this.output.copy(start, dataEnd);
      const isDoubtful = hasGap
        ? gap < dataOffset + dataSize
        : dataSize > 0 && !(await this.isBoundary(dataEnd));
      if (isDoubtful && this.gaps.length > 0) this.note(entry, 'doubtful', entry.size);
    }
    const written = keptSize < dataSize ? keptSize : dataEnd - dataOffset;
    if (padded(written) > written) this.output.insert(Buffer.alloc(padded(written) - written));
    this.paths.add(entry.path);
    this.repair.entryCount++;
    return dataEnd;
  }

  /** Data ends at a gap, unless the gap was only junk between members and the next header is in place. */
  private async endWithGap(gap: number, end: number): Promise<number> {
    const { tar, options } = this;
    const fits = end < tar.size && (await this.isBoundary(end));
    return fits && (await findHeader(tar, gap, end, options.signal)) === undefined ? end : gap;
  }

  /** Corrupt data can decode to too few bytes with no gap to show for it. The next header then comes early. */
  private async endWithoutGap(start: number, end: number): Promise<number> {
    const { tar, options } = this;
    const limit = Math.min(end, tar.size);
    if (this.gaps.length === 0 || (end <= tar.size && (await this.isBoundary(end)))) return limit;
    const next = await findHeader(tar, start, limit, options.signal);
    // A header that is aligned with the entry's blocks more likely belongs to a tar inside the entry.
    return next !== undefined && (next - start) % blockSize !== 0 ? next : limit;
  }

  /** Whether an entry can end here: a header follows, or the end marker, or a gap too soon to tell. */
  private async isBoundary(offset: number): Promise<boolean> {
    const { tar } = this;
    const gap = this.nextGap(offset) ?? tar.size;
    return (
      gap < offset + blockSize ||
      (await isHeaderAt(tar, offset)) ||
      isZeros(await readBytes(tar, offset, blockSize))
    );
  }

  private nextGap(from: number): number | undefined {
    return this.gaps.at(countPassing(this.gaps.length, (at) => this.gaps[at] < from));
  }

  private async endsInMarker(from: number): Promise<boolean> {
    const start = this.tar.size - endMarker.length;
    return start >= from && isZeros(await readBytes(this.tar, start, endMarker.length));
  }

  private note({ path, size }: StoredEntry, kind: DamagedEntry['kind'], keptSize: number): void {
    const { damagedEntries } = this.repair;
    if (damagedEntries.length < maxListedProblems) damagedEntries.push({ kind, path, size, keptSize });
  }
}
