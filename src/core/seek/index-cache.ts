import type { Format } from '../../base/format';
import type { ReaderOptions } from '../../base/options';
import { readEntry, writeEntry } from '../../platform/cache/cache-folder';
import type { StoredSource } from '../../platform/files/file-source';
import { type Fingerprint, matches, takeFingerprint } from './fingerprint';
import { decodeEntry, encodeEntry, type Entry } from './index-file';
import { SeekIndex } from './seek-index';

/** Less content than this decodes faster than its index is saved. Deflate shrinks 1,032 times at most, and other formats seldom more. */
export const minContentSize = 16 * 1024 * 1024;
const minFileSize = minContentSize / 1032;

/** A cache entry is rewritten only when the index covers this much more content. */
const minGain = 1024 * 1024;

/** During a pass, saves are this far apart, and never take more than a tenth of the time. */
const saveMilliseconds = 5000;

/** Limits an index that a pass fills only for the cache to about 50 MB. */
const maxSideMembers = 1024 * 1024;

/** A file that is read with a dictionary or as raw deflate is not cached, as options decide its content. */
export function isCached<File extends StoredSource>(
  file: File | undefined,
  { cache, raw, dictionary }: ReaderOptions,
): file is File {
  return file !== undefined && file.size >= minFileSize && cache !== false && !raw && !dictionary;
}

/** One file's entry in the cache. Nothing here fails: without an entry, the file is just read again. */
export class IndexCache {
  private saved: { fingerprint: Fingerprint; contentOffset: number; errorCount: number } | undefined;
  private saving = Promise.resolve();
  private nextSaveTime = performance.now() + saveMilliseconds;

  private constructor(
    private readonly file: StoredSource,
    private readonly format: Format,
    private readonly options: ReaderOptions,
  ) {}

  /** Only a run of members is cached. An archive's entries have a directory or a table of their own. */
  static of(
    file: StoredSource | undefined,
    { format, hasMembers, options }: { format: Format; hasMembers: boolean; options: ReaderOptions },
  ): IndexCache | undefined {
    return hasMembers && isCached(file, options) ? new IndexCache(file, format, options) : undefined;
  }

  async load(signal?: AbortSignal): Promise<SeekIndex | undefined> {
    try {
      const bytes = await readEntry(this.file);
      const entry = bytes && decodeEntry(bytes);
      if (
        entry?.snapshot.report.format !== this.format ||
        !(await matches(this.file, entry.fingerprint, signal))
      )
        return undefined;
      const index = SeekIndex.restore(entry.snapshot, this.file.size);
      this.remember(entry);
      return index;
    } catch {
      return undefined;
    }
  }

  /** Takes over the state of the cache entry from when the same file was shorter. */
  continueFrom(earlier: IndexCache): void {
    this.saved = earlier.saved;
    this.saving = earlier.saving;
    if (Number.isFinite(earlier.nextSaveTime)) this.nextSaveTime = earlier.nextSaveTime;
  }

  /** Makes an empty index, which a pass that has other work fills for the cache. */
  sideIndex(): SeekIndex {
    return new SeekIndex(this.format, this.file.size, { maxMembers: maxSideMembers });
  }

  /** Saves now and then, so that a pass that is killed is not lost. */
  saveSometimes(index: SeekIndex): void {
    const start = performance.now();
    if (start < this.nextSaveTime) return;
    this.nextSaveTime = Infinity;
    void this.save(index).then(() => {
      this.nextSaveTime = performance.now() + Math.max(saveMilliseconds, 10 * (performance.now() - start));
    });
  }

  save(index: SeekIndex): Promise<void> {
    return (this.saving = this.saving.then(() => this.write(index)).catch(() => undefined));
  }

  private async write(index: SeekIndex): Promise<void> {
    const { file } = this;
    const snapshot = this.isWorthSaving(index) ? index.snapshot() : undefined;
    if (!snapshot) return;
    const size = Math.min(snapshot.tail.packed.compressedOffset + 2, file.size);
    const fingerprint = await takeFingerprint(file, size, this.saved?.fingerprint);
    // If the file was rewritten meanwhile, the fingerprint may describe other bytes than the index does.
    if (!(await file.isUnchangedOrLonger())) return;
    this.remember({ fingerprint, snapshot });
    await writeEntry(file, encodeEntry({ fingerprint, snapshot }));
  }

  private remember({ fingerprint, snapshot: { report } }: Entry): void {
    this.saved = { fingerprint, contentOffset: report.size, errorCount: report.errorCount };
  }

  private isWorthSaving({ tail }: SeekIndex): boolean {
    const { saved } = this;
    const { contentOffset } = tail.point;
    if (this.options.cache === false || contentOffset < minContentSize) return false;
    if (!saved || contentOffset >= saved.contentOffset + minGain) return true;
    // New errors are saved, since a disk can corrupt a file without changing its times. So is a new version
    // of the file, which spares the next load a full read.
    const isAsLong = contentOffset >= saved.contentOffset;
    return (
      tail.counts.errorCount > saved.errorCount ||
      (isAsLong && saved.fingerprint.version !== this.file.version)
    );
  }
}
