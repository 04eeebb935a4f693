/** The entries that a zip will have once its edits are committed. A refused edit changes nothing. */
import { excerpt } from '../../../base/display';
import { type EntryFacts, isFolder, isWithin, noSuchEntry, partsOf, relativePath } from '../../../base/entry';
import { misuse } from '../../../base/errors';
import type { OpenInput } from '../../../platform/files/input';
import { bytesOfName, hasRawBytes } from '../../../platform/files/raw-names';
import type { ZipArchive } from '../read/archive';
import { recordOf } from '../read/directory';
import { toEntry, type ZipEntry } from '../records/entry';
import type { ZipRecord } from '../records/record';
import { withText } from '../records/text-fields';
import { mimetype } from './mimetype';
import { checkedPath, type EntryOptions, inheriting, newPath, newRecord } from './new-record';
import { clash, kindOf, TakenPaths } from './taken-paths';

export interface Item {
  facts: EntryFacts;
  /** The entry of the old zip that this item keeps or replaces. */
  old?: ZipEntry;
  /** Absent as long as the old header is unchanged. */
  record?: ZipRecord;
  /** Absent as long as the old data is unchanged, and for a new folder. */
  content?: { input: OpenInput; options: EntryOptions };
}

/** A path, or for one of several entries with the same path, the entry itself. */
export type EntryChoice = string | EntryFacts;

export class Draft {
  /** The items, in the order of the zip. */
  readonly items = new Set<Item>();
  private readonly paths = new TakenPaths<Item>();
  /** The paths of the old entries, by the bytes of their names. */
  private oldPaths: Map<string, string> | undefined;

  constructor(private readonly base: ZipArchive | undefined) {
    for (const old of base?.central.stored ?? []) this.list({ facts: old, old });
  }

  find(choice: EntryChoice): Item | undefined {
    const items = this.paths.at(keyOf(choice));
    return typeof choice === 'string' ? items.at(-1) : items.find(({ facts }) => facts === choice);
  }

  file(choice: EntryChoice): Item {
    const item = this.find(choice);
    if (item && item.facts.type !== 'directory') return item;
    const path = keyOf(choice);
    throw this.paths.has(path, 'folder') ? isFolder(path) : noSuchEntry(path);
  }

  /** The items as they are to be written: a new `mimetype` goes in front where the zip is a document. */
  inOrder(): Item[] {
    const item = this.find(mimetype);
    const isDocument =
      this.paths.has('META-INF', 'folder') || this.base?.central.stored.at(0)?.path === mimetype;
    const leads = item && isDocument && item.old?.path !== mimetype;
    return [...(leads ? new Set([item, ...this.items]) : this.items)];
  }

  recordOf({ record, old }: Item): ZipRecord {
    return record ?? recordOf((this.base as ZipArchive).central, old as ZipEntry);
  }

  add(
    given: string,
    type: 'file' | 'symlink',
    input: OpenInput,
    options: EntryOptions & { replace?: boolean },
  ): void {
    const path = this.pathFor(given);
    if (options.replace && this.paths.has(path, 'file')) {
      this.replace(path, input, options, type);
      return;
    }
    this.paths.checkFree(path);
    const record = newRecord(path, type, options);
    const facts = factsOfNew(record, path, input, options.comment);
    this.list({ facts, record, content: { input, options } });
  }

  /** A stored entry stays stored, as the `mimetype` of an EPUB must. */
  replace(choice: EntryChoice, input: OpenInput, options: EntryOptions, newType?: 'file' | 'symlink'): void {
    const item = this.file(choice);
    const type = newType ?? (item.facts.type === 'symlink' ? 'symlink' : 'file');
    const keepsMode = options.mode === undefined && type === item.facts.type;
    const { path, method, size, encryption, comment } = item.facts;
    const kept = method === 'stored' && size > 0 && options.level === undefined ? ({ method } as const) : {};
    const fresh = inheriting(newRecord(path, type, { ...kept, ...options }), this.recordOf(item), keepsMode);
    const facts = { ...factsOfNew(fresh, path, input, options.comment ?? comment), encryption };
    const record = options.comment === undefined ? fresh : withText(fresh, facts);
    Object.assign(item, { facts, record, content: { input, options } });
  }

