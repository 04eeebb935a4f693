/** Finds its way from a file to anything inside it, and keeps what it has opened on the way. */
import { isFolder, noSuchEntry } from '../src/base/entry';
import { GzlensError } from '../src/base/errors';
import type { Archive } from '../src/core/archive/archive';
import type { MemberFile } from '../src/core/read/member-file';
import { type ArchiveEntry, type Container, contentOf } from '../src/open/container';
import { EntryTree, type TreeNode } from '../src/open/tree';
import type { FileRef } from './protocol';

/** An entry that is no longer kept is opened again when it is wanted. */
const maxOpenEntries = 32;

/** An archive's tree, which catches up with the listing whenever it is asked for. */
export class Listing {
  private readonly grown = new EntryTree();
  private count = 0;

  constructor(
    readonly container: Container,
    readonly archive: Archive,
  ) {}

  get tree(): EntryTree {
    this.catchUp();
    return this.grown;
  }

  childrenOf({ folder }: TreeNode): TreeNode[] {
    this.catchUp();
    return [...(folder?.children.values() ?? [])];
  }

  private catchUp(): void {
    for (const { entries } = this.archive; this.count < entries.length;)
      this.grown.add(entries[this.count++]);
  }
}

/** A file or a folder in an archive. */
export interface EntryLocation {
  listing: Listing;
  node: TreeNode;
  /** The paths of the containers that lie on the way, from the outside in. */
  trail: string[];
}

/** What a `FileRef` names. */
export interface Level {
  file: MemberFile;
  /** Absent for an entry's own bytes. */
  container?: Container;
  /** Absent outside every archive. */
  location?: EntryLocation;
}

interface OpenEntry {
  content: MemberFile;
  inner: Container | undefined;
}

export class Contents {
  private readonly listings = new WeakMap<Archive, Listing>();
  /** In order of use. */
  private readonly entries = new Map<TreeNode, Promise<OpenEntry>>();

  constructor(readonly root: Container) {}

  async level({ entry, layers = 0 }: FileRef, signal: AbortSignal): Promise<Level> {
    let container = this.root;
    const location = entry === undefined ? undefined : await this.find(entry, signal);
    if (location) {
      const { content, inner } = await this.open(location);
      if (layers-- === 0) return { file: content, location };
      container = inner ?? (await location.listing.container.enter(foundAt(location)));
    }
    for (; layers > 0; layers--) container = await container.inner({ signal });
    return { file: container.file, container, location };
  }

  async listing(container: Container | undefined, signal: AbortSignal): Promise<Listing> {
    const first = await container?.firstArchive({ signal });
    if (!first) throw new GzlensError('not-found', 'The file has no entries: it is neither a zip nor a tar');
    const listing = this.listings.get(first.archive) ?? new Listing(first.container, first.archive);
    this.listings.set(first.archive, listing);
    return listing;
  }

  /** Lists a tar only as far as it has to. An empty path is the root. */
  async find(path: string, signal: AbortSignal): Promise<EntryLocation> {
    const names = path.split('/').filter(Boolean);
    const trail: string[] = [];
    for (let [container, wanted] = [this.root, names]; ;) {
      const listing = await this.listing(container, signal);
      const isSettled = (): boolean => {
        const { node, rest } = listing.tree.walk(wanted);
        return rest.length === 0 || !node.folder;
      };
      await listing.archive.until(isSettled, { signal });
      const { node, rest } = listing.tree.walk(wanted);
      const location = { listing, node, trail };
      if (rest.length === 0) return location;
      const inner = node.folder ? undefined : (await this.open(location)).inner;
      if (!inner || !(await inner.firstArchive({ signal }))) throw noSuchEntry(path);
      trail.push(names.slice(0, -rest.length).join('/'));
      [container, wanted] = [inner, rest];
    }
  }

  private open(location: EntryLocation): Promise<OpenEntry> {
    const { entries } = this;
    const open = async (): Promise<OpenEntry> => {
      const found = foundAt(location);
      const content = contentOf(found);
      const inner = await found.container.openEntry(found, content).catch((error: unknown) => {
        // What lies too deep to be entered can still be read as bytes.
        if (error instanceof GzlensError && error.code === 'too-large') return undefined;
        throw error;
      });
      return { content, inner };
    };
    const entry = entries.get(location.node) ?? open();
    entries.delete(location.node);
    entries.set(location.node, entry);
    entry.catch(() => entries.delete(location.node));
    for (const node of entries.keys()) if (entries.size > maxOpenEntries) entries.delete(node);
    return entry;
  }
}

function foundAt({ listing: { container, archive }, node }: EntryLocation): ArchiveEntry {
  if (!node.entry) throw isFolder(node.name || '/');
  return { container, archive, entry: node.entry };
}
