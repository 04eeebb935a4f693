import { misuse } from '../../base/errors';
import { DeflateEncoder } from '../../codecs/deflate/encoder';
import type { Encoder, EncoderOptions } from '../../codecs/encoder';
import { ZstdEncoder } from '../../codecs/zstd/encoder';
import { BgzfEncoder, GzipEncoder } from '../../formats/gzip/write/encoders';
import { ZlibEncoder } from '../../formats/zlib/encoder';

export const writerFormats = ['gzip', 'bgzf', 'zlib', 'deflate', 'zstd'] as const;

export type WriterFormat = (typeof writerFormats)[number];

const encoders: Record<WriterFormat, new (options: EncoderOptions) => Encoder> = {
  gzip: GzipEncoder,
  bgzf: BgzfEncoder,
  zlib: ZlibEncoder,
  deflate: DeflateEncoder,
  zstd: ZstdEncoder,
};

export function createEncoder(format: WriterFormat, options: EncoderOptions): Encoder {
  if (options.dictionary && (format === 'gzip' || format === 'bgzf'))
    throw misuse(`${format} cannot use a dictionary; zlib, raw deflate and zstd can`);
  if (options.checksum === false && format !== 'zstd') throw misuse('Only zstd can leave out its checksum');
  return new encoders[format](options);
}
