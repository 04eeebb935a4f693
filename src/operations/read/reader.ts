import { checkInteger, DamageError } from '../../base/errors';

/** A seek forward by up to this much keeps decoding, rather than starting a new pass. */
const maxSkip = 1024 * 1024;

/** Reads content piece by piece. Await each call before making the next. */
export interface Reader {
  /** The offset of the next byte that `read` gives. */
  readonly position: number;
  /**
   * The next `length` bytes: fewer at the end, and then none. Damage is thrown by the first call that finds
   * no bytes left.
   */
  read(length: number): Promise<Uint8Array>;
  /** Reads as `read` does, but leaves the position unchanged. */
  peek(length: number): Promise<Uint8Array>;
  seek(position: number): void;
  rewind(): void;
}

type ChunksFrom = (offset: number) => AsyncGenerator<Uint8Array, void>;

export class ChunkReader implements Reader {
  position = 0;

  private chunks: AsyncGenerator<Uint8Array, void> | undefined;
  /** The decoded bytes that are buffered. They start at `heldOffset` in the content. */
  private held: Buffer = Buffer.alloc(0);
  private heldOffset = 0;
  private damage: DamageError | undefined;

  constructor(private readonly chunksFrom: ChunksFrom) {}

  async read(length: number): Promise<Uint8Array> {
    const bytes = await this.peek(length);
    this.position += bytes.length;
    return bytes;
  }

  async peek(length: number): Promise<Uint8Array> {
    checkInteger('length', length, 0);
    await this.fill(length);
    const start = this.position - this.heldOffset;
    const bytes = Buffer.from(this.held.subarray(start, start + length));
    if (bytes.length === 0 && length > 0 && this.damage) throw this.damage;
    return bytes;
  }

  seek(position: number): void {
    checkInteger('position', position, 0);
    this.position = position;
  }

  rewind(): void {
    this.seek(0);
  }

  private async fill(length: number): Promise<void> {
    const { position } = this;
    if (
      !this.chunks ||
      position < this.heldOffset ||
      position > this.heldOffset + this.held.length + maxSkip
    ) {
      await this.chunks?.return();
      this.chunks = this.chunksFrom(position);
      this.held = Buffer.alloc(0);
      this.heldOffset = position;
      this.damage = undefined;
    }
    let end = this.heldOffset + this.held.length;
    if (end >= position + length) return;

    const parts = [this.held];
    try {
      while (end < position + length) {
        const next = await this.chunks.next();
        if (next.done) break;
        parts.push(Buffer.from(next.value));
        end += next.value.length;
      }
    } catch (error) {
      if (!(error instanceof DamageError)) {
        this.chunks = undefined;
        throw error;
      }
      this.damage = error;
    }
    const start = Math.min(position, end);
    this.held = Buffer.concat(parts).subarray(start - this.heldOffset);
    this.heldOffset = start;
  }
}
