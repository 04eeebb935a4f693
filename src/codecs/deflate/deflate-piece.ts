/**
 * Compresses one piece of a deflate stream, with zlib on Node's own threads, which cost nothing to start. Pieces know
 * nothing of each other, so several can be under way.
 */
import { checkChoice, checkInteger } from '../../base/errors';
import type { CompressionOptions, Strategy } from '../../base/options';
import { deflateRaw, deflateRawSync, zlibConstants, type ZlibOptions } from '../../platform/zlib';

export const strategies = {
  default: zlibConstants.Z_DEFAULT_STRATEGY,
  filtered: zlibConstants.Z_FILTERED,
  'huffman-only': zlibConstants.Z_HUFFMAN_ONLY,
  rle: zlibConstants.Z_RLE,
  fixed: zlibConstants.Z_FIXED,
} satisfies Record<Strategy, number>;

const strategyNames = Object.keys(strategies);

export function checkDeflateOptions({ level, strategy, windowBits, memoryLevel }: CompressionOptions): void {
  checkInteger('level', level, 0, 9);
  checkChoice('strategy', strategy, strategyNames);
  checkInteger('number of window bits', windowBits, 9, 15);
  checkInteger('memory level', memoryLevel, 1, 9);
}

interface PieceRequest {
  content: Uint8Array;
  /** The content before it, which matches may reach into. */
  window?: Uint8Array;
  /** A piece that is not last ends with an empty stored block, so the next can start on a byte boundary. */
  isLast: boolean;
  compression: CompressionOptions;
}

export function deflatePiece(request: PieceRequest): Promise<Uint8Array> {
  return deflateRaw(request.content, optionsFor(request));
}

/** As `deflatePiece`, but on the calling thread, for a piece so small that the trip would cost more than the work. */
export function deflatePieceNow(request: PieceRequest): Uint8Array {
  return deflateRawSync(request.content, optionsFor(request));
}

function optionsFor({ content, window, isLast, compression }: PieceRequest): ZlibOptions {
  const { level = 6, strategy = 'default', windowBits = 15, memoryLevel = 8 } = compression;
  return {
    level,
    strategy: strategies[strategy],
    windowBits,
    memLevel: memoryLevel,
    // With an output buffer this large, most pieces need only one round trip to zlib's thread.
    chunkSize: 1024 + (content.length >> 1),
    dictionary: window?.length ? window : undefined,
    finishFlush: isLast ? zlibConstants.Z_FINISH : zlibConstants.Z_SYNC_FLUSH,
  };
}
