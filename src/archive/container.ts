/** Opening what is inside something else. Each step in is one level, and nothing is written to a disk. */
import { detectContent } from '../detect';
import { DamageError, GzlensError } from '../errors';
import { type Format, isContainerFormat, isMemberFormat, maxDepth } from '../format';
import { type ByteSource, readableSize, sliceSource } from '../io/byte-source';
import { contentSource } from '../members/content-source';
import { collect } from '../members/damage';
import { MemberFile } from '../members/member-file';
import type { TaskOptions } from '../options';
import type { Problem } from '../problem';
import { TarArchive } from '../tar/archive';
import { ZipArchive } from '../zip/archive';
import type { Archive } from './archive';
import { type EntryFacts, isFolder, noSuchEntry, partsOf, relativePath } from './entry';
import { EntryLookup } from './lookup';
import { soleEntry } from './sole-entry';

/** Enough to tell a format by. */
const headSize = 1024;

/** An entry and the archive that it is in. */
export interface Found {
  container: Container;
  archive: Archive;
  entry: EntryFacts;
}

/** An open file and what it holds. What is opened inside it is kept, with all that has been learned of it. */
export class Container {
  private format: Promise<Format> | undefined;
  private listing: Promise<Archive | undefined> | undefined;
  private layer: Container | undefined;
  private lookup: EntryLookup | undefined;
  /** The entry that a path went through last. */
  private passed: { entry: EntryFacts; inner: Container | undefined } | undefined;

  constructor(
    readonly file: MemberFile,
    readonly depth = 0,
  ) {}

  /** What the decoded content is. An archive is its own content. */
  contentFormat(): Promise<Format> {
    const { format } = this.file.stream;
    if (!isMemberFormat(format)) return Promise.resolve(format);
    return (this.format ??= forgetFailure(
      this.file.sample().then(detectContent),
      () => (this.format = undefined),
    ));
  }

  /** Its entries, for a zip, a tar, or a compressed tar. Ask before the scan starts, and one pass does both. */
  archive(): Promise<Archive | undefined> {
    const { file } = this;
    const open = async (): Promise<Archive | undefined> => {
      if (file.stream.zip) return new ZipArchive(file.source, file.stream.zip, file.stream.options);
      return (await this.contentFormat()) === 'tar' ? TarArchive.open(file) : undefined;
    };
    return (this.listing ??= forgetFailure(open(), () => (this.listing = undefined)));
  }

  /** The decoded content as bytes. They must know their size, and only the whole scan can tell it. */
  async contentBytes(options?: TaskOptions): Promise<ByteSource> {
    this.checkDepth();
    await this.file.scan.finish(options);
    return contentSource(this.file, this.file.scan.report.size);
  }

  /** The file that the content is, as in one that was compressed twice. */
  async inner(options?: TaskOptions): Promise<Container> {
    return (this.layer ??= await this.open(await this.contentBytes(options)));
  }

  /** The first archive that is reached by taking off layers of compression. */
  async firstArchive(options?: TaskOptions): Promise<Omit<Found, 'entry'> | undefined> {
    const archive = await this.archive();
    if (archive) return { container: this, archive };
    if (!isContainerFormat(await this.contentFormat())) return undefined;
    return (await this.inner(options)).firstArchive(options);
  }

  /**
   * One of its entries as the container that it is, if it is one. An entry that gives no byte throws its problem.
   * @param content What `archive.content` gave.
   */
  async openEntry(
    { archive, entry }: Omit<Found, 'container'>,
    content: MemberFile,
  ): Promise<Container | undefined> {
    const problems: Problem[] = [];
    const head = await collect(
      content.chunks({ length: headSize }, { onProblem: (problem) => problems.push(problem) }),
    );
    if (head.length === 0 && entry.size > 0 && problems.length > 0) throw new DamageError(problems[0]);
    const format = detectContent(head);
    if (!isContainerFormat(format)) return undefined;
    this.checkDepth();
    const source = archive.source(entry, content);
    // A zip is read from its end, which comes sooner than stated in an entry that is cut.
    return this.open(
      format === 'zip' ? sliceSource(source, 0, await readableSize(source, source.size)) : source,
    );
  }

