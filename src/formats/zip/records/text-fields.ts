/** Writes an entry's name and comment into its record. */
import { misuse } from '../../../base/errors';
import { bytesOfName, hasRawBytes } from '../../../platform/files/raw-names';
import type { ZipEntry } from './entry';
import { extraIds, flags, nothing, withoutExtras, type ZipRecord } from './record';

export function encodeText(what: string, text: string): Buffer {
  const bytes = Buffer.from(text);
  checkTextSize(what, bytes.length);
  return bytes;
}

export function checkTextSize(what: string, size: number): void {
  if (size > 0xffff) throw misuse(`The ${what} is longer than zip's limit of 65,535 bytes`);
}

export function textFields(
  path: string,
  isFolder: boolean,
  text: string,
): Pick<ZipRecord, 'name' | 'comment' | 'flags'> {
  return {
    name: bytesOfName(isFolder ? `${path}/` : path),
    comment: text ? encodeText('comment', text) : nothing,
    // A name that is not UTF-8 is stored as its bytes, as Info-ZIP does, so that unzip gives the same name back.
    flags: /[^\0-~]/.test(path + text) && !hasRawBytes(path) ? flags.utf8 : 0,
  };
}

/** Rewrites both the name and the comment, since one flag says that both are UTF-8. */
export function withText(
  record: ZipRecord,
  { path, type, comment }: Pick<ZipEntry, 'path' | 'type' | 'comment'>,
): ZipRecord {
  const text = textFields(path, type === 'directory', comment ?? '');
  return { ...record, ...text, flags: record.flags | text.flags, extra: withoutText(record.extra) };
}

export function withoutText(extra: Buffer): Buffer {
  return withoutExtras(extra, [extraIds.unicodePath, extraIds.unicodeComment]);
}
