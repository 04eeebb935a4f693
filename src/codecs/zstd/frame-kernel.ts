/** Wraps the zstd kernel in an object that decodes one frame's blocks in order. */
import { formatSize } from '../../base/display';
import { GzlensError, misuse } from '../../base/errors';
import { type Global, type KernelExports, KernelPool, noMemoryFor } from '../kernel-pool';
import { type BlockHeader, maxBlockSize } from './frame';

/** What `kernel/main.ts` exports. */
interface Exports
  extends
    KernelExports,
    Record<'INPUT' | 'DICTIONARY' | 'ringStart' | 'output' | 'olderEnd' | 'hasWrapped', Global> {
  staticSize: () => number;
  olderReach: () => number;
  resumeHistory: (newerSize: number) => void;
  reserve: (end: number) => number;
  startFrame: (windowSize: number, dictionarySize: number) => number;
  startBlock: () => number;
  decodeBlock: (size: number, maxContentSize: number) => number;
  endBlock: (size: number) => void;
  resetHash: () => void;
  updateHash: (start: number, size: number) => void;
  finishHash: () => number;
}

/** The messages for the error codes of `kernel/layout.ts`, from -1 downwards. */
const errors = [
  'invalid literals',
  'invalid code table',
  'invalid sequences',
  'a match reaches too far back',
  'a block is too long',
];

/** The state of a kernel between two blocks. Only the same build of the kernel can read it. */
export interface SavedKernel {
  /** How much content the ring has taken since it last wrapped. */
  newerSize: number;
  /** The static data, then the content that a match can reach. They are valid until the next block is decoded. */
  parts: Uint8Array[];
}

const maxDictionarySize = 1024 * 1024 * 1024;

const pool = new KernelPool<Exports>('zstd-kernel');

export class FrameKernel {
  private readonly exports = pool.take();
  private readonly input = this.exports.INPUT.value;
  private memory = new Uint8Array(this.exports.memory.buffer);
  private dictionary: Uint8Array | undefined;

  /** Computes the checksum of a frame with this content. */
  static checksumOf(content: Uint8Array): number {
    const kernel = new FrameKernel();
    kernel.exports.resetHash();
    for (let at = 0; at < content.length; at += maxBlockSize) {
      const part = content.subarray(at, at + maxBlockSize);
      kernel.memory.set(part, kernel.input);
      kernel.exports.updateHash(kernel.input, part.length);
    }
    const { checksum } = kernel;
    kernel.release();
    return checksum;
  }

  /** The checksum of the frame's blocks so far, if they were decoded with `hashes` set. */
  get checksum(): number {
    return this.exports.finishHash() >>> 0;
  }

  /** Whether `save` may be called. It may once the ring has wrapped, after which no match reaches the dictionary. */
  get canSave(): boolean {
    return this.exports.hasWrapped.value !== 0;
  }

  startFrame(windowSize: number, dictionary: Uint8Array | undefined): void {
    if (dictionary && dictionary !== this.dictionary) this.load(dictionary);
    this.dictionary = dictionary;
    const started = this.exports.startFrame(windowSize, dictionary?.length ?? 0);
    if (started < 0) throw misuse('The zstd dictionary is corrupt');
    this.afterGrowth(started, `a zstd window of ${formatSize(windowSize)}`);
    this.exports.resetHash();
  }

  /** Returns the block's content, valid until the next call, or a message that says what is wrong. */
  decode(block: BlockHeader, body: Uint8Array, maxSize: number, hashes: boolean): Uint8Array | string {
    const { exports, memory } = this;
    const output = exports.startBlock() >>> 0;
    let size = block.type === 'run' ? block.size : body.length;
    if (block.type === 'run') memory.fill(body[0], output, output + size);
    else memory.set(body, block.type === 'raw' ? output : this.input);
    if (block.type === 'compressed') size = exports.decodeBlock(size, maxSize);
    if (size < 0) return errors[-size - 1];
    exports.endBlock(size);
    if (hashes) exports.updateHash(output, size);
    return memory.subarray(output, output + size);
  }

  /**
   * The newer part of the ring is saved whole, also where it is longer than the window. The kernel accepts any match
   * within it, so a resumed decoder must too, or it would judge a damaged frame otherwise.
   */
  save(): SavedKernel {
    const { exports, memory } = this;
    const olderEnd = exports.olderEnd.value >>> 0;
    const older = memory.subarray(olderEnd - exports.olderReach(), olderEnd);
    const newer = memory.subarray(exports.ringStart.value >>> 0, exports.output.value >>> 0);
    return { newerSize: newer.length, parts: [memory.subarray(0, exports.staticSize()), older, newer] };
  }

  /** Goes on with a frame, in place of `startFrame`. `saved` is the parts that `save` gave, joined. */
  resumeFrame(windowSize: number, newerSize: number, saved: Uint8Array): void {
    this.startFrame(windowSize, undefined);
    const { exports, memory } = this;
    exports.resumeHistory(newerSize);
    const [olderAt, olderSize] = [exports.staticSize(), exports.olderReach()];
    memory.set(saved.subarray(0, olderAt));
    memory.set(saved.subarray(olderAt, olderAt + olderSize), exports.olderEnd.value - olderSize);
    memory.set(saved.subarray(olderAt + olderSize), exports.ringStart.value);
  }

  release(): void {
    pool.release(this.exports);
  }

  private load(dictionary: Uint8Array): void {
    if (dictionary.length > maxDictionarySize)
      throw new GzlensError('too-large', 'The dictionary is larger than the limit of 1 GiB');
    const start = this.exports.DICTIONARY.value;
    this.afterGrowth(this.exports.reserve(start + dictionary.length + maxBlockSize), 'the dictionary');
    this.memory.set(dictionary, start);
  }

  private afterGrowth(succeeded: number, purpose: string): void {
    if (!succeeded) throw noMemoryFor(purpose);
    if (this.memory.length === 0) this.memory = new Uint8Array(this.exports.memory.buffer);
  }
}
