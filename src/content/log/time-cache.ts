/** Keeps the time index of a large log in the user's cache, beside its seek index. Nothing here fails. */
import { type Fingerprint, matches, takeFingerprint } from '../../core/seek/fingerprint';
import { minContentSize } from '../../core/seek/index-cache';
import { readEntry, writeEntry } from '../../platform/cache/cache-folder';
import type { StoredSource } from '../../platform/files/file-source';
import { deflate, inflate } from '../../platform/zlib';
import { emptyTimeIndex, offsetOf, type TimeIndex } from './time-index';

/** An entry of any other version is rebuilt. Raise it when the layout changes, or the time that some line is given. */
const formatVersion = 2;

/** An entry is rewritten only when the index covers this much more content. */
const minGain = 4 * 1024 * 1024;
const maxProblems = 100;

interface Entry {
  key: string;
  fingerprint: Fingerprint;
  index: TimeIndex;
}

export class TimeCache {
  private readonly key: string;
  private saved: { fingerprint: Fingerprint; offset: number } | undefined;

  /** @param reading All that decides the time of a line, besides the file's bytes and the local zone. */
  constructor(
    private readonly file: StoredSource,
    reading: unknown,
  ) {
    this.key = JSON.stringify([formatVersion, reading, zoneOffsets()]);
  }

  async load(signal?: AbortSignal): Promise<TimeIndex> {
    try {
      const bytes = await readEntry(this.file, 'times');
      const { key, fingerprint, index } = JSON.parse(String(bytes && (await inflate(bytes)))) as Entry;
      if (key !== this.key || !(await matches(this.file, fingerprint, signal))) return emptyTimeIndex();
      this.saved = { fingerprint, offset: offsetOf(index.next) };
      // The maps were stored as lists. A reviver would restore them too, but makes parsing several times as slow.
      for (const histogram of [index.summary.volume, index.summary.errors])
        histogram.counts = new Map(histogram.counts);
      return index;
    } catch {
      return emptyTimeIndex();
    }
  }

  async save(index: TimeIndex): Promise<void> {
    const { file, key, saved } = this;
    const offset = offsetOf(index.next);
    const hasGained = offset >= (saved ? saved.offset + minGain : minContentSize);
    if (!hasGained || !index.summary.span || index.problems.length > maxProblems) return;
    try {
      // The index is copied now, since it may grow while the file is read for its fingerprint.
      const copy = structuredClone(index);
      const fingerprint = await takeFingerprint(file, file.size, saved?.fingerprint);
      if (!(await file.isUnchangedOrLonger())) return;
      this.saved = { fingerprint, offset };
      const json = JSON.stringify({ key, fingerprint, index: copy } satisfies Entry, fromMaps);
      await writeEntry(file, [await deflate(json, { level: 1 })], 'times');
    } catch {
      // Without an entry, the log is simply read again next time.
    }
  }
}

/** Tells local zones apart by their offsets on some days. Asking `Intl` for the name takes longer than a short read. */
function zoneOffsets(): number[] {
  const year = new Date().getUTCFullYear();
  return Array.from({ length: 156 }, (_, week) =>
    new Date(Date.UTC(year - 2, 0, 7 * week)).getTimezoneOffset(),
  );
}

function fromMaps(_: string, value: unknown): unknown {
  return value instanceof Map ? [...value] : value;
}
