/** zstd (RFC 8878). */
import { counted, formatSize, hex } from '../../base/display';
import type { ZstdHeader } from '../../base/header';
import { ZstdEncoder } from '../../codecs/zstd/encoder';
import { skippableFramesSize, zstdHeaders } from '../../codecs/zstd/frame';
import type { StreamFormat } from '../../core/format/definition';
import type { FieldRow } from '../../core/format/fields';
import { ZstdDecoder } from './decoder';
import { zstdRewriting } from './rewriting';

export const zstd: StreamFormat = {
  kind: 'stream',
  name: 'zstd',
  noun: 'frame',
  suffixes: { '.zst': '', '.zstd': '', '.tzst': '.tar' },
  // lz4 has the same skippable frames, so they count only once its test has failed.
  recognise: { signatures: ['28b52ffd'], trial: (head) => skippableFramesSize(head) > 0 },
  decoder: (setup) => new ZstdDecoder(setup),
  headers: zstdHeaders,
  describe: (header) => describeZstd(header.zstd as ZstdHeader),
  checksum: {
    name: 'XXH64',
    key: 'xxh64',
    isStored: ({ zstd: frame }) => frame?.skippable === false && frame.checksum,
  },
  isSkippable: (header) => header.zstd?.skippable === true,
  takesDictionary: true,
  canJoin: true,
  rewriting: zstdRewriting,
  writers: [
    {
      name: 'zstd',
      suffixes: ['.zst', '.zstd', '.tzst'],
      encoder: (options) => new ZstdEncoder(options),
      canOmitChecksum: true,
      presets: [
        { label: 'zstd', description: 'level 3', suffix: '.zst' },
        { label: 'zstd, smallest', description: 'level 19', level: 19, suffix: '.zst' },
      ],
    },
  ],
};

function describeZstd(frame: ZstdHeader): FieldRow[] {
  if (frame.skippable) {
    return [
      ['Frame', `skippable, magic ${hex(frame.magic)}`],
      ['User data', counted(frame.size, 'byte')],
    ];
  }
  return [
    ['Frame', 'zstd'],
    ['Window', formatSize(frame.windowSize)],
    ['Stated size', frame.contentSize === null ? 'not stated' : counted(frame.contentSize, 'byte')],
    ['Dictionary', frame.dictionaryId === null ? null : `id ${frame.dictionaryId}`],
  ];
}
