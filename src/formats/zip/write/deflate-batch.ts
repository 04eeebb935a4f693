/** Compresses many small files in one job, since a trip to another thread costs more than one of them. */
import type { CompressionOptions } from '../../../base/options';
import { updateCrc } from '../../../codecs/checksums/byte-sums';
import { deflatePieceNow } from '../../../codecs/deflate/deflate-piece';
import type { Job } from '../../../platform/pool';

/** zlib does not match into this many bytes of its window. */
const zlibLookAhead = 262;

export interface Batch {
  /** The files' contents, one after another. */
  content: ArrayBuffer;
  sizes: number[];
  compression: CompressionOptions;
}

export interface DeflatedBatch {
  /** The files' deflate streams, one after another. */
  buffers: [ArrayBuffer];
  compressedSizes: number[];
  crcs: number[];
}

export const deflateBatchJob: Job<Batch, DeflatedBatch> = {
  name: 'deflateBatch',
  run({ content, sizes, compression }) {
    const files = splitBySizes(content, sizes);
    const streams = files.map((file) => deflateFile(file, compression));
    const compressedSizes = streams.map(({ length }) => length);
    const joined = new ArrayBuffer(sum(compressedSizes));
    splitBySizes(joined, compressedSizes).forEach((part, at) => part.set(streams[at]));
    return { buffers: [joined], compressedSizes, crcs: files.map((file) => updateCrc(file, 0)) };
  },
};

/** zlib clears its window and its tables for each stream, so a short file gets ones that are just large enough. */
function deflateFile(content: Uint8Array, { level, strategy }: CompressionOptions): Uint8Array {
  const windowBits = Math.min(15, Math.ceil(Math.log2(content.length + zlibLookAhead)));
  const memoryLevel = Math.min(8, windowBits - 6);
  return deflatePieceNow({
    content,
    isLast: true,
    compression: { level, strategy, windowBits, memoryLevel },
  });
}

export function splitBySizes(buffer: ArrayBuffer, sizes: readonly number[]): Uint8Array[] {
  let end = 0;
  return sizes.map((size) => new Uint8Array(buffer, (end += size) - size, size));
}

export function sum(sizes: readonly number[]): number {
  return sizes.reduce((total, size) => total + size, 0);
}
