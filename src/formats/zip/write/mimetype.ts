/**
 * EPUB and OpenDocument files are known by the text at offset 38, which is the content of their `mimetype` entry. So
 * that entry must come first, stored, and with no extra field.
 */
import { suffixList } from '../../../core/names/file-names';
import { methods, nothing, type ZipRecord } from '../records/record';

export const mimetype = 'mimetype';

/** Zips whose first entry must be `mimetype`: EPUB, OpenDocument, OpenRaster and Krita. */
export const documentSuffixes = suffixList('epub odt ods odp odg odf odb odm ott ots otp otg ora kra');

export function isMimetype({ name }: ZipRecord): boolean {
  return name.toString('latin1') === mimetype;
}

export function asMimetype(record: ZipRecord): ZipRecord {
  return { ...record, method: methods.stored, extra: nothing };
}
