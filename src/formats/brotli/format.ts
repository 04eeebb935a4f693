/** Brotli (RFC 7932). It has no signature, so only a file's suffix or the option `brotli` has it tried. */
import { formatSize } from '../../base/display';
import { noChecksum, type StreamFormat } from '../../core/format/definition';
import { tryBrotli } from '../../platform/brotli';
import { identifyPlain } from '../foreign/plain';
import { BrotliDecoder, type BrotliHeader, brotliHeaders } from './decoder';

/** Other data fails long before this, and a file that is damaged further on still counts. */
const trialSize = 1024;

export const brotli: StreamFormat = {
  kind: 'stream',
  name: 'brotli',
  noun: 'stream',
  suffixes: { '.br': '' },
  recognise: { named: decodesAsBrotli },
  decoder: (setup) => new BrotliDecoder(setup),
  headers: brotliHeaders,
  describe: ({ details }) => [['Window', formatSize((details as BrotliHeader).windowSize)]],
  checksum: noChecksum,
};

/** Many bytes are a valid empty stream, or start a block that is skipped or stored. So text must end as a stream does. */
function decodesAsBrotli(head: Buffer): boolean {
  const end = tryBrotli(head.subarray(0, trialSize));
  if (end === head.length) return true;
  if (end === undefined || head.length === 0 || (end !== 'open' && end < 8)) return false;
  return identifyPlain(head).format === 'unknown' || tryBrotli(head) === head.length;
}
