import type { Entry } from './entries';

export interface Block {
  entries: Entry[];
  last: boolean;
}

/** A list of rows that is fetched in blocks. */
export interface RowSource {
  /** Block n holds the entries whose keys start in the n-th stretch of this length. */
  blockSpan: number;
  /** The key of the first entry. A block after it may still be empty, if a long row covers it. */
  firstKey: number;
  fetch(index: number, signal: AbortSignal): Promise<Block>;
  /** A block is fetched again when this differs from what it was at the request. */
  stamp(index: number): string;
  /** The same, for the last block alone. */
  version(): string;
  /** How many keys there are for certain, how many there may be in all, and whether the two have met. */
  extent(): { known: number; estimate: number; done: boolean };
}

/** `none`: there is no such row. `pending`: it has been asked for, and `onChange` will be called. */
export type Lookup = Entry | 'none' | 'pending';

export const mostBlocks = 128;
/** Rows of 8 KiB fill a screen from many blocks, which should not come one round trip at a time. */
const readAhead = 4;

/** The blocks that were used last. An outdated one serves until its successor comes, so nothing flickers. */
export class RowStore {
  error: string | undefined;
  private readonly blocks = new Map<number, Block & { stamp: string; version: string }>();
  private readonly requests = new Map<number, AbortController>();
  private readonly used = new Set<number>();

  constructor(
    readonly source: RowSource,
    private readonly onChange: () => void,
  ) {}

  /** The entry that covers `key`, or the nearest. */
  at(key: number): Lookup {
    const { known, done } = this.source.extent();
    const wanted = Math.max(done ? Math.min(key, known - 1) : key, this.source.firstKey);
    const first = this.indexOf(this.source.firstKey);
    for (let index = this.indexOf(wanted); index >= first; index--) {
      const block = this.block(index);
      if (!block) return 'pending';
      const entry = block.entries.findLast((each) => each.key <= wanted);
      if (entry) return entry;
      if (index === first) return block.entries.at(0) ?? 'none';
    }
    return 'none';
  }

  /** The entry after this one, or before it. */
  beside(entry: Entry, direction: 1 | -1): Lookup {
    let index = this.indexOf(entry.key);
    let block = this.block(index);
    if (!block) return 'pending';
    const place = placeOf(block.entries, entry.key) + direction;
    if (place >= 0 && place < block.entries.length) return block.entries[place];

    while (block) {
      if (direction > 0 ? block.last : index <= this.indexOf(this.source.firstKey)) return 'none';
      block = this.block((index += direction));
      const neighbour = block?.entries.at(direction > 0 ? 0 : -1);
      if (neighbour) return neighbour;
    }
    for (let step = 1; step < readAhead; step++)
      this.prefetch((index + direction * step) * this.source.blockSpan);
    return 'pending';
  }

  prefetch(key: number): void {
    if (key >= this.source.firstKey && key < this.source.extent().known) this.block(this.indexOf(key));
  }

  /** Cancels the requests that nothing has needed since the last call, and drops the oldest blocks. */
  sweep(): void {
    for (const [index, request] of this.requests) {
      if (this.used.has(index)) continue;
      request.abort();
      this.requests.delete(index);
    }
    for (const index of this.blocks.keys()) {
      if (this.blocks.size > mostBlocks && !this.used.has(index)) this.blocks.delete(index);
    }
    this.used.clear();
  }

  dispose(): void {
    this.used.clear();
    this.sweep();
  }

  private indexOf(key: number): number {
    return Math.floor(key / this.source.blockSpan);
  }

  private block(index: number): Block | undefined {
    const block = this.blocks.get(index);
    if (this.used.has(index)) return block;
    this.used.add(index);
    if (block) {
      this.blocks.delete(index);
      this.blocks.set(index, block);
    }
    const stamps = { stamp: this.source.stamp(index), version: this.source.version() };
    const isCurrent = block?.stamp === stamps.stamp && (!block.last || block.version === stamps.version);
    if (!isCurrent && !this.requests.has(index) && this.error === undefined) void this.load(index, stamps);
    return block;
  }

  private async load(index: number, stamps: { stamp: string; version: string }): Promise<void> {
    const abort = new AbortController();
    this.requests.set(index, abort);
    try {
      this.blocks.set(index, { ...(await this.source.fetch(index, abort.signal)), ...stamps });
    } catch (error) {
      if (!abort.signal.aborted) this.error = (error as Error).message;
    }
    if (abort.signal.aborted) return;
    this.requests.delete(index);
    this.onChange();
  }
}

/** The index of the last entry that starts at or before `key`. */
function placeOf(entries: Entry[], key: number): number {
  let low = 0;
  for (let high = entries.length - 1; low < high;) {
    const middle = Math.ceil((low + high) / 2);
    if (entries[middle].key <= key) low = middle;
    else high = middle - 1;
  }
  return low;
}
