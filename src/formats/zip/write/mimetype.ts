/**
 * EPUB and OpenDocument files are known by the text at offset 38, which is the content of their `mimetype` entry. So
 * that entry must come first, stored, and with no extra field.
 */
import { methods, nothing, type ZipRecord } from '../records/record';

export const mimetype = 'mimetype';

export function isMimetype({ name }: ZipRecord): boolean {
  return name.toString('latin1') === mimetype;
}

export function asMimetype(record: ZipRecord): ZipRecord {
  return { ...record, method: methods.stored, extra: nothing };
}
