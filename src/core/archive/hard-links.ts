import { partsOf } from '../../base/entry';
import type { StoredEntry } from './entry-scanner';

/** A hard link stands for the last entry before it with the path that it names, which may be a link too. */
export class HardLinks {
  private readonly latest = new Map<string, StoredEntry | undefined>();
  private readonly holders = new Map<StoredEntry, StoredEntry | undefined>();
  private count = 0;

  /** @param entries The archive's entries. The list may still grow. */
  constructor(private readonly entries: readonly StoredEntry[]) {}

  /** The entry that has a link's content. */
  holderOf(link: StoredEntry): StoredEntry | undefined {
    while (!this.holders.has(link) && this.count < this.entries.length) {
      const entry = this.entries[this.count++];
      const isLink = entry.type === 'hardlink';
      const holder = isLink ? this.latest.get(keyOf(entry.linkTarget ?? '')) : entry;
      if (isLink) this.holders.set(entry, holder);
      this.latest.set(keyOf(entry.path), holder);
    }
    return this.holders.get(link);
  }
}

function keyOf(path: string): string {
  return partsOf(path).join('/');
}
