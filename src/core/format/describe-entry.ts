import { counted, hex, permissions, utcTime } from '../../base/display';
import type { EntryFacts } from '../../base/entry';
import { type Field, shorten, toFields } from './fields';

const typeNames = {
  file: null,
  directory: 'folder',
  symlink: 'symbolic link',
  hardlink: 'hard link',
  other: 'device or pipe',
};

/** What an archive states about an entry, worded for people. */
export function describeEntry(entry: EntryFacts & { crc?: number | null }): Field[] {
  const { path, type, size, compressedSize, mtime, mode, comment, linkTarget, crc } = entry;
  const hasContent = type !== 'directory';
  return toFields([
    ['Path', shorten(path)],
    ['Type', typeNames[type]],
    ['Link to', linkTarget && shorten(linkTarget)],
    ['Comment', comment && shorten(comment)],
    ['Time', mtime === null ? 'not set' : `${utcTime(mtime)} UTC`],
    ['Permissions', mode === null ? null : `${permissions(mode)} (${mode.toString(8)})`],
    ['Size', hasContent && linkTarget === null ? counted(size, 'byte') : null],
    ['Compressed', hasContent && compressedSize !== null ? counted(compressedSize, 'byte') : null],
    ['Method', hasContent ? entry.method : null],
    ['Encryption', entry.encryption],
    ['CRC-32', hasContent && typeof crc === 'number' ? hex(crc) : null],
  ]);
}
