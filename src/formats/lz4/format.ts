/** lz4 (LZ4 Frame Format Description, and its block format). */
import { counted, formatSize, hex } from '../../base/display';
import type { Header } from '../../base/header';
import { skippableFramesSize } from '../../codecs/zstd/frame';
import type { StreamFormat } from '../../core/format/definition';
import type { FieldRow } from '../../core/format/fields';
import { Lz4Decoder } from './decoder';
import { type DataFrame, type Frame, frameMagic, legacyMagic, lz4Headers } from './frame';

const magics = [frameMagic, legacyMagic];
const flagsOf = ({ details }: Header): Partial<DataFrame> => details as DataFrame;

export const lz4: StreamFormat = {
  kind: 'stream',
  name: 'lz4',
  noun: 'frame',
  suffixes: { '.lz4': '' },
  recognise: {
    signatures: magics.map((magic) => magic.toString('hex')),
    // zstd has the same skippable frames, so the frame after those decides.
    header: (head) =>
      magics.some((magic) => magic.equals(head.subarray(skippableFramesSize(head)).subarray(0, 4))),
  },
  decoder: (setup) => new Lz4Decoder(setup),
  headers: lz4Headers,
  describe: ({ details }) => describeFrame(details as Frame),
  checksum: {
    name: 'XXH32',
    key: 'xxh32',
    isStored: (header) => flagsOf(header).contentChecksum === true,
    ofBlocks: (header) => (flagsOf(header).blockChecksums ? 'XXH32' : undefined),
  },
  isSkippable: ({ details }) => (details as Frame).frame === 'skippable',
  takesDictionary: true,
  canJoin: true,
};

function describeFrame(frame: Frame): FieldRow[] {
  if (frame.frame === 'skippable') {
    return [
      ['Frame', `skippable, magic ${hex(frame.magic)}`],
      ['User data', counted(frame.size, 'byte')],
    ];
  }
  return [
    ['Frame', frame.frame === 'legacy' ? 'lz4, legacy' : 'lz4'],
    ['Blocks', `${frame.linked ? 'linked' : 'independent'}, of up to ${formatSize(frame.blockSize)}`],
    ['Stated size', frame.contentSize === null ? 'not stated' : counted(frame.contentSize, 'byte')],
    ['Dictionary', frame.dictionaryId === null ? null : `id ${frame.dictionaryId}`],
  ];
}
