import type { TarEntry } from './parser';
import { TarScanner } from './scanner';

/** Reads a tar's entries with their data in one pass over its bytes, which may come from a pipe. */
export class TarInOrder {
  readonly scanner: TarScanner;
  private chunk: Uint8Array = new Uint8Array(0);
  private chunkOffset = 0;

  constructor(
    private readonly chunks: AsyncIterator<Uint8Array, void>,
    nameEncoding: string | undefined,
  ) {
    this.scanner = new TarScanner(nameEncoding);
  }

  async *entries(): AsyncGenerator<TarEntry, void> {
    const { entries } = this.scanner;
    for (let index = 0; index < entries.length || !this.scanner.done;) {
      if (index < entries.length) yield entries[index++];
      else await this.load();
    }
  }

  /** The data of the entry that was given last, each part with its offset in the file. A sparse file ends with no bytes. */
  async *parts({
    dataOffset,
    size,
    runs,
  }: TarEntry): AsyncGenerator<{ offset: number; bytes: Uint8Array }, void> {
    let at = dataOffset;
    for (const run of runs ?? [{ offset: 0, length: size }]) {
      for (const end = at + run.length; at < end;) {
        while (at >= this.chunkOffset + this.chunk.length) {
          if (this.scanner.done) return;
          await this.load();
        }
        const bytes = this.chunk.subarray(at - this.chunkOffset, end - this.chunkOffset);
        yield { offset: run.offset + run.length - (end - at), bytes };
        at += bytes.length;
      }
    }
    if (runs) yield { offset: size, bytes: new Uint8Array(0) };
  }

  private async load(): Promise<void> {
    const next = await this.chunks.next();
    this.chunkOffset += this.chunk.length;
    this.chunk = next.done ? new Uint8Array(0) : next.value;
    if (next.done) this.scanner.end();
    else this.scanner.take(this.chunk);
  }
}