  /** With `replace`, a folder that is there already is no error. */
  mkdir(given: string, options: EntryOptions & { replace?: boolean }): void {
    const path = this.pathFor(given);
    if (options.replace && this.paths.has(path, 'folder')) return;
    this.paths.checkFree(path);
    const record = newRecord(path, 'directory', options);
    this.list({ facts: factsOfNew(record, `${path}/`, undefined, options.comment), record });
  }

  rename(choice: EntryChoice, given: string, replace: boolean): void {
    const [from, to, moved] = [keyOf(choice), newPath(given), this.within(choice)];
    if (to === from) return;
    if (isWithin(to, from)) throw misuse(`${excerpt(from, 200)} cannot be moved into itself`);
    if (isWithin(from, to)) throw clash(to, 'folder');
    if (replace) this.paths.checkFolders(to);
    else this.paths.checkFree(to);
    const changes = moved.map((item) => {
      const facts = { ...item.facts, path: checkedPath(to + keyOf(item.facts).slice(from.length)) };
      return { facts, record: withText(this.recordOf(item), facts) };
    });
    this.drop(this.paths.within(to));
    moved.forEach((item, at) => {
      this.unlist(item);
      this.list(Object.assign(item, changes[at]));
    });
  }

  remove(choice: EntryChoice): void {
    this.drop(this.within(choice));
  }

  setComment(choice: EntryChoice, comment: string): void {
    const item = this.find(choice);
    if (!item) throw noSuchEntry(keyOf(choice));
    const facts = { ...item.facts, comment: comment || null };
    Object.assign(item, { facts, record: withText(this.recordOf(item), facts) });
  }

  /** A name that is not UTF-8 is listed in a guessed code page, so old entries are matched by its bytes. */
  private pathFor(given: string): string {
    const path = newPath(given);
    if (!this.base || !hasRawBytes(path)) return path;
    const { central: directory } = this.base;
    this.oldPaths ??= new Map(
      directory.stored.map((old) => [
        recordOf(directory, old).name.toString('latin1').replace(/\/$/, ''),
        keyOf(old),
      ]),
    );
    return this.oldPaths.get(bytesOfName(path).toString('latin1')) ?? path;
  }

  /** The chosen file, or all items under a path. A file with the same path as a folder is not part of it. */
  private within(choice: EntryChoice): Item[] {
    const path = keyOf(choice);
    const isFile = typeof choice !== 'string' && choice.type !== 'directory';
    const items = isFile ? [this.file(choice)] : this.paths.within(path);
    if (items.length === 0 || path === '') throw noSuchEntry(path);
    if (isFile || !this.paths.has(path, 'folder')) return items;
    return items.filter(({ facts }) => facts.type === 'directory' || keyOf(facts) !== path);
  }

  private drop(items: Item[]): void {
    for (const item of items) {
      this.unlist(item);
      this.items.delete(item);
    }
  }

  private list(item: Item): void {
    this.items.add(item);
    this.paths.add(keyOf(item.facts), kindOf(item.facts.type), item);
  }

  private unlist(item: Item): void {
    this.paths.remove(keyOf(item.facts), kindOf(item.facts.type), item);
  }
}

function keyOf(choice: EntryChoice): string {
  return typeof choice === 'string' ? partsOf(choice).join('/') : relativePath(choice);
}

/** The size of a stream is not known yet, and counts as 0. */
function factsOfNew(
  record: ZipRecord,
  name: string,
  input: OpenInput | undefined,
  comment?: string | null,
): EntryFacts {
  const size = input?.feed.size ?? 0;
  return Object.assign(toEntry(record, name, 0) as EntryFacts, {
    size,
    compressedSize: null,
    comment: comment || null,
  });
}
