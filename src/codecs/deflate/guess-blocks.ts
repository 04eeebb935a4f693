/** Decodes the blocks in a piece from the middle of a deflate stream. `kernel/guess-main.ts` describes the method. */
import { type Global, type KernelExports, KernelPool } from '../kernel-pool';
import { windowSize } from './inflater';

/** What `kernel/guess-main.ts` exports. */
interface Exports extends KernelExports, Record<'PIECE' | 'PIECE_SIZE' | 'TOKENS' | 'tokensEnd', Global> {
  setPiece: (size: number) => void;
  findBlock: (end: number) => number;
  startAt: (bitOffset: number) => void;
  decodeSome: () => number;
  isBetweenBlocks: () => number;
  currentBit: () => number;
  windowStart: () => number;
}

/** Where a block ends. Each number counts from the start of the piece, of its tokens or of their content. */
export interface BlockEnd {
  bitOffset: number;
  tokenCount: number;
  size: number;
}

export interface GuessedBlocks {
  /** The bit at which the first block seems to start. */
  start: number;
  /** The fields of a `BlockEnd` for each block, in their order there. `blockEnds` reads them. */
  ends: Uint32Array;
  /** The window after the last block, in symbols that `resolveWindow` reads. */
  window: Uint16Array;
}

export interface GuessLimits {
  /** The first block starts before this byte. The last ends at the first edge from here on that `canBeGuessed`. */
  end: number;
  /** The content of the blocks is at most this large. */
  maxSize: number;
}

const maxBlocks = 32 * 1024;

/** Decoding stops where the tokens give less content than this on average, since they are then slow to replay. */
const minTokenSize = 2;
const spareTokens = 16 * 1024;

const byteOfSymbol = new Uint8Array(256 + windowSize);

const pool = new KernelPool<Exports>('deflate-guess-kernel');

/** Whether the block that starts at this bit is of the kind that `guessBlocks` can find. */
export function canBeGuessed(input: Uint8Array, bitOffset: number): boolean {
  const at = bitOffset >> 3;
  return (((input[at] | (input[at + 1] << 8)) >> (bitOffset & 7)) & 7) === 0b100;
}

/** Finds a block, and decodes as many whole blocks from there as are sound and fit in `tokens`. It also fills `window`. */
export function guessBlocks(
  input: Uint8Array,
  { tokens, window }: { tokens: Uint32Array; window: Uint16Array },
  limits: GuessLimits,
): GuessedBlocks | undefined {
  const kernel = pool.take();
  try {
    const piece = input.subarray(0, kernel.PIECE_SIZE.value);
    new Uint8Array(kernel.memory.buffer).set(piece, kernel.PIECE.value);
    kernel.setPiece(piece.length);
    const start = kernel.findBlock(Math.min(limits.end, piece.length));
    if (start < 0) return undefined;

    const decode = (count: number): number[] => decodeBlocks(kernel, { start, count, input, tokens }, limits);
    const ends = decode(maxBlocks);
    if (ends.length === 0) return undefined;
    // A block that was given up has moved the window on, so those before it are decoded again.
    if (kernel.currentBit() !== ends.at(-3)) decode(ends.length / 3);
    window.set(new Uint16Array(kernel.memory.buffer, kernel.windowStart(), windowSize));
    return { start, ends: Uint32Array.from(ends), window };
  } finally {
    pool.release(kernel);
  }
}

function decodeBlocks(
  kernel: Exports,
  { start, count, input, tokens }: { start: number; count: number; input: Uint8Array; tokens: Uint32Array },
  { end, maxSize }: GuessLimits,
): number[] {
  const words = new Uint32Array(kernel.memory.buffer);
  const firstToken = kernel.TOKENS.value / 4;
  const ends: number[] = [];
  kernel.startAt(start);
  for (let [tokenCount, size] = [0, 0]; ends.length < 3 * count;) {
    const added = kernel.decodeSome();
    size += added;
    if (added < 0 || size > maxSize) break;
    if (added > 0) {
      const found = words.subarray(firstToken, kernel.tokensEnd.value / 4);
      if (tokenCount + found.length > tokens.length) break;
      tokens.set(found, tokenCount);
      tokenCount += found.length;
      if (tokenCount > spareTokens + size / minTokenSize) break;
    }
    if (!kernel.isBetweenBlocks()) continue;
    const bitOffset = kernel.currentBit();
    ends.push(bitOffset, tokenCount, size);
    if (bitOffset >= 8 * end && canBeGuessed(input, bitOffset)) break;
  }
  return ends;
}

export function blockEnds({ ends }: GuessedBlocks): BlockEnd[] {
  return Array.from({ length: ends.length / 3 }, (_, block) => ({
    bitOffset: ends[3 * block],
    tokenCount: ends[3 * block + 1],
    size: ends[3 * block + 2],
  }));
}

/** The window after the blocks, given the whole window before them. */
export function resolveWindow({ window }: GuessedBlocks, before: Uint8Array): Uint8Array {
  for (let byte = 0; byte < 256; byte++) byteOfSymbol[byte] = byte;
  byteOfSymbol.set(before, 256);
  const after = new Uint8Array(windowSize);
  for (let at = 0; at < windowSize; at++) after[at] = byteOfSymbol[window[at]];
  return after;
}
