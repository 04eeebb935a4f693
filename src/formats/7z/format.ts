/** 7z (7zFormat.txt and Methods.txt, in 7-Zip's documents). */
import type { IndexedFormat } from '../../core/format/definition';
import { SevenZipArchive } from './archive';

export const sevenZip: IndexedFormat = {
  kind: 'archive',
  name: '7z',
  suffixes: { '.7z': '', '.cb7': '' },
  recognise: { signatures: ['377abcaf271c'] },
  readDirectory: (source, options) => SevenZipArchive.open(source, options),
  compressesEntries: true,
  takesPassword: true,
};
