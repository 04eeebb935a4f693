/** Loads the WebAssembly kernel, and lends out its instances. */
import { base64 } from '#kernel';
import { instantiate } from '../../platform/wasm';

type Constant =
  | 'FOLD_RESULT'
  | 'FOUND_LINES'
  | 'INPUT'
  | 'INPUT_SIZE'
  | 'MAX_FOUND_LINES'
  | 'NEEDLE'
  | 'NEEDLE_FOLDS'
  | 'OUTPUT'
  | 'STATE';

/** What `kernel/main.ts` exports. */
interface Exports extends Record<Constant, { value: number }> {
  memory: { buffer: ArrayBuffer };
  reset: (windowSize: number, skipBits: number) => void;
  inflate: (inputSize: number, maxOutput: number, stopAtBlock: number) => number;
  fold: (start: number, end: number, crc: number) => number;
  findLines: (start: number, end: number, needleSize: number, lineEnd: number) => number;
  countBytes: (start: number, end: number, value: number) => number;
}

const maxIdle = 4;

const idle: Kernel[] = [];
const byMemory = new WeakMap<ArrayBufferLike, Kernel>();
let unavailable = false;

export class Kernel {
  readonly exports: Exports;
  readonly buffer: ArrayBuffer;
  readonly memory: Uint8Array;
  readonly state: Uint32Array;
  readonly input: number;
  readonly inputSize: number;
  readonly output: number;
  readonly foldResult: number;

  private constructor() {
    const exports = instantiate(base64) as Exports;
    this.exports = exports;
    this.buffer = exports.memory.buffer;
    this.memory = new Uint8Array(this.buffer);
    this.state = new Uint32Array(this.buffer, exports.STATE.value);
    this.input = exports.INPUT.value;
    this.inputSize = exports.INPUT_SIZE.value;
    this.output = exports.OUTPUT.value;
    this.foldResult = exports.FOLD_RESULT.value;
    byMemory.set(this.buffer, this);
  }

  /** Undefined where there is no WebAssembly, no SIMD, or no address space for its memory. */
  static take(): Kernel | undefined {
    if (idle.length > 0 || unavailable) return idle.pop();
    try {
      return new Kernel();
    } catch {
      unavailable = true;
      return undefined;
    }
  }

  /** The instance whose memory holds these bytes, so that it can work on them in place. */
  static holding(bytes: Uint8Array): Kernel | undefined {
    return byMemory.get(bytes.buffer);
  }

  release(): void {
    if (idle.length < maxIdle) idle.push(this);
  }
}
