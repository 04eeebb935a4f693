import type { CompressionOptions } from '../deflate/deflate-piece';
import type { Write } from '../io/sink';
import { defaultThreads, minParallelSize } from '../threads/pool';
import type { Encoder, Piece } from './encoder';

/**
 * Cuts content into pieces, has several encoded at once, and writes the results in order. Where the cuts fall depends
 * on the content's offsets and the flushes alone, so the bytes are the same with any number of threads.
 */
export class Compressor {
  bytesIn = 0;
  bytesOut = 0;

  private readonly held: Uint8Array;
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
    const { held } = this;
    for (let done = 0; done < bytes.length;) {
      // A full piece waits for more, since it may be the last.
      if (this.heldSize === held.length) await this.cut('more');
      const part = bytes.subarray(done, done + held.length - this.heldSize);
      held.set(part, this.heldSize);
      this.heldSize += part.length;
      this.bytesIn += part.length;
      done += part.length;
    }
  }

  /** Ends the piece here. */
  async cut(ending: Piece['ending']): Promise<void> {
    if (ending === 'more' && this.heldSize === 0) return;
    const threads = this.bytesIn < minParallelSize ? 1 : (this.options.threads ?? defaultThreads());
    const content = new Uint8Array(this.held.subarray(0, this.heldSize));
    this.heldSize = 0;
    const encoded = this.encoder.encode({ content, ending, compression: this.compression, threads });
    // A failure is met when its turn comes.
    encoded.catch(() => undefined);
    this.queue.push(encoded);
    await this.drain(3 * threads);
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
