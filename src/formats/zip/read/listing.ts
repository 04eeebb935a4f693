/** Turns a zip's central headers into entries, with the offsets and sizes that they state. */
import { checkEntryCount } from '../../../base/entry';
import { isFromUnix, isMarkedAsFolder, toEntry, type ZipEntry } from '../records/entry';
import { ZipTexts } from '../records/names';
import { centralHeaderSize, parseCentralHeader, type ZipRecord } from '../records/record';

export interface Listing {
  entries: ZipEntry[];
  /** Entries that are marked as folders but state that they have data, and so count as files. */
  foldersWithSize: ZipEntry[];
  /** Entries from Unix whose backslashes count as separators only while no name in the zip has a slash. */
  withBackslashes: Set<ZipEntry>;
  /** How many bytes the headers take. */
  size: number;
  comment: string | null;
  encoding: string | undefined;
}

/** @param chosen The code page that the user named. */
export function listEntries(bytes: Buffer, zipComment: Buffer, chosen: string | undefined): Listing {
  const listing: Listing = {
    entries: [],
    foldersWithSize: [],
    withBackslashes: new Set(),
    size: 0,
    comment: null,
    encoding: undefined,
  };
  const { entries } = listing;
  const texts = new ZipTexts(chosen);
  const undecided: { index: number; at: number; name: string }[] = [];
  const put = (index: number, record: ZipRecord, at: number, name: string): void => {
    const entry = (entries[index] = toEntry(record, name, at));
    if (entry.type === 'file' && isMarkedAsFolder(record, name)) listing.foldersWithSize.push(entry);
  };

  const comments: [index: number, text: string][] = [];
  let hasSlash = false as boolean;
  for (let size, count = 0; (size = centralHeaderSize(bytes, listing.size)); listing.size += size) {
    const [index, at] = [count, listing.size];
    checkEntryCount((entries.length = ++count));
    const record = parseCentralHeader(bytes, at);
    // Backslashes are looked for in the text, since that byte also ends characters in Shift-JIS, GBK and Big5.
    texts.add(record, 'name', (name) => {
      hasSlash ||= name.includes('/');
      if (name.includes('\\')) undecided.push({ index, at, name });
      else put(index, record, at, name);
    });
    if (record.comment.length > 0) texts.add(record, 'comment', (text) => comments.push([index, text]));
  }
  texts.addZipComment(zipComment, (text) => (listing.comment = text || null));
  listing.encoding = texts.finish();

  for (const { index, at, name } of undecided) {
    const record = parseCentralHeader(bytes, at);
    // Old .NET and PowerShell write backslashes between folders, and on Windows no name can hold one. On Unix
    // a name can, as those of systemd's units do, so there they stay unless the zip has no other separator.
    put(index, record, at, hasSlash && isFromUnix(record) ? name : name.replaceAll('\\', '/'));
    if (!hasSlash && isFromUnix(record)) listing.withBackslashes.add(entries[index]);
  }
  for (const [index, text] of comments) entries[index].comment = text;
  return listing;
}
