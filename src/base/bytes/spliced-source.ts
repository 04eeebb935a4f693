import { countPassing } from '../bisect';
import { type ByteSource, bytesSource } from './byte-source';
import type { Splicing } from './splicer';

/** A range of the result, found at `start` in `source`. Its first byte keeps only the bits in `mask`. */
interface Piece {
  offset: number;
  source: ByteSource;
  start: number;
  length: number;
  mask: number;
}

/** Records what a `Splicer` would write and serves it as a source, so that no copy on disk is needed. */
export class SplicedSource implements Splicing, ByteSource {
  size = 0;
  private readonly pieces: Piece[] = [];

  constructor(private readonly input: ByteSource) {}

  copy(start: number, end: number, mask = 0xff): void {
    const last = this.pieces.at(-1);
    const length = end - start;
    if (length <= 0) return;
    if (last?.source === this.input && last.start + last.length === start && mask === 0xff)
      last.length += length;
    else this.pieces.push({ offset: this.size, source: this.input, start, length, mask });
    this.size += length;
  }

  insert(bytes: Uint8Array): void {
    const source = bytesSource(Buffer.from(bytes));
    this.pieces.push({ offset: this.size, source, start: 0, length: source.size, mask: 0xff });
    this.size += source.size;
  }

  drain(): Promise<void> {
    return Promise.resolve();
  }

  async read(target: Uint8Array, offset: number): Promise<number> {
    if (offset >= this.size || target.length === 0) return 0;
    const { pieces } = this;
    const piece = pieces[countPassing(pieces.length, (at) => pieces[at].offset <= offset) - 1];
    const skipped = offset - piece.offset;
    const count = await piece.source.read(target.subarray(0, piece.length - skipped), piece.start + skipped);
    if (skipped === 0) target[0] &= piece.mask;
    return count;
  }
}
