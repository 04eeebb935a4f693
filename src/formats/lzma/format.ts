/** `.lzma`, the format of the LZMA SDK that came before xz. */
import { counted, formatSize } from '../../base/display';
import { propertiesOf } from '../../codecs/lzma/kernel';
import { noChecksum, type StreamFormat } from '../../core/format/definition';
import type { FieldRow } from '../../core/format/fields';
import { LzmaDecoder } from './decoder';
import { headerSize, looksLikeLzma, type LzmaHeader, lzmaHeaders, parseLzmaHeader } from './header';

export const lzma: StreamFormat = {
  kind: 'stream',
  name: 'lzma',
  noun: 'stream',
  suffixes: { '.lzma': '', '.tlz': '.tar' },
  recognise: { trial: startsLzma },
  decoder: (setup) => new LzmaDecoder(setup),
  headers: lzmaHeaders,
  describe: ({ details }) => describeLzma(details as LzmaHeader),
  checksum: noChecksum,
};

/** Other binary files pass the test of the header by being mostly zeros, which range-coded data is not. */
function startsLzma(head: Buffer): boolean {
  if (!looksLikeLzma(head)) return false;
  const { contentSize } = parseLzmaHeader(head);
  if (contentSize === null) return true;
  if (contentSize === 0) return head.length < 2 * headerSize;
  const data = head.subarray(headerSize + 1, headerSize + 33);
  return head[0] === 0x5d || (head[0] !== 0 && data.filter((byte) => byte === 0).length < data.length / 2);
}

function describeLzma({ properties, dictionarySize, contentSize }: LzmaHeader): FieldRow[] {
  const [lc, lp, pb] = propertiesOf(properties) ?? [];
  return [
    ['Dictionary', formatSize(dictionarySize)],
    ['Properties', `lc=${lc}, lp=${lp}, pb=${pb}`],
    ['Stated size', contentSize === null ? 'not stated' : counted(contentSize, 'byte')],
  ];
}
