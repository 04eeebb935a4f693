import { suffixList } from '../../core/names/file-names';

/** Formats that are neither read nor written, each with its suffixes. */
const foreign = {
  xz: 'xz txz',
  bzip2: 'bz2 bzip2 tbz tbz2 tb2',
  lzma: 'lzma tlz',
  lzip: 'lz',
  lz4: 'lz4',
  lzop: 'lzo',
  brotli: 'br',
  Snappy: 'sz snappy',
  '7z': '7z cb7',
  RAR: 'rar cbr',
  cpio: 'cpio',
  cabinet: 'cab',
  'Debian package': 'deb',
  RPM: 'rpm',
  'Unix compress': 'Z',
};

/** The name of the unsupported format that has this suffix, if any. */
export function foreignFormatOf(suffix: string): string | undefined {
  return Object.entries(foreign).find(([, words]) => suffixList(words).includes(suffix))?.[0];
}
