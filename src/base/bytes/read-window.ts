import { bytesSource, noBytes } from './byte-source';
import { type Feed, sourceFeed } from './feed';

// The first read is small so that the first content comes quickly; later ones grow.
const firstReadSize = 64 * 1024;
const maxReadSize = 1024 * 1024;
const empty: Buffer = Buffer.alloc(0);

/** The part of a feed that a parser has in memory. It only moves forward. */
export class ReadWindow {
  /** The loaded bytes. They are overwritten by the next `load`. */
  bytes: Buffer;
  /** The offset in the feed just past the loaded bytes. */
  end: number;
  /** Whether the feed ends at `end`. */
  atEnd: boolean;

  private buffer = empty;
  private readSize = firstReadSize;

  /** @param start The offset in the feed of `bytes[0]`. */
  constructor(
    readonly feed: Feed,
    public start: number,
    private readonly releases = true,
  ) {
    const held = feed.held?.(start);
    this.bytes = held ?? empty;
    this.end = start + this.bytes.length;
    this.atEnd = held !== undefined && this.end === feed.size;
  }

  /** Makes a window that holds all there is, so that its reader never has to wait. */
  static holding(bytes: Buffer, start: number): ReadWindow {
    const window = new ReadWindow(sourceFeed(bytesSource(noBytes)), start);
    return Object.assign(window, { bytes, end: start + bytes.length, atEnd: true });
  }

  /** Whether the bytes before `offset` are loaded, or never will be. */
  reaches(offset: number): boolean {
    return offset <= this.end || this.atEnd;
  }

  /** Drops the bytes before `keepFrom`, and loads at least one more unless the feed has ended. */
  async load(keepFrom: number): Promise<void> {
    const kept = this.bytes.subarray(keepFrom - this.start);
    const wanted = Math.min(this.readSize, (this.feed.size ?? Infinity) - this.end);
    if (kept.length + wanted > this.buffer.length) {
      this.buffer = Buffer.allocUnsafeSlow(kept.length * 2 + Math.max(wanted, 0));
    }
    if (keepFrom > this.start || kept.buffer !== this.buffer.buffer) this.buffer.set(kept);
    this.start = keepFrom;
    this.end = keepFrom + kept.length;
    this.bytes = this.buffer.subarray(0, kept.length);
    if (this.releases) this.feed.release(keepFrom);

    const count = await this.feed.read(this.buffer.subarray(kept.length), this.end);
    this.end += count;
    this.bytes = this.buffer.subarray(0, kept.length + count);
    this.atEnd = count === 0 || this.end === this.feed.size;
    this.readSize = Math.min(this.readSize * 2, maxReadSize);
  }

  /** Moves on to an offset without reading what lies before it. It does nothing if that is loaded already. */
  skipTo(offset: number): void {
    if (offset <= this.end) return;
    this.start = this.end = offset;
    this.bytes = this.buffer.subarray(0, 0);
  }

  /** Makes a second window for looking ahead, which neither moves this one nor releases the feed's bytes. */
  fork(offset: number): ReadWindow {
    return new ReadWindow(this.feed.present ?? this.feed, offset, false);
  }
}
