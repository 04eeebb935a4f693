/**
 * Decodes a sequential archive's names, which may be in any code page. One short name says little, so from a doubtful name on the
 * entries are held back until later names settle it. How far that goes depends only on offsets in the archive, so that
 * every way of reading it gives the same names.
 */
import { tidyPath } from '../../base/entry';
import { isUtf8 } from '../../platform/buffer';
import { NameReader, plainUtf8, unixCodePages } from '../names/name-encoding';
import type { StoredEntry } from './entry-scanner';

/** An entry's names as the archive has them. */
export interface StoredNames {
  path: Buffer;
  linkTarget: Buffer | null;
}

/** Entries are held back for at most this many bytes of the archive, which a one-pass reader keeps in memory. */
const lookAheadSize = 16 * 1024 * 1024;

export class EntryNames {
  private readonly reader: NameReader;
  private held: [StoredEntry, StoredNames][] = [];
  private mayWait = true;

  /** @param chosen The code page that the user named, for the names that are not UTF-8. */
  constructor(
    private readonly chosen: string | undefined,
    private readonly onEntry: (entry: StoredEntry) => void,
  ) {
    this.reader = new NameReader(unixCodePages, chosen);
  }

  get isHoldingBack(): boolean {
    return this.held.length > 0;
  }

  add(entry: StoredEntry, names: StoredNames): void {
    const path = plainUtf8(names.path);
    const linkTarget = names.linkTarget && plainUtf8(names.linkTarget);
    const isPlain = path !== undefined && linkTarget !== undefined;
    if (isPlain && !this.isHoldingBack) {
      this.give(entry, path, linkTarget);
      return;
    }
    const doubtful = [names.path, names.linkTarget ?? names.path].filter((name) => !this.reader.knows(name));
    const isFirst = this.held.push([entry, names]) === 1;
    for (const name of doubtful) this.reader.learn(name);
    // Names that are valid UTF-8 are waited on only once, since more of them never settle the code page.
    const cannotWait = !this.mayWait && this.reader.encoding === undefined;
    if (doubtful.length === 0 ? isFirst : cannotWait || this.reader.isSure) this.release();
  }

  /** Is told how far the archive must be read for the next entry, and stops waiting if that is too far. */
  reach(offset: number): void {
    if (!this.isHoldingBack || offset <= this.held[0][0].dataOffset + lookAheadSize) return;
    this.mayWait = false;
    this.release();
  }

  private release(): void {
    const { held } = this;
    this.held = [];
    for (const [entry, { path, linkTarget }] of held)
      this.give(entry, this.decode(path), linkTarget && this.decode(linkTarget));
  }

  private decode(name: Buffer): string {
    return this.chosen !== undefined && isUtf8(name) ? name.toString() : this.reader.read(name);
  }

  private give(entry: StoredEntry, path: string, linkTarget: string | null): void {
    entry.path = tidyPath(path);
    entry.linkTarget = linkTarget;
    if (entry.path || entry.type !== 'directory') this.onEntry(entry);
  }
}
