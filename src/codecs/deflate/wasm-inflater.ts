import { noBytes } from '../../base/bytes/byte-source';
import { GzlensError } from '../../base/errors';
import { type Inflater, type InflateStop, maxOutputSize, windowSize } from './inflater';
import { Kernel } from './kernel-instance';

// These lists and numbers must match `Stop`, `State` and `Mode` in `kernel/state.ts`.
const stops: InflateStop[] = ['input', 'more', 'block', 'end'];
const errors = [
  'invalid block type',
  'invalid stored block lengths',
  'too many length or distance symbols',
  'invalid code lengths set',
  'invalid bit length repeat',
  'invalid code -- missing end-of-block',
  'invalid literal/lengths set',
  'invalid distances set',
  'invalid literal/length code',
  'invalid distance code',
  'invalid distance too far back',
];
const word = { input: 0, outputStart: 1, output: 2, bitCount: 3, mode: 4 } as const;
const storedBytesMode = 2;

/** The fast inflater: our kernel, with its input copied in and its output read in place. */
export class WasmInflater implements Inflater {
  position = 0;
  output: Uint8Array = noBytes;

  private stop = 0;
  private released = false;

  constructor(private readonly kernel: Kernel) {
    this.reset();
  }

  get unusedBits(): number {
    return this.kernel.state[word.bitCount];
  }

  get inStoredBlock(): boolean {
    return this.kernel.state[word.mode] === storedBytesMode;
  }

  get error(): string {
    return errors[this.stop - stops.length];
  }

  reset(window: Uint8Array = noBytes, skipBits = 0): void {
    const { kernel } = this;
    if (window.length > 0) kernel.memory.set(window.subarray(-windowSize), kernel.output);
    kernel.exports.reset(Math.min(window.length, windowSize), skipBits);
  }

  inflate(
    input: Uint8Array,
    start: number,
    end: number,
    maxOutput: number,
    stopAtBlock: boolean,
  ): InflateStop {
    const { kernel } = this;
    const { state } = kernel;
    const size = Math.min(end - start, kernel.inputSize);
    kernel.memory.set(new Uint8Array(input.buffer, input.byteOffset + start, size), kernel.input);
    this.stop = kernel.exports.inflate(size, Math.min(maxOutput, maxOutputSize), Number(stopAtBlock));

    this.position = start + state[word.input] - kernel.input;
    const outputStart = state[word.outputStart];
    this.output = new Uint8Array(kernel.buffer, outputStart, state[word.output] - outputStart);
    if (this.stop >= stops.length) return 'error';
    return stops[this.stop] === 'input' && this.position < end ? 'more' : stops[this.stop];
  }

  /**
   * Gives the content of the tokens from `guessBlocks` in parts, each valid until the next. The inflater must have been
   * reset with the whole window before them.
   */
  *replay(tokens: Uint32Array): Generator<Uint8Array> {
    const { buffer, state, exports, input, inputSize } = this.kernel;
    const area = new Uint32Array(buffer, input, inputSize / 4);
    for (let from = 0; from < tokens.length; from += area.length) {
      const part = tokens.subarray(from, from + area.length);
      area.set(part);
      for (let next = 0; next < part.length;) {
        next = exports.replay(next, part.length);
        yield new Uint8Array(buffer, state[word.outputStart], state[word.output] - state[word.outputStart]);
      }
    }
  }

  window(): Uint8Array {
    const { memory, state, output } = this.kernel;
    return memory.slice(Math.max(output, state[word.output] - windowSize), state[word.output]);
  }

  clone(): Inflater {
    const kernel = Kernel.take();
    if (!kernel)
      throw new GzlensError('io', 'There is not enough memory for the wasm engine; pako needs less');
    const copy = new WasmInflater(kernel);
    const window = this.window();
    kernel.memory.set(this.kernel.memory.subarray(0, kernel.input));
    kernel.memory.set(window, kernel.output);
    kernel.state[word.output] = kernel.output + window.length;
    return copy;
  }

  release(): void {
    if (!this.released) this.kernel.release();
    this.released = true;
  }
}
