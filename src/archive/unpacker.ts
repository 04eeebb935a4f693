/** Puts an archive's entries on a disk. Nothing that an entry says can make it write, or link, outside the folder. */
import type { Stage } from '../io/staged-folder';
import type { PendingDamage } from '../members/damage';
import { entryLabel, leading, placeFault } from '../members/faults';
import { excerpt } from '../text/display';
import { diskName } from '../write/file-names';
import { type EntryFacts, partsOf } from './entry';
import { EntryTree, placeOf } from './tree';

export interface ExtractedFile {
  /** Below the folder, with `/` between its parts. */
  path: string;
  size: number;
}

/** A file's bytes, in order. What they leave out is a hole. */
export type Parts = AsyncIterable<{ offset: number; bytes: Uint8Array }>;

export class Unpacker {
  readonly files: ExtractedFile[] = [];
  private readonly tree = new EntryTree({
    clean: diskName,
    ignoresCase: ['win32', 'darwin'].includes(process.platform),
  });
  /** The latest file with each stored path. */
  private readonly written = new Map<string, ExtractedFile>();

  constructor(
    private readonly stage: Stage,
    private readonly damage: PendingDamage,
  ) {}

  /** Any entry but a file. */
  async addOther(entry: EntryFacts): Promise<void> {
    const { type, linkTarget } = entry;
    if (type === 'directory') await this.stage.addFolder(this.place(entry), entry);
    else if (type === 'symlink') await this.addSymlink(entry, linkTarget ?? '');
    else if (type === 'hardlink') await this.addHardLink(entry, linkTarget ?? '');
    else this.warn(entry, 'was left out: it is a device or a pipe');
  }

  async addFile(entry: EntryFacts, parts: Parts): Promise<void> {
    const place = this.place(entry);
    let size = 0;
    await this.stage.addFile(place, entry, async (file) => {
      for await (const { offset, bytes } of parts) {
        file.skipTo(offset);
        await file.write(bytes);
      }
      size = file.size;
    });
    await this.record(entry, { path: place.join('/'), size });
  }

  private async addHardLink(entry: EntryFacts, target: string): Promise<void> {
    const original = this.written.get(partsOf(target).join('/'));
    if (!original) {
      this.warn(entry, `was left out: it is a link to ${excerpt(target, 200)}, which is no file before it`);
      return;
    }
    // GNU tar stores a file that it was given twice as a link to itself.
    if (original === this.written.get(partsOf(entry.path).join('/'))) return;
    const place = this.place(entry);
    await this.stage.addHardLink(place, original.path.split('/'));
    await this.record(entry, { path: place.join('/'), size: original.size });
  }

  private async addSymlink(entry: EntryFacts, target: string): Promise<void> {
    const what = `was left out: it is a link to ${excerpt(target, 200)}`;
    if (!staysInside(target, partsOf(entry.path).length - 1))
      this.warn(entry, `${what}, which may lie outside the folder`);
    else if (!(await this.stage.addSymlink(this.place(entry), target, entry)))
      this.warn(entry, `${what}, and links cannot be made here`);
  }

  /** Of files with one path the last is the current one, so it takes the plain name from the one before. */
  private async record(entry: EntryFacts, file: ExtractedFile): Promise<void> {
    const key = partsOf(entry.path).join('/');
    const earlier = this.written.get(key);
    if (earlier) {
      await this.stage.exchange(earlier.path.split('/'), file.path.split('/'));
      [earlier.path, file.path] = [file.path, earlier.path];
    }
    this.written.set(key, file);
    this.files.push(file);
  }

  private place(entry: EntryFacts): string[] {
    const place = placeOf(this.tree.add(entry));
    if (partsOf(entry.path).includes('..'))
      this.warn(entry, `has ".." in its path, and was written as ${excerpt(place.join('/'), 200)}`);
    return place;
  }

  private warn({ path }: EntryFacts, what: string): void {
    const message = `${leading(entryLabel(path))} ${what}`;
    this.damage.add(
      placeFault({ kind: 'unsafe-entry', offset: 0, length: 0, message, entry: path }, null, 0),
    );
  }
}

/** A `..` after a name could step back from wherever another link leads, so only those at the start are allowed. */
function staysInside(target: string, depth: number): boolean {
  const parts = partsOf(process.platform === 'win32' ? target.replaceAll('\\', '/') : target);
  const ups = parts.lastIndexOf('..') + 1;
  const isPlain = target.length > 0 && target.length < 4096 && !/^([/\\]|[a-z]:)|\0/i.test(target);
  return isPlain && ups <= depth && parts.slice(0, ups).every((part) => part === '..');
}
