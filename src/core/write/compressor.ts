import type { Write } from '../../base/bytes/sink';
import type { CompressionOptions } from '../../base/options';
import type { Encoder, Piece } from '../../codecs/encoder';
import { defaultThreads } from '../../platform/pool';

/**
 * Cuts content into pieces, has several encoded at once, and writes the results in order. Where the cuts fall depends
 * on the content's offsets and the flushes alone, so the bytes are the same with any number of threads.
 */
export class Compressor {
  bytesIn = 0;
  bytesOut = 0;

  private held: Uint8Array;
  /** Buffers are reused, since fresh memory for each piece would cost a tenth of the time. */
  private readonly spare: Uint8Array[] = [];
  private heldSize = 0;
  private readonly queue: Promise<Uint8Array>[] = [];

  constructor(
    private readonly encoder: Encoder,
    private readonly output: Write,
    public compression: CompressionOptions,
    private readonly options: { threads?: number; signal?: AbortSignal },
  ) {
    this.held = Buffer.allocUnsafeSlow(encoder.pieceSize);
  }

  async write(bytes: Uint8Array): Promise<void> {
    for (let done = 0; done < bytes.length;) {
      // A full piece waits for more, since it may be the last.
      if (this.heldSize === this.held.length) await this.cut('more');
      const { held } = this;
      const part = bytes.subarray(done, done + held.length - this.heldSize);
      held.set(part, this.heldSize);
      this.heldSize += part.length;
      this.bytesIn += part.length;
      done += part.length;
    }
  }

  /** Ends the current piece, and starts encoding it. */
  async cut(ending: Piece['ending']): Promise<void> {
    if (ending === 'more' && this.heldSize === 0) return;
    const { held, compression } = this;
    const encoded = this.encoder.encode({ content: held.subarray(0, this.heldSize), ending, compression });
    this.held = this.spare.pop() ?? Buffer.allocUnsafeSlow(held.length);
    this.heldSize = 0;
    // A failure is ignored here, since `drain` throws it when it reaches this piece.
    encoded.then(
      () => this.spare.push(held),
      () => undefined,
    );
    this.queue.push(encoded);
    // By default there are more pieces under way than cores, so that no core waits for this thread.
    await this.drain((this.options.threads ?? 3 * defaultThreads()) - 1);
  }

  /** Adds bytes as they are, after the pieces that have been cut. */
  insert(bytes: Uint8Array): void {
    this.queue.push(Promise.resolve(bytes));
  }

  /** Writes until at most `leave` pieces are under way. */
  async drain(leave = 0): Promise<void> {
    for (const encoded of this.queue.splice(0, this.queue.length - leave)) {
      const bytes = await encoded;
      this.options.signal?.throwIfAborted();
      await this.output(bytes);
      this.bytesOut += bytes.length;
    }
  }
}
