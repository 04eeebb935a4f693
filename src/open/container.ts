/** Opens the layers and entries that are nested in a file. Nothing is written to a disk for that. */
import { type ByteSource, namedSource, readableSize, sliceSource } from '../base/bytes/byte-source';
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
  /** The entry opened as a container. It is undefined if the entry is none, or is nested too deeply. */
  inner: Container | undefined;
}

/** A container keeps this many entries open. One that was dropped is opened again when it is needed. */
const maxKeptEntries = 32;

/** An open compressed file or archive. It keeps what is opened inside it, so that no scan is repeated. */
export class Container {
  private identity: Promise<Identity> | undefined;
  private listing: Promise<Archive | undefined> | undefined;
  private layer: Container | undefined;
  private readonly kept = new Recent<EntryFacts, Promise<OpenEntry>>(maxKeptEntries);

  /**
   * @param depth How many archives enclose this container.
   * @param layers How many layers of compression enclose it, inside the nearest archive if there is one.
   */
  constructor(
    readonly file: MemberFile,
    readonly depth = 0,
    readonly layers = 0,
  ) {}

  /** Whether this is the deepest layer of compression that may be opened. */
  get isAtLimit(): boolean {
    return this.layers + 1 >= maxLayers;
  }

  /** Identifies the decoded content. An archive counts as its own content. */
  contentIdentity(): Promise<Identity> {
    const { format, hasMembers } = this.file.stream;
    if (!hasMembers) return Promise.resolve({ format });
    return (this.identity ??= forgetFailure(identifyFile(this.file), () => (this.identity = undefined)));
  }

  async contentFormat(): Promise<Format> {
    return (await this.contentIdentity()).format;
  }

  /** Lists the file as an archive, if it is one. Called before the scan starts, it shares that pass. */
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

  /** Opens the content as a file, as when it was compressed twice. Its size takes a whole scan to learn. */
  async inner(options?: TaskOptions): Promise<Container> {
    if (this.layer) return this.layer;
    checkLayers(this.layers + (streamFormat(await this.contentFormat()) ? 1 : 0));
    await this.file.scan.finish(options);
    const file = await this.open(contentSource(this.file, this.file.scan.report.size), this.file);
    return (this.layer ??= new Container(file, this.depth, this.layers + 1));
  }

  /** Takes off layers of compression until it reaches an archive, if there is one. */
  async firstArchive(options?: TaskOptions): Promise<OpenArchive | undefined> {
    const archive = await this.archive();
    if (archive) return { container: this, archive };
    if (!isContainerFormat(await this.contentFormat())) return undefined;
    return (await this.inner(options)).firstArchive(options);
  }

  /**
   * Opens an entry as a container, if it is one. If no byte of it can be read, its problem is thrown.
   * @param content What `archive.content` returned for the entry.
   * @param identity The format of that content, if the caller knows it already.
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
    // An indexed archive is read from its end, and a truncated entry ends before its stated size.
    const readable = isIndexedFormat(format)
      ? sliceSource(source, 0, await readableSize(source, source.size))
      : source;
    return new Container(await this.open(namedSource(readable, entry.path), content), this.depth + 1);
  }

  /** Opens an entry once for all callers, so that they share its scan and its listing. */
  keptEntry(found: ArchiveEntry): Promise<OpenEntry> {
    const { kept } = this;
    const open = async (): Promise<OpenEntry> => {
      const content = contentOf(found);
      const inner = await this.openEntry(found, content).catch((error: unknown) => {
        // An entry that is nested too deeply to be opened as a container can still be read as bytes.
        if (error instanceof GzlensError && error.code === 'too-large') return undefined;
        throw error;
      });
      return { content, inner };
    };
    const forget = (): void => kept.drop((entry) => entry === found.entry);
    return kept.get(found.entry) ?? kept.set(found.entry, forgetFailure(open(), forget));
  }

  /** Opens an entry as a container. If it is none, this throws a `FormatError` that names its format. */
  async enter(found: ArchiveEntry): Promise<Container> {
    const content = contentOf(found);
    const inner = await this.openEntry(found, content);
    if (inner) return inner;
    checkDepth(this.depth);
    return new Container(
      await this.open(found.archive.source(found.entry, content), content),
      this.depth + 1,
    );
  }

  /** Yields each entry as soon as the listing finds it. */
  async *entries(options?: TaskOptions): AsyncGenerator<ArchiveEntry, void> {
    const archive = await this.archive();
    for (let index = 0; archive; index++) {
      options?.signal?.throwIfAborted();
      await archive.until(() => archive.entries.length > index, options);
      if (archive.entries.length <= index) return;
      yield { container: this, archive, entry: archive.entries[index] };
    }
  }

  /** Returns the problems found so far in the listing and in the compression around it. */
  async listingProblems(): Promise<Problem[]> {
    const archive = await this.archive();
    const { stream, scan } = this.file;
    return archive ? [...(stream.hasMembers ? scan.report.problems : []), ...archive.problems] : [];
  }

  /** Returns the listing problems of `inner`, which `firstArchive` gave, and of each layer around it. */
  async problemsDownTo(inner: Container): Promise<Problem[]> {
    if (inner === this || !this.layer) return this.listingProblems();
    return [...this.file.scan.report.problems, ...(await this.layer.problemsDownTo(inner))];
  }

  /** @param outer What the source is the content of. */
  private async open(source: ByteSource, { mtime }: MemberFile): Promise<MemberFile> {
    return Object.assign(await openFile(source, innerOptions(this.file.stream.options)), { mtime });
  }
}

/** Throws if an archive inside `depth` others is nested too deeply for its entries to be opened. */
export function checkDepth(depth: number): void {
  if (depth >= maxDepth)
    throw new GzlensError('too-large', `Files inside files are opened to a limit of ${maxDepth} deep`);
}

/** Identifies an entry's content. If no byte of it can be read, its problem is thrown. */
export async function identifyEntry({ size, path }: EntryFacts, content: MemberFile): Promise<Identity> {
  const problems: Problem[] = [];
  const first = async (length: number): Promise<Buffer> => {
    const head = await collect(
      content.chunks({ length }, { onProblem: (problem) => problems.push(problem) }),
    );
    if (head.length === 0 && size > 0 && problems.length > 0) throw new DamageError(problems[0]);
    return head;
  };
  return identifyContent({ name: path, first, last: (length) => lastBytes(content, length) });
}

/** Identifies a file's decoded content. */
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

/** Returns an entry's content, and throws for a folder. */
export function contentOf({ archive, entry }: ArchiveEntry): MemberFile {
  if (entry.type === 'directory') throw isFolder(entry.path);
  return Object.assign(archive.content(entry), { mtime: entry.mtime ?? undefined });
}

function forgetFailure<T>(promise: Promise<T>, forget: () => void): Promise<T> {
  promise.catch(forget);
  return promise;
}
