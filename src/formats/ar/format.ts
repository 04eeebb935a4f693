/** ar, the format of static libraries and of Debian's packages. */
import { ParsingScanner } from '../../core/archive/parsing-scanner';
import type { SequentialFormat } from '../../core/format/definition';
import { magic, parseAr } from './parser';

export const ar: SequentialFormat = {
  kind: 'archive',
  name: 'ar',
  suffixes: { '.ar': '', '.a': '', '.deb': '', '.udeb': '', '.ddeb': '' },
  recognise: { signatures: [Buffer.from(magic).toString('hex')] },
  scanner: (nameEncoding) => new ParsingScanner('ar', parseAr, nameEncoding),
};
