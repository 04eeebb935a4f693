/** bzip2. */
import { grouped } from '../../base/display';
import type { StreamFormat } from '../../core/format/definition';
import { identifyPlain } from '../foreign/plain';
import { Bzip2Decoder } from './decoder';
import { type Bzip2Header, bzip2Headers, headerSize, markNumbers, markSize, startsStream } from './marks';

/** A text may start with the header's letters, so the mark after them belongs to the signature. */
const signatures = Array.from('123456789').flatMap((level) =>
  Object.values(markNumbers).map((mark) => `425a683${level}${mark.toString(16)}`),
);

export const bzip2: StreamFormat = {
  kind: 'stream',
  name: 'bzip2',
  noun: 'stream',
  suffixes: { '.bz2': '', '.bzip2': '', '.tbz': '.tar', '.tbz2': '.tar', '.tb2': '.tar' },
  recognise: { signatures, trial: lacksFirstMark },
  decoder: (setup) => new Bzip2Decoder(setup),
  headers: bzip2Headers,
  describe: ({ details }) => [['Block size', `${grouped((details as Bzip2Header).blockSize)} bytes`]],
  checksum: { name: 'CRC-32', key: 'crc32', ofBlocks: () => 'CRC-32' },
  canJoin: true,
};

/** Whether it is a file that is cut or damaged in its first mark. */
function lacksFirstMark(head: Buffer): boolean {
  if (head.length < headerSize || !startsStream(head)) return false;
  if (head.length >= headerSize + markSize) return identifyPlain(head).format === 'unknown';
  return signatures.some((signature) => signature.startsWith(head.toString('hex')));
}
