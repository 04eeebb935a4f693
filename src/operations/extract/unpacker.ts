/** Puts an archive's entries on a disk. Nothing that an entry says can make it write, or link, outside the folder. */
import { excerpt } from '../../base/display';
import { type EntryFacts, partsOf } from '../../base/entry';
import type { ProblemKind } from '../../base/problem';
import type { PendingDamage } from '../../core/decode/damage';
import { entryLabel, leading, toProblem } from '../../core/decode/faults';
import { diskName } from '../../core/names/file-names';
import { systemCode } from '../../platform/files/system-error';
import { pauseIfDue } from '../../platform/slices';
import type { Stage } from '../../platform/stage/stage';
import type { Attributes, StagedFile } from '../../platform/stage/staged-file';
import { isPresent, ItemFailure, namesTo } from '../../platform/stage/staged-item';
import type { Unwritten } from '../../platform/stage/write-queue';
import { destinationOf, isRelative } from './containment';
import { type Add, type Placed, Placement, type Scope } from './placement';

export interface ExtractedFile {
  /** The path below the target folder, with `/` between its parts. */
  path: string;
  size: number;
}

type FileFacts = Attributes & { path: string };

/** `symlink` fails with these codes where the system has no links, or lets only administrators make them. */
const noLinkSupport = ['EPERM', 'ENOSYS', 'ENOTSUP'];

export class Unpacker {
  private readonly placement: Placement;

  constructor(
    private readonly stage: Stage,
    readonly damage: PendingDamage,
    private readonly signal?: AbortSignal,
  ) {
    this.placement = new Placement(stage);
  }

  /** Adds an entry that is not a file. */
  async addOther(entry: EntryFacts, scope: Scope): Promise<void> {
    const { type, path, linkTarget } = entry;
    if (type !== 'directory' || !this.placement.isVacant(path)) await this.drain();
    await this.attempt(path, async () => {
      if (type === 'directory') (await this.placement.addFolder(path, scope)).attributes = entry;
      else if (type === 'symlink') await this.addSymlink(entry, linkTarget ?? '', scope);
      else if (type === 'hardlink') await this.addHardLink(entry, linkTarget ?? '', scope);
      else this.report('unsafe-entry', path, 'was left out: it is a device or a pipe');
    });
  }

  /** @param produce Writes the content. It is not called if the file cannot be created. */
  async addFile(entry: FileFacts, scope: Scope, produce: (file: StagedFile) => Promise<void>): Promise<void> {
    if (!this.placement.isVacant(entry.path)) await this.drain();
    let size = 0;
    const add: Add = (parent, name) =>
      this.stage.addFile(parent, name, entry, async (file) => {
        await produce(file);
        size = file.size;
      });
    await this.attempt(entry.path, async () => {
      (await this.placement.add(entry.path, scope, add)).size = size;
    });
  }

  /** Adds a file of at most `maxQueuedFileSize`, by way of the stage's queue if its name is sure to be free. */
  addSmallFile(entry: FileFacts, scope: Scope, bytes: Uint8Array): Promise<void> | undefined {
    const { stage } = this;
    const placed = this.placement.addIfVacant(entry.path, scope, (parent, name) =>
      stage.queueFile(parent, name, entry, bytes),
    );
    if (!placed) return this.addFile(entry, scope, (file) => file.write(bytes));
    placed.size = bytes.length;
    return stage.queue.isFull ? stage.queue.makeRoom().then((files) => this.writeAgain(files)) : pauseIfDue();
  }

  /** Moves everything into the target folder, and reports each entry that was left out or renamed. */
  async finish(): Promise<ExtractedFile[]> {
    const { stage } = this;
    await this.drain();
    await stage.prepare();
    await this.checkLinks(this.signal);
    // If an item could not be moved, the old one that stays at its path may make a link lead outside.
    if (!(await stage.commit())) await this.checkLinks();
    await stage.restoreFolders();

    const { all } = this.placement;
    for (const placed of all) this.reportLoss(placed);
    const kept = all.filter(({ item }) => isPresent(item));
    for (const placed of kept) this.reportName(placed);
    return kept
      .filter(({ item }) => item.kind === 'file')
      .map((placed) => ({ path: pathOf(placed), size: placed.size }));
  }

  report(kind: ProblemKind, path: string, what: string): void {
    const message = `${leading(entryLabel(path))} ${what}`;
    this.damage.add(toProblem({ kind, offset: 0, length: 0, message, entry: path }, null, 0));
  }

