import { noBytes } from '../../base/bytes/byte-source';
import type { EntryScanner, StoredEntry } from './entry-scanner';

const holeChunkSize = 1024 * 1024;

/** Reads a sequential archive's entries with their data in one pass, which also works on a pipe. */
export class EntriesInOrder {
  private chunk: Uint8Array = noBytes;
  private chunkOffset = 0;
  /** The chunks after `chunk` that the scanner has taken while it held entries back. */
  private readonly ahead: Uint8Array[] = [];

  constructor(
    private readonly chunks: AsyncIterator<Uint8Array, void>,
    readonly scanner: EntryScanner,
  ) {}

  async *entries(): AsyncGenerator<StoredEntry, void> {
    const { entries } = this.scanner;
    for (let index = 0; index < entries.length || !this.scanner.done;) {
      if (index < entries.length) yield entries[index++];
      else await (this.scanner.isHoldingBack ? this.loadAhead() : this.load());
    }
  }

  /** Yields the latest entry's data, each part with its offset. A sparse file ends with an empty part. */
  async *parts(entry: StoredEntry): AsyncGenerator<{ offset: number; bytes: Uint8Array }, void> {
    const { dataOffset, size, runs } = entry;
    let at = dataOffset;
    for (const run of runs ?? [{ offset: 0, length: size }]) {
      for (const end = at + run.length; at < end;) {
        while (at >= this.chunkOffset + this.chunk.length) {
          if (this.scanner.done && this.ahead.length === 0) return;
          await this.load();
        }
        const bytes = this.chunk.subarray(at - this.chunkOffset, end - this.chunkOffset);
        yield { offset: run.offset + run.length - (end - at), bytes };
        at += bytes.length;
      }
    }
    if (runs) yield { offset: size, bytes: noBytes };
  }

  /** The latest entry's content, if it has no holes and is all in memory. It is valid until the next call of any method. */
  loaded({ dataOffset, size, runs }: StoredEntry): Uint8Array | undefined {
    const start = dataOffset - this.chunkOffset;
    const isLoaded = !runs && start >= 0 && start + size <= this.chunk.length;
    return isLoaded ? this.chunk.subarray(start, start + size) : undefined;
  }

  /** Yields the latest entry's content, with zeros for the holes of a sparse file. */
  async *content(entry: StoredEntry): AsyncGenerator<Uint8Array, void> {
    let size = 0;
    for await (const { offset, bytes } of this.parts(entry)) {
      for (; size < offset; size += holeChunkSize) yield Buffer.alloc(Math.min(offset - size, holeChunkSize));
      yield bytes;
      size = offset + bytes.length;
    }
  }

  private async load(): Promise<void> {
    this.chunkOffset += this.chunk.length;
    this.chunk = this.ahead.shift() ?? (await this.scanNext());
  }

  /** Scans on until held-back entries are listed. Chunks are copied, as each is valid only until the next. */
  private async loadAhead(): Promise<void> {
    const { entries } = this.scanner;
    const count = entries.length;
    const passed = entries.at(-1)?.dataOffset ?? 0;
    // The chunks that end before the last entry that was given are no longer needed.
    while (this.ahead.length > 0 && this.chunkOffset + this.chunk.length <= passed) await this.load();
    this.chunk = Buffer.from(this.chunk);
    while (this.scanner.isHoldingBack && entries.length === count)
      this.ahead.push(Buffer.from(await this.scanNext()));
  }

  private async scanNext(): Promise<Uint8Array> {
    const next = await this.chunks.next();
    if (next.done) this.scanner.end();
    else this.scanner.take(next.value);
    return next.done ? noBytes : next.value;
  }
}
