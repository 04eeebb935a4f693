import type { ZStream } from 'pako';
import { noBytes } from '../../base/bytes/byte-source';
import { lazy } from '../../platform/lazy/load';
import { type Inflater, type InflateStop, maxOutputSize } from './inflater';

/**
 * The part of pako's private state that stands in for zlib's inflatePrime, inflateCopy, inflateMark and
 * inflateGetDictionary, which pako lacks. This is why its version is pinned.
 */
interface PakoState {
  strm: ZStream | null;
  mode: number;
  hold: number;
  bits: number;
  window: Uint8Array | null;
  whave: number;
  wnext: number;
}

const copyingStoredBlock = 16195;

// The flags in zlib's `data_type`.
const inLastBlock = 64;
const atBlockEnd = 128;

/** The portable inflater. */
export class PakoInflater implements Inflater {
  position = 0;
  output = noBytes;
  unusedBits = 0;

  private readonly pako = lazy('pako');
  private readonly stream = new this.pako.ZStream();
  private skipBits = 0;

  constructor() {
    this.pako.zlibInflateInit2(this.stream, -15);
    this.stream.output = new Uint8Array(maxOutputSize);
  }

  get inStoredBlock(): boolean {
    return this.state.mode === copyingStoredBlock;
  }

  get error(): string {
    return this.stream.msg;
  }

  reset(window?: Uint8Array, skipBits = 0): void {
    this.pako.zlibInflateReset(this.stream);
    if (window?.length) this.pako.zlibInflateSetDictionary(this.stream, window);
    this.skipBits = skipBits;
  }

  inflate(
    input: Uint8Array,
    start: number,
    end: number,
    maxOutput: number,
    stopAtBlock: boolean,
  ): InflateStop {
    const { stream } = this;
    if (this.skipBits > 0 && start < end) {
      this.state.hold = input[start++] >> this.skipBits;
      this.state.bits = 8 - this.skipBits;
      this.skipBits = 0;
    }
    stream.input = input;
    stream.next_in = start;
    stream.avail_in = end - start;
    stream.next_out = 0;
    stream.avail_out = Math.min(maxOutput, maxOutputSize);

    let status = this.pako.zlibInflate(stream, stopAtBlock ? this.pako.Z_BLOCK : this.pako.Z_NO_FLUSH);
    const blockEnded = stopAtBlock && (stream.data_type & atBlockEnd) !== 0;
    this.unusedBits = stream.data_type & 7;
    if (blockEnded && stream.data_type & inLastBlock)
      status = this.pako.zlibInflate(stream, this.pako.Z_NO_FLUSH);

    this.position = stream.next_in;
    this.output = stream.output.subarray(0, stream.next_out);
    if (status === this.pako.Z_DATA_ERROR) return 'error';
    if (status === this.pako.Z_STREAM_END) return 'end';
    if (blockEnded) return 'block';
    return stream.avail_out === 0 ? 'more' : 'input';
  }

  window(): Uint8Array {
    const { window, whave, wnext } = this.state;
    return window ? Buffer.concat([window.subarray(wnext, whave), window.subarray(0, wnext)]) : noBytes;
  }

  clone(): Inflater {
    const copy = new PakoInflater();
    Object.assign(copy.state, structuredClone({ ...this.state, strm: null }), { strm: copy.stream });
    copy.skipBits = this.skipBits;
    return copy;
  }

  release(): void {
    this.output = noBytes;
  }

  private get state(): PakoState {
    return this.stream.state as PakoState;
  }
}
