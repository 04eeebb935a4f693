/** tar: V7, ustar, GNU and pax. */
import { isZeros } from '../../base/bytes/byte-source';
import type { SequentialFormat } from '../../core/format/definition';
import { hasTarChecksum } from './header';
import { TarMender } from './mender';
import { TarScanner } from './scanner';
import { packTar } from './write/pack';

/** An empty tar is its end marker of two zero blocks, which GNU tar pads to a record of twenty. */
const emptyTarSizes = [1024, 10240];

export const tar: SequentialFormat = {
  kind: 'archive',
  name: 'tar',
  suffixes: { '.tar': '' },
  // A tar starts with the name of its first entry, which may look like the signature of another format.
  recognise: {
    header: (head) => hasTarChecksum(head) || (emptyTarSizes.includes(head.length) && isZeros(head)),
  },
  scanner: (nameEncoding) => new TarScanner(nameEncoding),
  mend: (content, gaps, output, options) => new TarMender(content, gaps, output, options).run(),
  packer: {
    name: 'tar',
    suffixes: ['.tar'],
    presets: [
      { label: 'tar.gz', description: 'files and folders, in gzip', suffix: '.tar.gz', compression: 'gzip' },
      {
        label: 'tar.zst',
        description: 'files and folders, in zstd',
        suffix: '.tar.zst',
        compression: 'zstd',
      },
      { label: 'tar', description: 'files and folders, not compressed', suffix: '.tar' },
    ],
    pack: packTar,
  },
};
