/** Wraps the bzip2 kernel. A block's text is its content with the runs of equal bytes not yet expanded. */
import { type Global, type KernelExports, KernelPool } from '../kernel-pool';

/** No block takes more of a file than this. */
export const maxInputSize = 2304 * 1024;

type Globals =
  'INPUT' | 'OUTPUT' | 'TEXT' | 'position' | 'storedCrc' | 'crc' | 'contentSize' | 'lineEnds' | 'expanded';

/** What `kernel/main.ts` exports. */
interface Exports extends KernelExports, Record<Globals, Global> {
  decodeBlock: (firstBit: number, inputSize: number, lineEnd: number) => number;
  expand: (from: number, size: number) => number;
}

/** The messages for the error codes of `kernel/layout.ts`, from -1 downwards. */
const errors = [
  'cut',
  'invalid code table',
  'invalid code',
  'a block is too long',
  'invalid start of a block',
  'randomised',
] as const;

export interface DecodedBlock {
  /** It is empty if it was not asked for. */
  text: Uint8Array<ArrayBuffer>;
  textSize: number;
  /** How many bits it takes after its magic number. */
  bitCount: number;
  storedCrc: number;
  crc: number;
  contentSize: number;
  lineEnds: number;
}

export interface BlockError {
  error: (typeof errors)[number];
  /** How many bits were read before it. */
  bitCount: number;
}

export interface BlockInput {
  bytes: Uint8Array;
  /** The index of the bit after the block's magic number. */
  firstBit: number;
  wantsText: boolean;
  /** A byte to count in the content. */
  lineEnd?: number;
}

const pool = new KernelPool<Exports>('bzip2-kernel');

export function decodeBlock({
  bytes,
  firstBit,
  wantsText,
  lineEnd = 256,
}: BlockInput): DecodedBlock | BlockError {
  const exports = pool.take();
  const memory = new Uint8Array(exports.memory.buffer);
  const input = bytes.subarray(0, maxInputSize);
  memory.set(input, exports.INPUT.value);
  const textSize = exports.decodeBlock(firstBit, input.length, lineEnd);
  pool.release(exports);
  const bitCount = exports.position.value - firstBit;
  if (textSize < 0) return { error: errors[-textSize - 1], bitCount };
  return {
    text: memory.slice(exports.TEXT.value, exports.TEXT.value + (wantsText ? textSize : 0)),
    textSize,
    bitCount,
    storedCrc: exports.storedCrc.value >>> 0,
    crc: exports.crc.value >>> 0,
    contentSize: exports.contentSize.value,
    lineEnds: exports.lineEnds.value,
  };
}

/** Yields the content, which may be fifty times as long as the text. Each part is valid until the next is asked for. */
export function* expandText(text: Uint8Array): Generator<Uint8Array, void> {
  const exports = pool.take();
  try {
    const memory = new Uint8Array(exports.memory.buffer);
    memory.set(text, exports.TEXT.value);
    const output = exports.OUTPUT.value;
    for (let from = 0; from < text.length; from = exports.expanded.value)
      yield memory.subarray(output, output + exports.expand(from, text.length));
  } finally {
    pool.release(exports);
  }
}
