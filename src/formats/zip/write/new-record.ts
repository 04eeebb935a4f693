/** Builds the records of new entries. */
import { excerpt } from '../../../base/display';
import { partsOf } from '../../../base/entry';
import { checkChoice, checkInteger, misuse } from '../../../base/errors';
import type { CompressionOptions } from '../../../base/options';
import { checkDeflateOptions } from '../../../codecs/deflate/deflate-piece';
import { dosFolder, fileTypes, unix } from '../records/entry';
import { extraIds, flags, methods, withoutExtras, type ZipRecord } from '../records/record';
import { checkTextSize, textFields } from '../records/text-fields';
import { encodeTime } from '../records/times';

export interface EntryOptions extends Pick<CompressionOptions, 'level' | 'strategy'> {
  /** By default `deflate`, or `stored` at level 0. */
  method?: 'stored' | 'deflate';
  /** Seconds since 1970. By default now; null stores no time. */
  mtime?: number | null;
  /** Unix permissions. By default 0o644, and 0o755 for a folder. */
  mode?: number;
  comment?: string;
}

const version = 20;

/** The stored form of a path that a user gives, in which a backslash is a separator. */
export function newPath(given: string): string {
  return checkedPath(given, given.replaceAll('\\', '/'));
}

/** The path as it will be stored, which may have neither a leading slash nor a drive (APPNOTE, 4.4.17). */
export function checkedPath(given: string, withSlashes = given): string {
  const parts = partsOf(withSlashes);
  if (parts.length === 0 || parts.includes('..') || /^[a-z]:$/i.test(parts[0]) || given.includes('\0'))
    throw misuse(
      `"${excerpt(given, 200)}" cannot be the path of an entry: it must lead to a place inside the zip`,
    );
  // The length is checked with the slash that a folder's path gets.
  const path = parts.join('/');
  checkTextSize('path of an entry', Buffer.byteLength(path) + 1);
  return path;
}

export function newRecord(
  path: string,
  type: 'file' | 'directory' | 'symlink',
  options: EntryOptions,
): ZipRecord {
  const { mtime = Math.floor(Date.now() / 1000), mode = type === 'file' ? 0o644 : 0o755 } = options;
  checkDeflateOptions(options);
  checkChoice('method', options.method, ['stored', 'deflate']);
  checkInteger('time', mtime ?? undefined, 0, 0xffffffff);
  checkInteger('mode', mode, 0, 0o177777);
  const method =
    type === 'file' ? (options.method ?? (options.level === 0 ? 'stored' : 'deflate')) : 'stored';
  const text = textFields(path, type === 'directory', options.comment ?? '');
  const { dosTime, extra } = encodeTime(mtime);
  // The fields are named one by one, since V8 takes microseconds to add a field to an object that starts with a spread.
  return {
    name: text.name,
    comment: text.comment,
    flags: text.flags,
    dosTime,
    extra,
    madeBy: (unix << 8) | version,
    needed: version,
    method: methods[method],
    crc: 0,
    compressedSize: 0,
    size: 0,
    internalAttributes: 0,
    externalAttributes:
      (fileTypes[type] | (mode & 0o7777)) * 0x10000 + (type === 'directory' ? dosFolder : 0),
    offset: 0,
  };
}

/** The record for new content that keeps an old entry's name, comment and perhaps permissions. */
export function inheriting(fresh: ZipRecord, old: ZipRecord, keepsMode: boolean): ZipRecord {
  const { madeBy, externalAttributes } = keepsMode ? old : fresh;
  const text = withoutExtras(old.extra, [extraIds.ntfs, extraIds.unixTime, extraIds.oldUnix, extraIds.aes]);
  return {
    ...fresh,
    madeBy,
    externalAttributes,
    name: old.name,
    comment: old.comment,
    flags: old.flags & flags.utf8,
    extra: Buffer.concat([fresh.extra, text]),
  };
}
