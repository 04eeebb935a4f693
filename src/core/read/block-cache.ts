import type { Recent } from '../../base/recent';

let lastId = 0;

/** The decoded blocks of one content, by their index. */
export class BlockCache<Block> {
  private readonly prefix = `${++lastId}:`;
  private decoding: Promise<unknown> = Promise.resolve();

  /** @param store Caches that share a store also share its limit. */
  constructor(private readonly store: Recent<string, Block>) {}

  peek(index: number): Block | undefined {
    return this.store.get(`${this.prefix}${index}`);
  }

  /** Decodes one block at a time: neighbours are often requested together, and one run may give them all. */
  async get(index: number, decode: () => Promise<Block>): Promise<Block> {
    const cached = this.peek(index);
    if (cached) return cached;
    const block = this.decoding.then(() => this.peek(index) ?? decode());
    this.decoding = block.catch(() => undefined);
    return block;
  }

  keep(index: number, block: Block): Block {
    return this.store.set(`${this.prefix}${index}`, block);
  }

  /** Drops this cache's blocks from the store, to free their memory. */
  forget(): void {
    this.store.drop((key) => key.startsWith(this.prefix));
  }
}
