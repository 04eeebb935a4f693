/** Opening what is inside something else. Each step in is one level, and nothing is written to a disk. */
import { type ByteSource, readableSize, sliceSource } from '../base/bytes/byte-source';
import { type EntryFacts, isFolder } from '../base/entry';
import { DamageError, GzlensError } from '../base/errors';
import { type Format, type Identity, maxDepth, maxLayers } from '../base/format';
import type { TaskOptions } from '../base/options';
import type { Problem } from '../base/problem';
import { Recent } from '../base/recent';
import type { Archive } from '../core/archive/archive';
import { indexedArchive } from '../core/archive/indexed-archive';
import { SequentialArchive } from '../core/archive/sequential-archive';
import { collect, ignoreProblem } from '../core/decode/damage';
import { contentSource } from '../core/read/content-source';
import type { MemberFile } from '../core/read/member-file';
import { isContainerFormat, isIndexedFormat, sequentialFormat, streamFormat } from '../formats/lookup';
import { identifyContent } from './detect';
import { checkLayers, innerOptions } from './layers';
import { openFile } from './open-stream';

export interface OpenArchive {
  container: Container;
  archive: Archive;
}

/** An entry and the archive that it is in. */
export interface ArchiveEntry extends OpenArchive {
  entry: EntryFacts;
}

interface OpenEntry {
  content: MemberFile;
  /** Undefined for an entry that is no container, or lies too deep to be entered. */
  inner: Container | undefined;
}

/** An entry that is no longer kept is opened again when it is wanted. */
const maxKeptEntries = 32;

/** An open file and what it holds. What is opened inside it is kept, with all that has been learned of it. */
export class Container {
  private identity: Promise<Identity> | undefined;
  private listing: Promise<Archive | undefined> | undefined;
  private layer: Container | undefined;
  private readonly kept = new Recent<EntryFacts, Promise<OpenEntry>>(maxKeptEntries);

  /**
   * @param depth How many archives lie around it.
   * @param layers How many layers of compression lie between it and the nearest archive, or the outermost file.
   */
  constructor(
    readonly file: MemberFile,
    readonly depth = 0,
    readonly layers = 0,
  ) {}

  /** Whether it is the last layer of compression that is taken off. */
  get isAtLimit(): boolean {
    return this.layers + 1 >= maxLayers;
  }

  /** What the decoded content is. An archive is its own content. */
  contentIdentity(): Promise<Identity> {
    const { format, hasMembers } = this.file.stream;
    if (!hasMembers) return Promise.resolve({ format });
    return (this.identity ??= forgetFailure(identifyFile(this.file), () => (this.identity = undefined)));
  }

  async contentFormat(): Promise<Format> {
    return (await this.contentIdentity()).format;
  }

  /** Its entries, for a zip, a tar, or a compressed tar. Ask before the scan starts, and one pass does both. */
  archive(): Promise<Archive | undefined> {
    const { file } = this;
    const open = async (): Promise<Archive | undefined> => {
      const { directory, options } = file.stream;
      if (directory) return indexedArchive(file, directory);
      const format = sequentialFormat(await this.contentFormat());
      return format && SequentialArchive.open(format.name, format.scanner(options.nameEncoding), file);
    };
    return (this.listing ??= forgetFailure(open(), () => (this.listing = undefined)));
  }

  /** The file that the content is, as in one that was compressed twice. Only a whole scan can tell its size. */
  async inner(options?: TaskOptions): Promise<Container> {
    if (this.layer) return this.layer;
    checkLayers(this.layers + (streamFormat(await this.contentFormat()) ? 1 : 0));
    await this.file.scan.finish(options);
    const file = await this.open(contentSource(this.file, this.file.scan.report.size));
    return (this.layer ??= new Container(file, this.depth, this.layers + 1));
  }

  /** The first archive that is reached by taking off layers of compression. */
  async firstArchive(options?: TaskOptions): Promise<OpenArchive | undefined> {
    const archive = await this.archive();
    if (archive) return { container: this, archive };
    if (!isContainerFormat(await this.contentFormat())) return undefined;
    return (await this.inner(options)).firstArchive(options);
  }

