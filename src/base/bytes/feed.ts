import { GzlensError, misuse } from '../errors';
import { abortable } from './abortable';
import { type ByteSource, bytesSource, readBytes } from './byte-source';
import type { FileParts } from './file-parts';

/** The head is the start of an input, from which its format is detected. A stream never drops it. */
const headSize = 68 * 1024;

/** How far a decoder may read beyond its position in a stream, which has to keep those bytes in memory. */
const streamLookAhead = 16 * 1024 * 1024;

const maxHeldSize = 512 * 1024 * 1024;

/** What a decoder reads: a `ByteSource`, or a stream that keeps its bytes until they are released. */
export interface Feed {
  /** The size is undefined for a stream. */
  readonly size: number | undefined;
  readonly lookAhead: number;
  readonly fileParts?: FileParts;
  readonly name?: string;
  /** A feed that waits for more bytes has this view, which ends where they end now. Looking ahead uses it. */
  readonly present?: Feed;
  /** Gives the bytes from `offset` on that are in memory already, if there are any. They never change. */
  readonly held?: (offset: number) => Buffer | undefined;
  read(target: Uint8Array, offset: number): Promise<number>;
  /** Tells the feed that nothing before `offset` will be read again, except for the head. */
  release(offset: number): void;
}

export function sourceFeed(source: ByteSource): Feed {
  return {
    size: source.size,
    fileParts: source.fileParts,
    name: source.name,
    lookAhead: Infinity,
    read: async (target, offset) =>
      offset < source.size ? source.read(target.subarray(0, source.size - offset), offset) : 0,
    release: () => undefined,
  };
}

/** Gives the start of a feed, up to its `lookAhead`, and releases nothing, so it can be read again. */
export function retainingFeed(feed: Feed): Feed {
  return {
    size: feed.size,
    lookAhead: feed.lookAhead,
    read: async (target, offset) => (offset < feed.lookAhead ? feed.read(target, offset) : 0),
    release: () => undefined,
  };
}

/** Makes a source of a feed, for work that has to seek. A stream is read into memory first. */
export async function holdFeed(feed: Feed): Promise<ByteSource> {
  if (feed.size !== undefined)
    return {
      size: feed.size,
      name: feed.name,
      fileParts: feed.fileParts,
      read: (target, offset) => feed.read(target, offset),
    };
  if (feed.present) throw misuse('This archive cannot be followed: its listing comes last');
  const parts: Buffer[] = [];
  for (let size = 0; parts.at(-1)?.length !== 0; size += parts[parts.length - 1].length) {
    if (size > maxHeldSize)
      throw new GzlensError(
        'too-large',
        'This needs a file: a stream is held in memory, to a limit of 512 MiB',
      );
    feed.release(size);
    parts.push(await readBytes(feed, size, 1024 * 1024));
  }
  return bytesSource(Buffer.concat(parts));
}

export function readHead(feed: Feed): Promise<Buffer> {
  return readBytes(feed.present ?? feed, 0, Math.min(headSize, feed.size ?? Infinity));
}

/** A feed that reads a Node stream, a web stream or any other async iterable of bytes. */
export class StreamFeed implements Feed {
  readonly size = undefined;
  readonly lookAhead = streamLookAhead;

  private readonly chunks: AsyncIterator<unknown>;
  private readonly head = Buffer.alloc(headSize);
  /** Holds the stream's bytes from `keptOffset` to `endOffset`. */
  private kept = Buffer.alloc(0);
  private keptOffset = 0;
  private endOffset = 0;
  private releasedOffset = 0;
  private ended = false;

  constructor(
    stream: AsyncIterable<Uint8Array>,
    private readonly signal?: AbortSignal,
    readonly name?: string,
  ) {
    this.chunks = stream[Symbol.asyncIterator]();
  }

  async read(target: Uint8Array, offset: number): Promise<number> {
    while (offset >= this.endOffset && !this.ended) await this.pull();
    if (offset >= this.endOffset) return 0;
    if (offset < this.keptOffset)
      return this.head.copy(target, 0, offset, Math.min(headSize, this.endOffset));
    return this.kept.copy(target, 0, offset - this.keptOffset, this.endOffset - this.keptOffset);
  }

  release(offset: number): void {
    this.releasedOffset = offset;
  }

  /** Tells the stream that no more will be read. It does not wait: the stream may be blocked in a read. */
  close(): void {
    if (!this.ended) this.chunks.return?.().catch(() => undefined);
  }

  private async pull(): Promise<void> {
    const next = await abortable(this.chunks.next(), this.signal);
    if (next.done) {
      this.ended = true;
      return;
    }
    const chunk = next.value;
    if (!(chunk instanceof Uint8Array)) {
      throw misuse('The stream gives text or objects, but compressed data is bytes');
    }
    if (this.endOffset < headSize)
      this.head.set(chunk.subarray(0, headSize - this.endOffset), this.endOffset);
    if (this.endOffset - this.keptOffset + chunk.length > this.kept.length) this.makeRoom(chunk.length);
    this.kept.set(chunk, this.endOffset - this.keptOffset);
    this.endOffset += chunk.length;
  }

  private makeRoom(length: number): void {
    const rest = this.kept.subarray(this.releasedOffset - this.keptOffset, this.endOffset - this.keptOffset);
    const needed = rest.length + length;
    if (needed * 2 > this.kept.length) this.kept = Buffer.allocUnsafeSlow(needed * 3);
    this.kept.set(rest);
    this.keptOffset = this.releasedOffset;
  }
}
