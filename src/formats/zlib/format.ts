/** zlib (RFC 1950), and the raw deflate (RFC 1951) that it wraps. */
import { formatSize, hex } from '../../base/display';
import type { ZlibHeader } from '../../base/header';
import type { ReaderOptions } from '../../base/options';
import { DeflateEncoder } from '../../codecs/deflate/encoder';
import { createInflater } from '../../codecs/deflate/engine';
import type { StreamFormat } from '../../core/format/definition';
import type { FieldRow } from '../../core/format/fields';
import { RawDeflateDecoder, ZlibDecoder } from './decoder';
import { ZlibEncoder } from './encoder';
import { looksLikeZlib, measureZlibHeader, zlibHeaders } from './header';
import { zlibRewriting } from './rewriting';

export const zlib: StreamFormat = {
  kind: 'stream',
  name: 'zlib',
  noun: 'stream',
  suffixes: { '.zlib': '', '.zz': '' },
  // Hadoop calls its zlib files `.deflate`.
  borrowedSuffixes: ['.deflate'],
  recognise: { trial: decodesAsZlib },
  decoder: (setup) => new ZlibDecoder(setup),
  headers: zlibHeaders,
  describe: (header) => describeZlib(header.zlib as ZlibHeader),
  checksum: { name: 'Adler-32', key: 'adler32' },
  takesDictionary: true,
  rewriting: zlibRewriting,
  writers: [
    {
      name: 'zlib',
      suffixes: ['.zlib', '.zz'],
      encoder: (options) => new ZlibEncoder(options),
      presets: [{ label: 'zlib', description: 'level 6', suffix: '.zlib', isRare: true }],
    },
  ],
};

/** Raw deflate has no signature, so it is read only with the option `raw`. */
export const rawDeflate: StreamFormat = {
  kind: 'stream',
  name: 'deflate',
  label: 'raw deflate',
  noun: 'stream',
  suffixes: { '.deflate': '' },
  decoder: (setup) => new RawDeflateDecoder(setup),
  describe: () => [['Header', 'none']],
  checksum: { name: 'CRC-32', key: 'crc32' },
  takesDictionary: true,
  writers: [
    {
      name: 'deflate',
      label: 'raw deflate',
      suffixes: ['.deflate'],
      encoder: (options) => new DeflateEncoder(options),
      hasOneMember: true,
    },
  ],
};

function decodesAsZlib(head: Buffer, { engine, dictionary }: ReaderOptions): boolean {
  if (typeof measureZlibHeader(head, 0, head.length) !== 'number') return false;
  const inflater = createInflater(engine);
  try {
    return looksLikeZlib(head, inflater, dictionary);
  } finally {
    inflater.release();
  }
}

function describeZlib({ windowSize, levelHint, dictionaryId }: ZlibHeader): FieldRow[] {
  return [
    ['Window', formatSize(windowSize)],
    ['Level hint', ['fastest', 'fast', 'default', 'best compression'][levelHint]],
    ['Dictionary', dictionaryId === null ? null : `id ${hex(dictionaryId)}`],
  ];
}
