/** Wraps the LZW kernel in an object that decodes one stream. */
import { type Global, type KernelExports, KernelPool } from '../kernel-pool';

/** What `kernel/main.ts` exports. */
interface Exports
  extends KernelExports, Record<'INPUT' | 'INPUT_SIZE' | 'OUTPUT' | 'consumed' | 'outputSize', Global> {
  start: (maxBits: number, hasClearCode: boolean) => void;
  decode: (inputSize: number, isLast: boolean) => number;
}

/** A call that does not have the last of the input needs this much of it. */
export const maxGroupSize = 16;

/** In the order of the codes in `kernel/main.ts`. After `cleared`, the decoder is as it was at its start. */
const stops = ['paused', 'cleared', 'invalid code', 'cut'] as const;

const pool = new KernelPool<Exports>('lzw-kernel');

export class LzwKernel {
  private readonly exports = pool.take();
  private readonly memory = new Uint8Array(this.exports.memory.buffer);

  constructor(maxBits: number, hasClearCode: boolean) {
    this.exports.start(maxBits, hasClearCode);
  }

  /** Decodes the start of the input. The content is valid until the next call. */
  decode(
    bytes: Uint8Array,
    isLast: boolean,
  ): { stop: (typeof stops)[number]; content: Uint8Array; consumed: number } {
    const { exports, memory } = this;
    const input = bytes.subarray(0, exports.INPUT_SIZE.value);
    memory.set(input, exports.INPUT.value);
    const stop = stops[exports.decode(input.length, isLast && input.length === bytes.length)];
    const output = exports.OUTPUT.value;
    return {
      stop,
      content: memory.subarray(output, output + exports.outputSize.value),
      consumed: exports.consumed.value,
    };
  }

  release(): void {
    pool.release(this.exports);
  }
}
