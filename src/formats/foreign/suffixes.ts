import { suffixList } from '../../core/names/file-names';

/** Formats that are neither read nor written, each with its suffixes. */
const foreign = {
  lzip: 'lz',
  lzop: 'lzo',
  Snappy: 'sz snappy',
  RAR: 'rar cbr',
  cabinet: 'cab',
  RPM: 'rpm',
};

/** The name of the unsupported format that has this suffix, if any. */
export function foreignFormatOf(suffix: string): string | undefined {
  return Object.entries(foreign).find(([, words]) => suffixList(words).includes(suffix))?.[0];
}
