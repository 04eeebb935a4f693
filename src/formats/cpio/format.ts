/** cpio, the format of an initramfs. */
import type { SequentialFormat } from '../../core/format/definition';
import { startsCpio } from './header';
import { CpioScanner } from './scanner';

export const cpio: SequentialFormat = {
  kind: 'archive',
  name: 'cpio',
  suffixes: { '.cpio': '' },
  // A text may start with the digits of its signature, and so may the name of a tar's first entry.
  recognise: { trial: startsCpio },
  scanner: (nameEncoding) => new CpioScanner(nameEncoding),
};