  /**
   * One of its entries as the container that it is, if it is one. An entry that gives no byte throws its problem.
   * @param content What `archive.content` gave.
   * @param identity What that content is, if the caller knows.
   */
  async openEntry(
    { archive, entry }: ArchiveEntry,
    content: MemberFile,
    identity?: Identity,
  ): Promise<Container | undefined> {
    const { format } = identity ?? (await identifyEntry(entry, content));
    if (!isContainerFormat(format)) return undefined;
    checkDepth(this.depth);
    const source = archive.source(entry, content);
    // A zip is read from its end, which comes sooner than stated in an entry that is cut.
    const readable = isIndexedFormat(format)
      ? sliceSource(source, 0, await readableSize(source, source.size))
      : source;
    return new Container(await this.open(readable), this.depth + 1);
  }

  /** One of its entries, opened once for all who ask, so that what is learned of it is shared. */
  keptEntry(found: ArchiveEntry): Promise<OpenEntry> {
    const { kept } = this;
    const open = async (): Promise<OpenEntry> => {
      const content = contentOf(found);
      const inner = await this.openEntry(found, content).catch((error: unknown) => {
        // What lies too deep to be entered can still be read as bytes.
        if (error instanceof GzlensError && error.code === 'too-large') return undefined;
        throw error;
      });
      return { content, inner };
    };
    const forget = (): void => kept.drop((entry) => entry === found.entry);
    return kept.get(found.entry) ?? kept.set(found.entry, forgetFailure(open(), forget));
  }

  /** An entry as a file of its own. One that is no container throws what it is. */
  async enter(found: ArchiveEntry): Promise<Container> {
    const content = contentOf(found);
    const inner = await this.openEntry(found, content);
    if (inner) return inner;
    checkDepth(this.depth);
    return new Container(await this.open(found.archive.source(found.entry, content)), this.depth + 1);
  }

  /** Each as soon as it is found. */
  async *entries(options?: TaskOptions): AsyncGenerator<ArchiveEntry, void> {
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
    return archive ? [...(stream.hasMembers ? scan.report.problems : []), ...archive.problems] : [];
  }

  /** The same for an archive that `firstArchive` gave, with the problems of all layers of compression around it. */
  async problemsDownTo(inner: Container): Promise<Problem[]> {
    if (inner === this || !this.layer) return this.listingProblems();
    return [...this.file.scan.report.problems, ...(await this.layer.problemsDownTo(inner))];
  }

  private open(source: ByteSource): Promise<MemberFile> {
    return openFile(source, innerOptions(this.file.stream.options));
  }
}

/** Refuses to open an entry of an archive that has `depth` others around it. */
export function checkDepth(depth: number): void {
  if (depth >= maxDepth)
    throw new GzlensError('too-large', `Files inside files are opened to a limit of ${maxDepth} deep`);
}

/** What an entry's content is. An entry that gives no byte throws its problem. */
export async function identifyEntry({ size }: EntryFacts, content: MemberFile): Promise<Identity> {
  const problems: Problem[] = [];
  const first = async (length: number): Promise<Buffer> => {
    const head = await collect(
      content.chunks({ length }, { onProblem: (problem) => problems.push(problem) }),
    );
    if (head.length === 0 && size > 0 && problems.length > 0) throw new DamageError(problems[0]);
    return head;
  };
  return identifyContent({ first, last: (length) => lastBytes(content, length) });
}

/** What a file's decoded content is. */
export function identifyFile(file: MemberFile): Promise<Identity> {
  return identifyContent({
    first: (length) => collect(file.chunks({ length }, { onProblem: ignoreProblem })),
    last: (length) => lastBytes(file, length),
  });
}

async function lastBytes(file: MemberFile, length: number): Promise<Buffer> {
  await file.scan.finish();
  const offset = Math.max(0, file.scan.report.size - length);
  return collect(file.chunks({ offset }, { onProblem: ignoreProblem }));
}

/** The content of an entry that has one. */
export function contentOf({ archive, entry }: ArchiveEntry): MemberFile {
  if (entry.type === 'directory') throw isFolder(entry.path);
  return archive.content(entry);
}

function forgetFailure<T>(promise: Promise<T>, forget: () => void): Promise<T> {
  promise.catch(forget);
  return promise;
}
