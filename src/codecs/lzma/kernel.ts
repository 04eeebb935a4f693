/** Wraps the LZMA kernel in an object that decodes one stream. */
import { formatSize } from '../../base/display';
import { type Global, type KernelExports, KernelPool, noMemoryFor } from '../kernel-pool';

/** The largest that xz and 7-Zip write. */
export const maxDictionarySize = 1536 * 1024 * 1024;
/** LZMA treats a smaller dictionary as one of this size. */
const minDictionarySize = 4096;

/** How much input one call takes. */
export const maxInputSize = 64 * 1024;
/** A call that does not have the last of the input leaves about this much, which is more than any symbol takes. */
export const inputMargin = 128;
/** How many bytes start the range decoder. */
export const rangeStartSize = 5;

type Globals =
  'CODE' | 'CRC' | 'INPUT' | 'RANGE' | 'STATE' | 'consumed' | 'filled' | 'output' | 'ringStart' | 'shift';

/** What `kernel/main.ts` exports. */
interface Exports extends KernelExports, Record<Globals, Global> {
  open: (dictionarySize: number, literalBits: number) => number;
  setProperties: (contextBits: number, literalPositionBits: number, positionBits: number) => void;
  resetState: () => void;
  resetDictionary: () => void;
  restoreDictionary: (size: number, lowBits: number) => number;
  startStep: () => number;
  endStep: (size: number) => void;
  decode: (inputSize: number, pauseSize: number, room: number) => number;
  updateCrc64: (start: number, size: number) => void;
}

/** In the order of the codes in `kernel/layout.ts`. The last two are errors. */
const stops = [
  'paused',
  'end',
  'cut',
  'a match reaches too far back',
  'it goes on past its stated size',
] as const;
export type Stop = (typeof stops)[number];

/** The specification calls them lc, lp and pb. */
export type Properties = [contextBits: number, literalPositionBits: number, positionBits: number];

export function propertiesOf(byte: number): Properties | undefined {
  return byte < 225 ? [byte % 9, Math.floor(byte / 9) % 5, Math.floor(byte / 45)] : undefined;
}

const pool = new KernelPool<Exports>('lzma-kernel');

export class LzmaKernel {
  /** What the last call decoded. It is valid until the next. */
  output: Uint8Array = new Uint8Array(0);

  private readonly exports = pool.take();
  private readonly input = this.exports.INPUT.value;
  private memory = Buffer.from(this.exports.memory.buffer);

  /** How many bytes of its input the last call took. */
  get consumed(): number {
    return this.exports.consumed.value;
  }

  /** Whether the range decoder is in the state in which an encoder leaves it. */
  get isFinished(): boolean {
    return !this.needsByte && this.memory.readUInt32LE(this.exports.CODE.value) === 0;
  }

  /** Whether the range decoder lacks its last byte. */
  get needsByte(): boolean {
    return this.memory.readUInt32LE(this.exports.RANGE.value) < 2 ** 24;
  }

  /** How many bytes the dictionary holds. */
  get filled(): number {
    return this.exports.filled.value;
  }

  /** The CRC-64 of all that `updateCrc64` was given since `open`, as xz stores it. */
  get crc64(): Buffer {
    const at = this.exports.CRC.value;
    return this.memory.subarray(at, at + 8);
  }

  /** @param literalBits The most that the first two properties add up to. */
  open(dictionarySize: number, literalBits: number): void {
    if (!this.exports.open(Math.max(dictionarySize, minDictionarySize), literalBits))
      throw noMemoryFor(`an LZMA dictionary of ${formatSize(dictionarySize)}`);
    this.memory = Buffer.from(this.exports.memory.buffer);
    this.crc64.fill(0);
  }

  /** Without properties, it keeps the last ones. */
  resetState(properties?: Properties): void {
    if (properties) this.exports.setProperties(...properties);
    this.exports.resetState();
  }

  resetDictionary(): void {
    this.exports.resetDictionary();
  }

  /** Returns false if no encoder starts with these bytes. */
  startRange(bytes: Buffer): boolean {
    const code = bytes.readUInt32BE(1);
    this.memory.writeUInt32LE(0xffffffff, this.exports.RANGE.value);
    this.memory.writeUInt32LE(code, this.exports.CODE.value);
    return bytes[0] === 0 && code !== 0xffffffff;
  }

  /**
   * @param isLast Whether the input ends with these bytes. If not, there must be more than `inputMargin`.
   * @param room How much content there may still be.
   */
  decode(input: Uint8Array, isLast: boolean, room: number): Stop {
    const { exports, memory } = this;
    memory.set(input, this.input);
    // An end marker may end in zeros that the caller has taken for padding.
    memory.fill(0, this.input + input.length, this.input + input.length + 32);
    const start = exports.startStep();
    const stop = exports.decode(
      input.length,
      input.length - (isLast ? 0 : inputMargin),
      Math.min(room, 2 ** 30),
    );
    this.output = memory.subarray(start, exports.output.value);
    return stops[stop];
  }

  /** Adds up to `maxInputSize` bytes to the dictionary as they are. */
  store(bytes: Uint8Array): void {
    const start = this.exports.startStep();
    this.memory.set(bytes, start);
    this.exports.endStep(bytes.length);
    this.output = this.memory.subarray(start, start + bytes.length);
  }

  /** Bytes that lie outside the kernel are copied in through its input, which is free between calls. */
  updateCrc64(bytes: Uint8Array): void {
    const { exports, memory, input } = this;
    if (bytes.buffer === memory.buffer) {
      exports.updateCrc64(bytes.byteOffset, bytes.length);
      return;
    }
    for (let at = 0; at < bytes.length; at += maxInputSize) {
      const part = bytes.subarray(at, at + maxInputSize);
      memory.set(part, input);
      exports.updateCrc64(input, part.length);
    }
  }

  /** The state, the low bits of the position, and the dictionary. The parts are valid until the next call. */
  save(): Uint8Array[] {
    const { memory, filled, exports } = this;
    const [front, end] = [exports.ringStart.value, exports.output.value];
    const newer = memory.subarray(Math.max(front, end - filled), end);
    const olderEnd = front + exports.shift.value;
    const older = memory.subarray(olderEnd - (filled - newer.length), olderEnd);
    return [memory.subarray(exports.STATE.value, front), Uint8Array.of(end & 15), older, newer];
  }

  /** Takes the joined parts of `save`, after an `open` with the same arguments. */
  restore(saved: Uint8Array): void {
    const { memory, exports } = this;
    const stateSize = exports.ringStart.value - exports.STATE.value;
    const dictionary = saved.subarray(stateSize + 1);
    memory.set(saved.subarray(0, stateSize), exports.STATE.value);
    memory.set(dictionary, exports.restoreDictionary(dictionary.length, saved[stateSize]));
  }

  release(): void {
    pool.release(this.exports);
  }
}
