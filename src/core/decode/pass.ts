import type { TaskOptions } from '../../base/options';
import { nextTurn } from '../../platform/timers';
import type { Decoder, Event, Steps } from './step';

// Work is counted in bytes of content. A slice is a few milliseconds of it.
const sliceWork = 4 * 1024 * 1024;
const stepWork = 1024;
const busyWork = 256 * 1024;

/** Runs a decoder in slices, between which other requests and cancellations get their turn. */
export class Pass {
  /** Whether the pass has reached the end of the file, or has been closed. */
  done = false;

  private readonly steps: Steps;
  private pending: (() => Promise<void>) | undefined;
  private work = 0;

  /**
   * @param compressedSize Undefined for a pipe.
   * @param index Is told of every event.
   */
  constructor(
    private readonly decoder: Decoder,
    private readonly compressedSize: number | undefined,
    private readonly index?: { record(event: Event): void },
  ) {
    this.steps = decoder.steps();
  }

  get compressedOffset(): number {
    return this.decoder.compressedOffset;
  }

  /**
   * The loop that drives a pass. It checks the signal before each slice, reports progress and yields the compressed
   * offset after it, and closes the pass however the loop ends.
   * @param handle Returns true to end the slice at once.
   */
  async *slices(
    handle: (event: Event) => boolean,
    { signal, onProgress }: TaskOptions,
  ): AsyncGenerator<number, void> {
    try {
      while (!this.done) {
        signal?.throwIfAborted();
        await this.advance(handle);
        onProgress?.({ done: this.compressedOffset, total: this.compressedSize });
        yield this.compressedOffset;
      }
    } finally {
      this.close();
    }
  }

  /** Runs to the end of the file, or until `handle` returns true. Resolves to whether it came to the end. */
  async run(handle: (event: Event) => boolean, options: TaskOptions = {}): Promise<boolean> {
    let isStopped = false;
    const slices = this.slices((event) => (isStopped = handle(event)), options);
    while (!(await slices.next()).done) if (isStopped as boolean) this.close();
    return !isStopped;
  }

  /**
   * Runs one slice, or until `handle` returns true. A slice also ends before the decoder waits for input, so
   * that the caller can pass on what it has. Call it directly only for a pass that several callers share.
   */
  async advance(handle: (event: Event) => boolean): Promise<void> {
    if (this.pending) {
      // The wait stays pending until it succeeds, so that a failed read can be tried again.
      await this.pending();
      this.pending = undefined;
    }
    if (this.work >= sliceWork) {
      this.work = 0;
      await nextTurn();
    }
    try {
      this.runSlice(handle);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  close(): void {
    this.done = true;
    this.steps.return();
  }

  private runSlice(handle: (event: Event) => boolean): void {
    while (this.work < sliceWork) {
      const next = this.steps.next();
      if (next.done) {
        this.done = true;
        return;
      }
      const step = next.value;
      if (step.type === 'wait') {
        this.work += stepWork;
        this.pending = step.until;
        return;
      }
      if (step.type === 'busy') {
        this.work += busyWork;
      } else {
        this.work += stepWork + (step.type === 'content' ? step.bytes.length : 0);
        this.index?.record(step);
        if (handle(step)) return;
      }
    }
  }
}
