import { countPassing } from '../base/bisect';
import { type EntryFacts, isWithin, partsOf, relativePath } from '../base/entry';

/** Sorting costs about as much as this many linear searches, so it is put off until that many were made. */
const searchesBeforeSorting = 16;

/** Finds entries by path in a listing that is complete. */
export class EntryLookup {
  private readonly paths: string[];
  private readonly indexes: number[];
  private searchCount = 0;

  constructor(private readonly entries: readonly EntryFacts[]) {
    this.paths = entries.map(relativePath);
    this.indexes = entries.map((_, index) => index);
  }

  /** Returns the entries at or below a path, in the archive's order. */
  within(path: string): EntryFacts[] {
    // `0` sorts right after `/`, so this range includes every path below.
    return this.between(path, `${path}0`)
      .filter((index) => isWithin(this.paths[index], path))
      .map((index) => this.entries[index]);
  }

  /** Returns the last entry with exactly this path. */
  at(path: string): EntryFacts | undefined {
    const index = this.between(path, `${path}\0`).at(-1);
    return index === undefined ? undefined : this.entries[index];
  }

  /**
   * Returns the archive's spelling of a path that was typed in another Unicode normal form or with
   * backslashes. macOS stores an accent apart from its letter, and Windows users type their own separator.
   */
  respell(path: string): string | undefined {
    for (const typed of new Set([path, partsOf(path.replaceAll('\\', '/')).join('/')])) {
      const wanted = typed.normalize();
      const stored = this.paths.findLast((each, index) => {
        const normal = each.normalize();
        return (
          isWithin(normal, wanted) || (isWithin(wanted, normal) && this.entries[index].type !== 'directory')
        );
      });
      if (stored === undefined) continue;
      const parts = stored.split('/');
      return typed
        .split('/')
        .map((part, index) => parts.at(index) ?? part)
        .join('/');
    }
    return undefined;
  }

  /** Returns the last entry that is not a folder and that the path leads through, as `a.zip` in `a.zip/b`. */
  containerOf(path: string): EntryFacts | undefined {
    let last = -1;
    for (let end = path.indexOf('/'); end !== -1; end = path.indexOf('/', end + 1)) {
      const start = path.slice(0, end);
      const found = this.between(start, `${start}\0`);
      last = Math.max(last, found.findLast((index) => this.entries[index].type !== 'directory') ?? -1);
    }
    return last === -1 ? undefined : this.entries[last];
  }

  /** Returns the indexes of the paths from `low` up to but excluding `high`, in ascending order. */
  private between(low: string, high: string): number[] {
    const { paths, indexes } = this;
    if (++this.searchCount < searchesBeforeSorting)
      return indexes.filter((index) => paths[index] >= low && paths[index] < high);
    if (this.searchCount === searchesBeforeSorting)
      indexes.sort((a, b) => (paths[a] < paths[b] ? -1 : paths[a] > paths[b] ? 1 : 0));
    const [start, end] = [low, high].map((path) =>
      countPassing(indexes.length, (at) => paths[indexes[at]] < path),
    );
    return indexes.slice(start, end).sort((a, b) => a - b);
  }
}
