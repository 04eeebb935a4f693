/**
 * Reads the content of a 7z's blocks at any offset. A solid block can be decoded only from its start, so readers are left
 * where they stopped, for the next entry. Recent content is kept too, since the start of an entry is read several times
 * while its format is detected. So going through the entries in order decodes each block once.
 */
import { type ByteSource, noBytes, readBytes } from '../../base/bytes/byte-source';
import { Recent } from '../../base/recent';
import { checkpointAt, Checkpoints, restartPointOf } from '../../core/seek/checkpoints';
import type { Block } from './blocks';
import { BlockFailure, type Chunks, type CodingSetup, isSource, openBlock } from './coding';

/** Each holds a dictionary. With several, one that follows behind another, as for a zip inside, need not start anew. */
const maxReaders = 3;
const maxRecentSize = 16 * 1024 * 1024;
const maxRecentCount = 512;
const storedReadSize = 256 * 1024;

interface Reader {
  block: Block;
  chunks: Chunks;
  /** The content offset of its next chunk. */
  offset: number;
}

export class BlockContents {
  /** The one that was used last comes last. */
  private readonly readers: Reader[] = [];
  private readonly recent: { block: Block; offset: number; bytes: Buffer }[] = [];
  private recentSize = 0;
  private readonly stored = new Recent<Block, ByteSource>(maxReaders);
  /** Restart points cost time and memory, so only the blocks in which a user seeks have any. */
  private readonly checkpoints = new Recent<Block, Checkpoints>(2);
  /** Without this, each entry after damage would have its block decoded up to there again. */
  private readonly failures = new Map<Block, { offset: number; failure: BlockFailure }>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly setup: CodingSetup) {}

  keepRestartPoints(block: Block): void {
    if (!this.checkpoints.get(block)) this.checkpoints.set(block, new Checkpoints());
  }

  /** Gives the bytes from an offset on, if they are at hand. They do not change. */
  peek(block: Block, offset: number): Uint8Array | undefined {
    const piece = this.recent.findLast(
      (each) => each.block === block && each.offset <= offset && offset < each.offset + each.bytes.length,
    );
    return piece?.bytes.subarray(offset - piece.offset);
  }

  /** Takes one step towards an offset, and gives no bytes until it is there. It throws a `BlockFailure` for damage. */
  read(block: Block, offset: number): Promise<Uint8Array> {
    const bytes = this.queue.then(() => this.peek(block, offset) ?? this.step(block, offset));
    this.queue = bytes.catch(() => undefined);
    return bytes;
  }

  private async step(block: Block, offset: number): Promise<Uint8Array> {
    const known = this.failures.get(block);
    if (known && known.offset <= offset) throw known.failure;
    const endsEarly = (): BlockFailure => new BlockFailure('bad-data', 'its block ends early');
    const reader = this.stored.get(block) ?? (await this.takeReader(block, offset));
    if ('read' in reader) {
      const bytes = await readBytes(reader, offset, Math.min(storedReadSize, block.last.size - offset));
      if (bytes.length === 0) throw endsEarly();
      return this.keep(block, offset, bytes);
    }
    try {
      const { value: bytes } = await reader.chunks.next();
      if (!bytes) throw endsEarly();
      const start = (reader.offset += bytes.length) - bytes.length;
      if (bytes.length > 0 && offset - start < maxRecentSize) this.keep(block, start, Buffer.from(bytes));
    } catch (error) {
      if (error instanceof BlockFailure) this.failures.set(block, { offset: reader.offset, failure: error });
      throw error;
    }
    if (reader.offset < block.last.size) this.readers.push(reader);
    else await reader.chunks.return();
    return this.peek(block, offset) ?? noBytes;
  }

  /** Takes the nearest reader out of the list, or starts one if a restart point is nearer. */
  private async takeReader(block: Block, offset: number): Promise<Reader | ByteSource> {
    const { readers, checkpoints } = this;
    const nearest = readers
      .filter((each) => each.block === block && each.offset <= offset)
      .sort((a, b) => b.offset - a.offset)
      .at(0);
    const checkpoint = (checkpoints.get(block) ?? new Checkpoints()).last(
      ({ packed }) => packed.contentOffset <= offset,
    );
    if (nearest && nearest.offset >= checkpoint.packed.contentOffset)
      return readers.splice(readers.indexOf(nearest), 1)[0];

    if (readers.length === maxReaders) await readers.shift()?.chunks.return();
    const start = restartPointOf(checkpoint);
    const isDue = (contentOffset: number): boolean =>
      contentOffset >= (checkpoints.get(block)?.dueAt ?? Infinity);
    const output = await openBlock(block, this.setup, {
      start,
      wantsBlock: isDue,
      add(point) {
        if (isDue(point.contentOffset)) checkpoints.get(block)?.add(checkpointAt(point, 0));
      },
    });
    return isSource(output)
      ? this.stored.set(block, output)
      : { block, chunks: output, offset: start.contentOffset };
  }

  private keep(block: Block, offset: number, bytes: Buffer): Buffer {
    const { recent } = this;
    recent.push({ block, offset, bytes });
    this.recentSize += bytes.length;
    while (recent.length > 1 && (this.recentSize > maxRecentSize || recent.length > maxRecentCount))
      this.recentSize -= recent.shift()?.bytes.length ?? 0;
    return bytes;
  }
}
