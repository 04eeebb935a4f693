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
  replay: (first: number, end: number) => number;
  fold: (start: number, end: number, crc: number) => number;
  findLines: (start: number, end: number, needleSize: number, lineEnd: number) => number;
  hasControls: (start: number, end: number) => number;
  countBytes: (start: number, end: number, value: number) => number;
}

const maxIdle = 4;

const idle: Kernel[] = [];
const byMemory = new WeakMap<ArrayBufferLike, Kernel>();
let unavailable = false;

export class Kernel {
  readonly exports = instantiate(base64) as Exports;
  readonly buffer = this.exports.memory.buffer;
  readonly memory: Uint8Array = new Uint8Array(this.buffer);
  readonly state = new Uint32Array(this.buffer, this.exports.STATE.value);
  readonly input = this.exports.INPUT.value;
  readonly inputSize = this.exports.INPUT_SIZE.value;
  readonly output = this.exports.OUTPUT.value;
  readonly foldResult = this.exports.FOLD_RESULT.value;

  private constructor() {
    byMemory.set(this.buffer, this);
  }

  /** Takes an idle or new instance. There is none without WebAssembly, SIMD or enough address space. */
  static take(): Kernel | undefined {
    if (idle.length > 0 || unavailable) return idle.pop();
    try {
      return new Kernel();
    } catch {
      unavailable = true;
      return undefined;
    }
  }

  /** Finds the instance whose memory holds these bytes, so that it can work on them in place. */
  static holding(bytes: Uint8Array): Kernel | undefined {
    return byMemory.get(bytes.buffer);
  }

  release(): void {
    if (idle.length < maxIdle) idle.push(this);
  }
}
