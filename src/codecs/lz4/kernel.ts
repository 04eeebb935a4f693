/** Wraps the lz4 kernel in an object that decodes one frame's blocks in order. */
import { type Global, type KernelExports, KernelPool, noMemoryFor } from '../kernel-pool';

/** What `kernel/main.ts` exports. */
interface Exports extends KernelExports, Record<'outputEnd' | 'inputEnd', Global> {
  reserve: (end: number) => number;
  decodeBlock: (from: number, end: number, oldest: number, to: number, limit: number) => number;
  resetHash: (state: number) => void;
  updateHash: (state: number, start: number, size: number) => void;
  finishHash: (state: number) => number;
}

/** In the order of the codes in `kernel/main.ts`. The last two are errors. */
const stops = ['done', 'cut', 'a match reaches too far back', 'a block is too long'] as const;

const windowSize = 64 * 1024;
const slack = 64;
const hashSize = 40;

// The memory has the states of two hashes, the window, a block's content, and last its input.
const [contentHash, otherHash] = [1024, 2048];
const output = 4096 + windowSize;

const pool = new KernelPool<Exports>('lz4-kernel');

/** The size to which a block of this much content can grow. */
export function maxInputSize(blockSize: number): number {
  return blockSize + Math.floor(blockSize / 255) + 16;
}

/** XXH32 of a few bytes, such as a header. */
export function shortHash(bytes: Uint8Array): number {
  const exports = pool.take();
  new Uint8Array(exports.memory.buffer).set(bytes, 4096);
  pool.release(exports);
  return hashOf(exports, 4096, bytes.length);
}

function hashOf(exports: Exports, start: number, size: number): number {
  exports.resetHash(otherHash);
  exports.updateHash(otherHash, start, size);
  return exports.finishHash(otherHash) >>> 0;
}

export interface DecodedBlock {
  stop: (typeof stops)[number];
  /** It is valid until the next block is decoded. */
  content: Uint8Array;
  /** How much of the input was read. */
  consumed: number;
}

export class Lz4Kernel {
  private readonly exports = pool.take();
  private readonly memory: Uint8Array;
  private readonly input: number;
  /** How many bytes before the output a match may copy, and how many the last accepted block has left in the output. */
  private filled = 0;
  private pending = 0;

  constructor(private readonly blockSize: number) {
    this.input = output + blockSize + slack;
    if (!this.exports.reserve(this.input + maxInputSize(blockSize) + slack))
      throw noMemoryFor('an lz4 block');
    this.memory = new Uint8Array(this.exports.memory.buffer);
    this.exports.resetHash(contentHash);
  }

  /** That of the content which `accept` was told to hash. */
  get checksum(): number {
    return this.exports.finishHash(contentHash) >>> 0;
  }

  /** Gives the next block bytes to copy from, in place of any that it had. */
  setWindow(bytes: Uint8Array): void {
    const last = bytes.subarray(-windowSize);
    this.memory.set(last, output - last.length);
    [this.filled, this.pending] = [last.length, 0];
  }

  /** It changes nothing until `accept` is called, so a block can be decoded again. */
  decode(data: Uint8Array, isStored: boolean): DecodedBlock {
    const { exports, memory, input } = this;
    this.slideWindow();
    memory.set(data, isStored ? output : input);
    if (isStored)
      return { stop: 'done', content: memory.subarray(output, output + data.length), consumed: data.length };
    const stop = exports.decodeBlock(
      input,
      input + data.length,
      output - this.filled,
      output,
      output + this.blockSize,
    );
    return {
      stop: stops[stop],
      content: memory.subarray(output, exports.outputEnd.value),
      consumed: exports.inputEnd.value - input,
    };
  }

  /** The hash of the data that `decode` was last given. */
  hashOfData(size: number, isStored: boolean): number {
    return hashOf(this.exports, isStored ? output : this.input, size);
  }

  accept({ length }: Uint8Array, { isLinked, hashes }: { isLinked: boolean; hashes: boolean }): void {
    if (hashes) this.exports.updateHash(contentHash, output, length);
    if (isLinked) this.pending = length;
  }

  /** The parts are valid until the next call. */
  save(): Uint8Array[] {
    this.slideWindow();
    return [
      this.memory.subarray(contentHash, contentHash + hashSize),
      this.memory.subarray(output - this.filled, output),
    ];
  }

  restore(saved: Uint8Array): void {
    this.memory.set(saved.subarray(0, hashSize), contentHash);
    this.setWindow(saved.subarray(hashSize));
  }

  release(): void {
    pool.release(this.exports);
  }

  private slideWindow(): void {
    if (this.pending === 0) return;
    const end = output + this.pending;
    this.filled = Math.min(this.filled + this.pending, windowSize);
    this.memory.copyWithin(output - this.filled, end - this.filled, end);
    this.pending = 0;
  }
}
