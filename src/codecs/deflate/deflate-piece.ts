/**
 * Compresses one piece of a deflate stream, with zlib on Node's own threads, which cost nothing to start. Pieces know
 * nothing of each other, so several can be under way.
 */
import { promisify } from 'node:util';
import { constants, deflateRaw } from 'node:zlib';
import { checkChoice, checkInteger } from '../../base/errors';

export const strategies = {
  default: constants.Z_DEFAULT_STRATEGY,
  filtered: constants.Z_FILTERED,
  'huffman-only': constants.Z_HUFFMAN_ONLY,
  rle: constants.Z_RLE,
  fixed: constants.Z_FIXED,
} as const;

export type Strategy = keyof typeof strategies;

export interface CompressionOptions {
  /** From 0, which stores, to 9, the smallest. By default 6. For zstd, from 1 to 22, by default 3. */
  level?: number;
  strategy?: Strategy;
  /** Matches reach back 2 to this power of bytes: from 9 to 15, the default. */
  windowBits?: number;
  /** From 1 to 9. More memory gives longer blocks and is a little faster. By default 8. */
  memoryLevel?: number;
}

export function checkDeflateOptions({ level, strategy, windowBits, memoryLevel }: CompressionOptions): void {
  checkInteger('level', level, 0, 9);
  checkChoice('strategy', strategy, Object.keys(strategies));
  checkInteger('number of window bits', windowBits, 9, 15);
  checkInteger('memory level', memoryLevel, 1, 9);
}

export interface PieceRequest {
  content: Uint8Array;
  /** The content before it, which matches may reach into. */
  window?: Uint8Array;
  /** Any other piece ends on a byte boundary with an empty stored block, so that the next can simply follow. */
  isLast: boolean;
  compression: CompressionOptions;
}

export function deflatePiece({ content, window, isLast, compression }: PieceRequest): Promise<Uint8Array> {
  const { level = 6, strategy = 'default', windowBits = 15, memoryLevel = 8 } = compression;
  return promisify(deflateRaw)(content, {
    level,
    strategy: strategies[strategy],
    windowBits,
    memLevel: memoryLevel,
    // Most pieces then need one trip to a thread.
    chunkSize: 1024 + (content.length >> 1),
    ...(window?.length && { dictionary: window }),
    finishFlush: isLast ? constants.Z_FINISH : constants.Z_SYNC_FLUSH,
  });
}
