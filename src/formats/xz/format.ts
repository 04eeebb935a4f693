/** xz (The .xz File Format, by the Tukaani project). */
import type { Header } from '../../base/header';
import type { StreamFormat } from '../../core/format/definition';
import { XzDecoder } from './decoder';
import { checkName, streamMagic, type XzHeader, xzHeaders } from './stream';

const checkOf = ({ details }: Header): string | undefined => checkName((details as XzHeader).checkType);

export const xz: StreamFormat = {
  kind: 'stream',
  name: 'xz',
  noun: 'stream',
  suffixes: { '.xz': '', '.txz': '.tar' },
  recognise: { signatures: [streamMagic.toString('hex')] },
  decoder: (setup) => new XzDecoder(setup),
  headers: xzHeaders,
  describe: () => [['Stream', 'xz']],
  checksum: { name: 'Check', key: 'check', isStored: () => false, ofBlocks: checkOf },
  canJoin: true,
};
