import { noBytes } from '../../base/bytes/byte-source';
import { lazy } from '../../platform/lazy/load';
import { instantiate } from '../../platform/wasm';
import type { BodyInflater, InflateStop } from './inflater';

/** The part of zip.js's zlib that is used here. Its version is pinned for the sake of these names. */
interface Exports {
  memory: { buffer: ArrayBuffer };
  malloc: (size: number) => number;
  inflate9_new: () => number;
  inflate9_init_raw: (stream: number) => number;
  /** Returns zlib's status in the top byte, and the size of the output in the lower three. */
  inflate9_process: (
    stream: number,
    input: number,
    inputSize: number,
    output: number,
    room: number,
    flush: 0,
  ) => number;
  inflate9_last_consumed: (stream: number) => number;
}

const bufferSize = 64 * 1024;
const streamEnd = 1;
const noProgress = -5;

/**
 * Deflate64 (64 KiB window) is what Windows writes for large files. This inflater cannot stop at blocks, so
 * it gives no checkpoints.
 */
export class Deflate64Inflater implements BodyInflater {
  position = 0;
  output: Uint8Array = noBytes;
  readonly error = 'invalid Deflate64 data';

  private readonly zlib = instantiate(lazy('deflate64').base64) as Exports;
  private readonly buffers = this.zlib.malloc(2 * bufferSize);
  private readonly stream = this.zlib.inflate9_new();

  constructor() {
    this.zlib.inflate9_init_raw(this.stream);
  }

  inflate(input: Uint8Array, start: number, end: number): InflateStop {
    const { zlib, stream, buffers } = this;
    const size = Math.min(end - start, bufferSize);
    new Uint8Array(zlib.memory.buffer).set(input.subarray(start, start + size), buffers);
    const result = zlib.inflate9_process(stream, buffers, size, buffers + bufferSize, bufferSize, 0);
    const status = result >> 24;
    this.position = start + zlib.inflate9_last_consumed(stream);
    this.output = new Uint8Array(
      zlib.memory.buffer,
      buffers + bufferSize,
      Math.min(result & 0xffffff, bufferSize),
    );
    if (status === streamEnd) return 'end';
    if (status < 0 && status !== noProgress) return 'error';
    return this.position < end || this.output.length === bufferSize ? 'more' : 'input';
  }
}
