/** The methods of a zip whose data is that of another format, and so is read by that format's decoder. */
import { type ByteSource, readBytes, sliceSource } from '../../../base/bytes/byte-source';
import { sourceFeed } from '../../../base/bytes/feed';
import type { DecoderSetup } from '../../../core/decode/member-decoder';
import { packState, unpackState } from '../../../core/decode/saved-state';
import type { Decoder, RestartPoint } from '../../../core/decode/step';
import { Bzip2Decoder } from '../../bzip2/decoder';
import { RawLzmaDecoder } from '../../lzma/decoder';
import { parseProperties } from '../../lzma/header';
import { XzDecoder } from '../../xz/decoder';
import { ZstdDecoder } from '../../zstd/decoder';
import type { ZipEntry } from '../records/entry';

export type InnerDecoder = (
  data: ByteSource,
  setup: Omit<DecoderSetup, 'feed'>,
  entry: ZipEntry,
) => Decoder | Promise<Decoder>;

/** LZMA data follows a version, the size of its properties, and those five bytes (APPNOTE 5.8.8). */
const lzmaHeaderSize = 9;

export const innerDecoders: Partial<Record<string, InnerDecoder>> = {
  zstd: (data, setup) => new ZstdDecoder({ ...setup, feed: sourceFeed(data) }),
  bzip2: (data, setup) => new Bzip2Decoder({ ...setup, feed: sourceFeed(data) }),
  xz: (data, setup) => new XzDecoder({ ...setup, feed: sourceFeed(data) }),
  async lzma(data, setup, { size }) {
    const header = Buffer.concat([await readBytes(data, 0, lzmaHeaderSize)], lzmaHeaderSize);
    const feed = sourceFeed(sliceSource(data, lzmaHeaderSize, Math.max(data.size - lzmaHeaderSize, 0)));
    return new RawLzmaDecoder({ ...setup, feed }, parseProperties(header.subarray(4), size));
  },
};

/** Makes a restart point of the inner decoder the history of one of the zip's. */
export function packPoint({ resume, ...point }: RestartPoint): Uint8Array {
  return packState({ ...point, resume: resume && { ...resume, history: null } }, resume && [resume.history]);
}

export function unpackPoint(packed: Uint8Array): RestartPoint {
  const { fields, bytes: history } = unpackState(packed);
  const point = fields as RestartPoint;
  return point.resume ? { ...point, resume: { ...point.resume, history } } : point;
}
