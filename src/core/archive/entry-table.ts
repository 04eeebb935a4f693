/** Caches the entries of a large compressed archive such as a tar, since finding them takes a whole pass. */
import type { ReaderOptions } from '../../base/options';
import { readEntry, writeEntry } from '../../platform/cache/cache-folder';
import type { StoredSource } from '../../platform/files/file-source';
import { deflate, inflate } from '../../platform/zlib';
import type { Report } from '../decode/report';
import { isCached, minContentSize } from '../seek/index-cache';
import type { EntryScanner, StoredEntry } from './entry-scanner';

/** A table of any other version is rebuilt. */
const formatVersion = 3;

function keyOf(file: StoredSource, { nameEncoding = '' }: ReaderOptions): string {
  return [formatVersion, file.version, nameEncoding].join(' ');
}

export async function loadEntryTable(
  file: StoredSource | undefined,
  options: ReaderOptions,
): Promise<StoredEntry[] | undefined> {
  if (!isCached(file, options)) return undefined;
  try {
    const bytes = await readEntry(file, 'entries');
    const [key, entries] = JSON.parse(String(bytes && (await inflate(bytes)))) as [string, StoredEntry[]];
    return key === keyOf(file, options) ? entries : undefined;
  } catch {
    return undefined;
  }
}

/** Never fails. The table of a damaged archive is not saved, so that its problems are met again. */
export async function saveEntryTable(
  file: StoredSource | undefined,
  options: ReaderOptions,
  { entries, problems }: EntryScanner,
  { size, errorCount }: Report,
): Promise<void> {
  if (!isCached(file, options) || size < minContentSize || problems.length + errorCount > 0) return;
  try {
    await file.checkUnchanged();
    const bytes = await deflate(JSON.stringify([keyOf(file, options), entries]), { level: 1 });
    await writeEntry(file, [bytes], 'entries');
  } catch {
    // Without a table, the archive is simply listed again next time.
  }
}