  /** Waits for the queued files. Any step that could meet one of them does this first. */
  private async drain(): Promise<void> {
    await this.writeAgain(await this.stage.queue.drain());
  }

  /** Gives the files that the queue could not write to `addFile`, which finds another name or reports the failure. */
  private async writeAgain(files: Unwritten[]): Promise<void> {
    const placed: Placed[] = [];
    for (const file of files) placed.push(await this.placement.takeBack(file));
    for (const [at, { bytes, attributes }] of files.entries()) {
      const { path, scope } = placed[at];
      await this.addFile({ ...attributes, path }, scope, (file) => file.write(bytes));
    }
  }

  private async attempt(path: string, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof ItemFailure)) throw error;
      this.report('not-written', path, `was not written: ${error.reason}`);
    }
  }

  private async addHardLink(entry: EntryFacts, target: string, scope: Scope): Promise<void> {
    const { path } = entry;
    const original = await this.placement.find(target, scope);
    if (!original) {
      this.reportLink(path, target, 'which is no file before it');
      return;
    }
    // GNU tar stores a file that it was given twice as a link to itself.
    if (original === (await this.placement.find(path, scope))) return;
    const { item, size } = original;
    if (item.kind === 'link') return this.addSymlink(entry, item.linkTarget ?? '', scope);
    const add: Add = (parent, name) => this.stage.addHardLink(parent, name, item, entry);
    (await this.placement.add(path, scope, add)).size = size;
  }

  private async addSymlink(entry: EntryFacts, target: string, scope: Scope): Promise<void> {
    const { path } = entry;
    if (!isRelative(target)) {
      this.reportLink(path, target, 'which may lie outside the folder');
      return;
    }
    try {
      await this.placement.add(path, scope, (parent, name) =>
        this.stage.addSymlink(parent, name, target, entry),
      );
    } catch (error) {
      const { cause } = error as Error;
      const isOfLink = (cause as NodeJS.ErrnoException | undefined)?.syscall === 'symlink';
      if (!isOfLink || !noLinkSupport.includes(systemCode(cause) ?? '')) throw error;
      this.reportLink(path, target, 'and links cannot be made here');
    }
  }

  /** Removes the links that may lead outside. That can uncover an older link of the same name, so it checks again. */
  private async checkLinks(signal?: AbortSignal): Promise<void> {
    const unsafe: Placed[] = [];
    for (const link of this.placement.all) {
      if (link.item.kind !== 'link' || !isPresent(link.item)) continue;
      signal?.throwIfAborted();
      const destination = await destinationOf(this.stage, namesTo(link.item));
      if (!destination) unsafe.push(link);
      link.item.leadsToFolder = destination?.kind === 'folder';
    }
    for (const link of unsafe) {
      link.leftOut = 'unsafe';
      await this.stage.remove(link.item);
    }
    if (unsafe.length > 0) await this.checkLinks(signal);
  }

  private reportLoss({ item, path, leftOut }: Placed): void {
    if (leftOut === 'unsafe')
      this.reportLink(path, item.linkTarget ?? '', 'which may lie outside the folder');
    else if (leftOut === 'replaced')
      this.report('unsafe-entry', path, 'was left out with all that is in it: a later entry has its name');
    else if (item.failure instanceof ItemFailure) {
      const what = item.kind === 'folder' ? 'was not written, nor what is in it' : 'was not written';
      this.report('not-written', path, `${what}: ${item.failure.reason}`);
    }
  }

  /** Reports a changed name. A renamed folder is reported once, and not again for each entry in it. */
  private reportName(placed: Placed): void {
    const { item, path, storedName } = placed;
    const written = (): string => `was written as ${excerpt(pathOf(placed), 200)}`;
    if (path.includes('..') && partsOf(path).includes('..')) {
      if (item.kind !== 'folder' || item.attributes)
        this.report('unsafe-entry', path, `has ".." in its path, and ${written()}`);
    } else if (item.name !== storedName) {
      const why =
        item.name === diskName(storedName)
          ? 'its name is not fit for a file here'
          : 'another entry has its name';
      this.report('renamed-entry', path, `${written()}: ${why}`);
    }
  }

  private reportLink(path: string, target: string, why: string): void {
    this.report('unsafe-entry', path, `was left out: it is a link to ${excerpt(target, 200)}, ${why}`);
  }
}

function pathOf({ item }: Placed): string {
  return namesTo(item).join('/');
}
