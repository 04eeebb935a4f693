import { readBytes } from '../../base/bytes/byte-source';
import { type EntryFacts, factsOf } from '../../base/entry';
import type { Format } from '../../base/format';
import type { Header } from '../../base/header';
import type { DecodeOptions, TaskOptions } from '../../base/options';
import { PendingDamage } from '../../core/decode/damage';
import { toProblem } from '../../core/decode/faults';
import { missingPartFault } from '../../core/decode/missing-part';
import { type Report, withDirectory, withScannedEntries } from '../../core/decode/report';
import type { MemberFacts } from '../../core/decode/step';
import type { MemberFile } from '../../core/read/member-file';
import { type ArchiveEntry, Container, contentOf } from '../../open/container';
import { leniencyOf, openFile, type OpenOptions } from '../../open/open-stream';
import { findParts } from '../../open/parts/open-whole';
import { openRotated } from '../../open/rotated/open-set';
import { findEntry } from '../../open/stored-paths';
import { openSource, type SeekableInput } from '../../platform/files/input';
import { type Content, FileContent } from './content';

export interface Member extends Readonly<MemberFacts>, Content {
  /** The header is null when it is truncated or invalid. */
  readonly header: Header | null;
}

export interface Entry extends Readonly<EntryFacts>, Content {
  /** Opens the entry as a compressed file or an archive. The result does not need to be closed. */
  open(): Promise<CompressedFile>;
}

/** An open file. As `Content`, it is its members joined, a zip's files joined, or a plain tar's bytes. */
export interface CompressedFile extends Content {
  readonly format: Format;
  readonly compressedSize: number;
  /** The comment of a zip, if it has one. */
  readonly comment: string | null;
  /** Gives each member, damaged or not, as soon as the scan has passed it. A zip or a plain tar has none. */
  members(options?: TaskOptions): AsyncIterable<Member>;
  member(number: number, options?: TaskOptions): Promise<Member>;
  /**
   * Gives each entry of a zip or of a tar, compressed or not, as soon as it is found. Damage to the listing is thrown
   * after the last. Other files have none.
   */
  entries(options?: DecodeOptions): AsyncIterable<Entry>;
  /**
   * Finds an entry. The path may lead through nested containers and links. Of several entries with one path,
   * the last is given. A tar's symbolic link has its own facts, and the content of the file that it leads to.
   */
  entry(path: string, options?: TaskOptions): Promise<Entry>;
  /** Reads the file to its end, once, and says what it found. Damage is in the report and is not thrown. */
  scan(options?: TaskOptions): Promise<Report>;
  /** The bytes after the last member, or after a zip: padding, a signature, or nothing. */
  leftover(options?: TaskOptions): Promise<Uint8Array>;
  /** Closes the file, and saves what an unfinished scan has learned so far. */
  close(): Promise<void>;
}

/**
 * Opens a compressed file, reading only its first bytes, or a zip's listing. Any other file throws a `DamageError` of
 * kind `unknown-format` that says what it is, unless `plain` lets it be read as it is.
 */
export async function open(input: SeekableInput, options: OpenOptions = {}): Promise<CompressedFile> {
  const file = options.rotated
    ? await openRotated(input, options)
    : await openFile((await findParts(input)) ?? (await openSource(input)), options, leniencyOf(options));
  return new OpenFile(new Container(file));
}

const origins = new WeakMap<Entry, ArchiveEntry>();

export function archiveEntryOf(entry: Entry): ArchiveEntry | undefined {
  return origins.get(entry);
}

/** @param holder Returns the entry that has the content, which for a link is its target. */
function toEntry(found: ArchiveEntry, holder = (): ArchiveEntry => found): Entry {
  let content: MemberFile | undefined;
  const open = async (): Promise<CompressedFile> => new OpenFile(await holder().container.enter(holder()));
  const readable = new FileContent(() => (content ??= contentOf(holder())));
  const entry = Object.assign(readable, factsOf(found.entry), { open });
  origins.set(entry, found);
  return entry;
}

class OpenFile extends FileContent implements CompressedFile {
  readonly format: Format;
  readonly compressedSize: number;
  readonly comment: string | null;
  readonly #container: Container;
  readonly #file: MemberFile;

  constructor(container: Container) {
    const { file } = container;
    super(() => file);
    this.#container = container;
    this.#file = file;
    this.format = file.stream.format;
    this.compressedSize = file.source.size;
    this.comment = file.stream.directory?.comment ?? null;
  }

  async *members(options: TaskOptions = {}): AsyncGenerator<Member> {
    const { scan } = this.#file;
    for (let number = 1; this.#file.stream.listsMembers; number++) {
      options.signal?.throwIfAborted();
      await scan.until(() => scan.members.count >= number, options);
      if (scan.members.count < number) return;
      yield await this.member(number);
    }
  }

  async member(number: number, options?: TaskOptions): Promise<Member> {
    const facts = await this.#file.facts(number, options);
    return Object.assign(new FileContent(() => this.#file, number), facts, {
      header: await this.#file.header(facts),
    });
  }

  async *entries(options: DecodeOptions = {}): AsyncGenerator<Entry> {
    const damage = new PendingDamage(options.onProblem);
    const { container = this.#container, archive } = (await this.#container.firstArchive(options)) ?? {};
    // What is left of a file that lacks a part may be too little to show that it holds an archive.
    const gap = archive ? undefined : this.#file.source.fileParts?.gaps.at(0);
    if (gap) damage.add(toProblem(missingPartFault(gap.offset, gap.cause), null, 0));
    for await (const found of container.entries(options)) yield toEntry(found);
    for (const problem of await this.#container.problemsDownTo(container)) damage.add(problem);
    damage.raise();
  }

  async entry(path: string, options?: TaskOptions): Promise<Entry> {
    const found = await findEntry(this.#container, path, options);
    // A link whose content is its target, as in a zip, is not followed, or the target could not be read.
    if (found.entry.type !== 'symlink' || found.entry.linkTarget === null) return toEntry(found);
    const target = await findEntry(this.#container, path, options, 'follow').then(
      (holder) => () => holder,
      (error: unknown) => () => {
        throw error;
      },
    );
    return toEntry(found, target);
  }

  async scan(options?: TaskOptions): Promise<Report> {
    await this.#file.scan.finish(options);
    const report = structuredClone(this.#file.scan.report);
    const { hasMembers, directory } = this.#file.stream;
    if (directory) return withDirectory(report, directory);
    const archive = hasMembers ? undefined : await this.#container.archive();
    await archive?.until(() => false, options);
    return archive ? withScannedEntries(report, archive) : report;
  }

  async leftover(options?: TaskOptions): Promise<Uint8Array> {
    const { scan, source, stream } = this.#file;
    if (!stream.directory) await scan.finish(options);
    const last = scan.members.count > 0 ? scan.members.get(scan.members.count) : undefined;
    const end = stream.directory?.end ?? (last ? last.offset + last.compressedSize : 0);
    return readBytes(source, end, source.size - end);
  }

  close(): Promise<void> {
    return this.#file.close();
  }
}
