/** gzip (RFC 1952), and BGZF as a variant of it. */
import type { StreamFormat } from '../../core/format/definition';
import { ParallelDecoder } from './parallel/parallel-decoder';
import { followsBanner } from './read/banner';
import { GzipDecoder } from './read/decoder';
import { describeHeader } from './read/describe';
import { gzipHeaders } from './read/header';
import { Rebuilder } from './recover/rebuilder';
import { bgzfContentSize } from './write/bgzf';
import { BgzfEncoder, GzipEncoder } from './write/encoders';
import { MemberMerger } from './write/member-merger';
import { gzipRewriting } from './write/rewriting';

export const gzip: StreamFormat = {
  kind: 'stream',
  name: 'gzip',
  noun: 'member',
  suffixes: { '.gz': '', '.gzip': '', '.tgz': '.tar', '.bgz': '' },
  recognise: { signatures: ['1f8b'], banner: followsBanner },
  decoder: (setup) => new GzipDecoder(setup),
  parallel: (setup) => new ParallelDecoder(setup),
  headers: gzipHeaders,
  describe: describeHeader,
  checksum: { name: 'CRC-32', key: 'crc32' },
  namesMembers: true,
  storesSize: true,
  canJoin: true,
  merger: () => new MemberMerger(),
  rewriting: gzipRewriting,
  recover: (source, stream, output, options) => new Rebuilder(source, stream, output, options).run(),
  writers: [
    {
      name: 'gzip',
      suffixes: ['.gz', '.gzip', '.tgz', '.svgz'],
      encoder: () => new GzipEncoder(),
      storesNames: true,
      presets: [
        { label: 'gzip', description: 'level 6', suffix: '.gz' },
        { label: 'gzip, fastest', description: 'level 1', level: 1, suffix: '.gz' },
        { label: 'gzip, smallest', description: 'level 9', level: 9, suffix: '.gz' },
      ],
    },
    {
      name: 'bgzf',
      label: 'BGZF',
      suffixes: ['.bgz', '.bgzf', '.bam'],
      encoder: () => new BgzfEncoder(),
      wrote: (header) => header.bgzfBlockSize !== null,
      countMembers: (size) => Math.ceil(size / bgzfContentSize) + 1,
      presets: [
        { label: 'BGZF', description: 'gzip in blocks, for bgzip, tabix and samtools', suffix: '.gz' },
      ],
    },
  ],
};
