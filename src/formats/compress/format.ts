/** The `.Z` files of Unix `compress`. */
import { noChecksum, type StreamFormat } from '../../core/format/definition';
import { CompressDecoder, type CompressHeader, compressHeaders } from './decoder';

export const compress: StreamFormat = {
  kind: 'stream',
  name: 'compress',
  label: 'Unix compress',
  noun: 'stream',
  suffixes: { '.Z': '', '.taz': '.tar' },
  recognise: { signatures: ['1f9d'] },
  decoder: (setup) => new CompressDecoder(setup),
  headers: compressHeaders,
  describe: ({ details }) => [['Codes', `up to ${(details as CompressHeader).maxBits} bits`]],
  checksum: noChecksum,
};