  /** An entry as a file of its own. One that is no container throws what it is. */
  async enter({ archive, entry }: Omit<Found, 'container'>): Promise<Container> {
    const content = contentOf({ archive, entry });
    return (await this.openEntry({ archive, entry }, content)) ?? this.open(archive.source(entry, content));
  }

  /** Each as soon as it is found. */
  async *entries(options?: TaskOptions): AsyncGenerator<Found, void> {
    const archive = await this.archive();
    for (let index = 0; archive; index++) {
      options?.signal?.throwIfAborted();
      await archive.until(() => archive.entries.length > index, options);
      if (archive.entries.length <= index) return;
      yield { container: this, archive, entry: archive.entries[index] };
    }
  }

  /** What is known to be wrong with the listing, and with the compression around it. */
  async listingProblems(): Promise<Problem[]> {
    const archive = await this.archive();
    const { stream, scan } = this.file;
    return archive
      ? [...(isMemberFormat(stream.format) ? scan.report.problems : []), ...archive.problems]
      : [];
  }

  /** Of several entries with one path it is the last, as in other readers, so a tar is listed to its end. */
  async find(path: string, options?: TaskOptions): Promise<Found> {
    const { found, wanted } = await this.select(path, options);
    const exact = found.filter(({ entry }) => relativePath(entry) === wanted);
    const best = exact.findLast(({ entry }) => entry.type !== 'directory') ?? exact.at(-1);
    if (!best) throw isFolder(path);
    return best;
  }

  /**
   * The entries at or below a path, which may go on through containers inside.
   * @returns `wanted` is the part of the path that lies in the archive that has them.
   */
  async select(
    path: string,
    options?: TaskOptions,
    whole = partsOf(path).join('/'),
  ): Promise<{ found: Found[]; wanted: string }> {
    const wanted = partsOf(path).join('/');
    const reached = await this.firstArchive(options);
    const {
      container = this,
      archive = wanted === whole
        ? undefined
        : await soleEntry(this.file, whole.slice(0, -path.length - 1), options),
    } = reached ?? {};
    if (!archive)
      throw new GzlensError('not-found', 'The file has no entries: it is neither a zip nor a tar');
    await archive.until(() => false, options);
    // A sole entry is named after the path, so it is not kept.
    const lookup = reached
      ? (container.lookup ??= new EntryLookup(archive.entries))
      : new EntryLookup(archive.entries);
    const found = lookup.within(wanted);
    if (found.length > 0) return { found: found.map((entry) => ({ container, archive, entry })), wanted };
    const outer = lookup.around(wanted);
    const inner = outer && (await container.passThrough(archive, outer));
    if (outer && inner) return inner.select(wanted.slice(relativePath(outer).length + 1), options, whole);
    const problem = (await container.listingProblems()).find(({ severity }) => severity === 'error');
    throw problem ? unlisted(whole, problem) : noSuchEntry(whole);
  }

  private async passThrough(archive: Archive, entry: EntryFacts): Promise<Container | undefined> {
    if (this.passed?.entry !== entry)
      this.passed = { entry, inner: await this.openEntry({ archive, entry }, archive.content(entry)) };
    return this.passed.inner;
  }

  private async open(source: ByteSource): Promise<Container> {
    // These two are about the outermost file.
    const options = { ...this.file.stream.options, raw: false, cache: false };
    return new Container(await MemberFile.open(source, options), this.depth + 1);
  }

  private checkDepth(): void {
    if (this.depth >= maxDepth)
      throw new GzlensError('too-large', `Files inside files are opened to a limit of ${maxDepth} deep`);
  }
}

/** The content of an entry that has one. */
export function contentOf({ archive, entry }: Omit<Found, 'container'>): MemberFile {
  if (entry.type === 'directory') throw isFolder(entry.path);
  return archive.content(entry);
}

function unlisted(path: string, problem: Problem): DamageError {
  const message = `${noSuchEntry(path).message} in the part that can be read. ${problem.message}`;
  return new DamageError({ ...problem, message });
}

function forgetFailure<T>(promise: Promise<T>, forget: () => void): Promise<T> {
  promise.catch(forget);
  return promise;
}
