/** Finds the texts in an input: its content, or that of each entry, through every container inside. */
import { StreamFeed } from '../../base/bytes/feed';
import { type EntryFacts, inEntry, relativePath } from '../../base/entry';
import { DamageError, GzlensError } from '../../base/errors';
import type { Identity } from '../../base/format';
import type { ReaderOptions, TaskOptions } from '../../base/options';
import type { Problem } from '../../base/problem';
import { EntriesInOrder } from '../../core/archive/in-order';
import { type Fault, toProblem } from '../../core/decode/faults';
import { tailSize } from '../../core/format/definition';
import { decodeRange } from '../../core/read/decode-range';
import { plainDecoding } from '../../core/read/decoding';
import { MemberFile } from '../../core/read/member-file';
import { MemberStream } from '../../core/read/member-stream';
import { detectText, loadCodec } from '../../core/text/encoding';
import { formatKind } from '../../formats/abilities';
import { isContainerFormat, sequentialFormat } from '../../formats/lookup';
import {
  type ArchiveEntry,
  checkDepth,
  Container,
  contentOf,
  identifyEntry,
  identifyFile,
} from '../../open/container';
import { archiveAfterText, identifyContent, isOnlyText } from '../../open/detect';
import { identifyStream, innerOptions, unwrap } from '../../open/layers';
import { openSmall, type SmallContent } from '../../open/small/open-small';
import { openStream } from '../../open/open-stream';
import { openWhole } from '../../open/parts/open-whole';
import { openRotated } from '../../open/rotated/open-set';
import { EntryTree, treeNamesOf, type TreeNode } from '../../open/tree';
import { pathThrough } from '../../open/walk';
import type { Input } from '../../platform/files/input';
import { minParallelSize } from '../../platform/pool';
import { pausing } from '../../platform/timers';
import { type OnProblem, watchEntries, watchForArchive } from './piped';
import { type OpenText, textOfFile, textInMemory, textOfStream } from './text-of';

/** Brotli and raw deflate have no signature, and damage can destroy one, so only a name shows such files. */
const compressedSuffix =
  /\.(br|deflate|t?gz|bgz|t?zst|zip|t?xz|t?bz2|lz4|lzma|7z|rar|snappy|gpg|pgp)(\.\d{2,})?$/i;

export interface TextOptions extends TaskOptions, ReaderOptions {
  /** Such as `utf8`, `utf16le` or `shiftjis`. By default it is detected. */
  encoding?: string;
  /** Searches all files of the rotated log that the path belongs to, oldest first, as one text. */
  rotated?: boolean;
  /** @internal Searches a sequential archive on a pipe entry by entry, and not as its bytes. */
  byEntry?: boolean;
}

type Options = TextOptions & { onProblem: OnProblem };

/** Where a text is in its input. */
interface Origin {
  /** The stored path, through all nested containers. It is absent outside an archive. */
  entry?: string;
  /** The same path in the names of `EntryTree`, which tell entries with one stored path apart. */
  treePath?: () => string;
  /** How many layers of compression were taken off the content of that entry, or of the input. */
  layers: number;
}

type Texts = AsyncGenerator<OpenText & Origin, void>;

/** Yields the texts of an input. Each can be read until the next is asked for. A plain input is one text. */
export async function* openTexts(input: Input, options: Options): Texts {
  if (options.encoding !== undefined) loadCodec(options.encoding);
  if (options.rotated) return yield* textsOfSet(await openRotated(input, options), options);
  const small = await openSmall(input, options);
  const text = small && (await textOfSmall(small, options, options.onProblem));
  if (text) {
    yield Object.assign(text, { layers: 0 });
    return;
  }
  const opened = await openWhole(input, options.signal);
  let file: MemberFile | undefined;
  try {
    const stream = await openStream(opened.feed, options, 'or plain');
    if (!opened.source && !stream.directory) return yield* textsOfPipe(stream, options);
    file = await MemberFile.ofStream(stream, opened.source);
    if (isContainerFormat(stream.format)) return yield* textsIn(new Container(file), { layers: 0 }, options);
    if (formatKind(stream.format) === 'unknown')
      checkName(opened.file?.path, await identifyFile(file), options.onProblem);
    yield { layers: 0, ...(await textOfFile(file, options)) };
  } finally {
    await file?.close();
    await opened.close();
  }
}

async function* textsOfSet(file: MemberFile, options: Options): Texts {
  try {
    yield* textsIn(new Container(file), { layers: 0 }, options);
  } finally {
    await file.close();
  }
}

/** A pipe is searched as it arrives. */
async function* textsOfPipe(outer: MemberStream, options: Options, depth = 0): Texts {
  const { signal, onProblem } = options;
  let content: Identity = { format: outer.format };
  const holdsMore = async (layer: MemberStream): Promise<boolean> => {
    content = await identifyStream(layer, options);
    return layer.hasMembers && isContainerFormat(content.format) && !sequentialFormat(content.format);
  };
  const inner = await unwrap(outer, holdsMore, options).catch(reportOrThrow(onProblem));
  if (!inner) return;
  const { layers, stream } = inner;
  const sequential = sequentialFormat(content.format);
  try {
    if (stream.directory) {
      const container = new Container(await MemberFile.ofStream(stream, undefined));
      yield* textsIn(container, { layers }, options);
    } else if (sequential && options.byEntry) {
      const scanner = sequential.scanner(options.nameEncoding);
      yield* textsInOrder(
        new EntriesInOrder(decodeRange(stream, {}, {}, inner.options), scanner),
        options,
        depth,
      );
      scanner.problems.forEach(onProblem);
    } else if (sequential) {
      const decoded = decodeRange(stream, {}, {}, inner.options);
      const feed = new StreamFeed(watchEntries(decoded, sequential, options.nameEncoding, onProblem), signal);
      const bytes = new MemberStream(plainDecoding(sequential.name), feed, stream.options);
      yield { layers, ...(await textOfStream(bytes, { signal, onProblem, encoding: options.encoding })) };
    } else if (isSearchable(content, onProblem)) {
      const text = await textOfStream(stream, { ...inner.options, encoding: options.encoding });
      yield { layers, ...text, chunks: watchForArchive(text.chunks, onProblem) };
    }
  } finally {
    await inner.close();
  }
}

async function* textsInOrder(archive: EntriesInOrder, options: Options, depth: number): Texts {
  for await (const entry of archive.entries()) {
    if (entry.type !== 'file') continue;
    const path = relativePath(entry);
    const onProblem = (problem: Problem): void => options.onProblem(inEntry(path, problem));
    const open = async (): Promise<MemberStream> => {
      const feed = new StreamFeed(archive.content(entry), options.signal, entry.path);
      const stream = await openStream(feed, innerOptions(options), 'or plain');
      if (isContainerFormat(stream.format)) checkDepth(depth);
      return stream;
    };
    const stream = await open().catch(reportOrThrow(onProblem));
    if (!stream) continue;
    for await (const text of textsOfPipe(stream, { ...options, onProblem }, depth + 1))
      yield { ...text, entry: text.entry === undefined ? path : pathThrough(path, text.entry) };
  }
}

async function* textsIn(container: Container, origin: Origin, options: Options): Texts {
  const { file } = container;
  const onProblem = (problem: Problem): void => options.onProblem(inEntry(origin.entry, problem));
  const content = await container.contentIdentity();
  const archive = await container.archive();
  if (archive) {
    const treePathOf = treePaths(archive.entries);
    const pause = pausing();
    let count = 0;
    for await (const found of container.entries(options)) {
      const index = count++;
      if (found.entry.type !== 'file') continue;
      const treePath = (): string => pathThrough(origin.treePath?.(), treePathOf(index));
      const inside = { entry: pathThrough(origin.entry, relativePath(found.entry)), treePath, layers: 0 };
      const content = await archive.smallContent?.(found.entry);
      const small = content && {
        content,
        name: found.entry.path,
        reopen: (): MemberFile => contentOf(found),
      };
      const text =
        small &&
        (await textOfSmall(small, options, (problem) => options.onProblem(inEntry(inside.entry, problem))));
      if (text) yield Object.assign(text, inside);
      else yield* textsOfEntry(found, inside, options, onProblem);
      await pause();
    }
    (await container.listingProblems()).forEach(onProblem);
  } else if (isContainerFormat(content.format)) {
    const inner = await container.inner(options).catch(reportOrThrow(onProblem));
    if (inner) yield* textsIn(inner, { ...origin, layers: origin.layers + 1 }, options);
    file.scan.report.problems.forEach(onProblem);
  } else if (isSearchable(content, onProblem)) {
    const text = await textOfFile(file, { ...options, onProblem });
    yield { ...origin, ...text, chunks: watchForArchive(text.chunks, onProblem) };
  }
}

/** Returns a function that gives the path in the tree of the entry with an index. Indexes must not go back. */
function treePaths(entries: readonly EntryFacts[]): (index: number) => string {
  const tree = new EntryTree();
  let [node, count]: [TreeNode, number] = [tree.root, 0];
  return (index) => {
    while (count <= index) node = tree.add(entries[count++]);
    return treeNamesOf(node).join('/');
  };
}

/** Resolves to undefined if the content is, or ends with, anything that must be opened, or if its lines may end with CRs. */
async function textOfSmall(
  small: Pick<SmallContent, 'content' | 'reopen'> & { name?: string },
  { encoding, signal }: Options,
  onProblem: OnProblem,
): Promise<OpenText | undefined> {
  const { content, name } = small;
  const options = { signal, onProblem };
  if (encoding === undefined && isOnlyText(content, name))
    return textInMemory(content, 'ordinary', small.reopen, options);
  const identity = await identifyContent({
    name,
    first: (length) => Promise.resolve(content.subarray(0, length)),
  });
  if (isContainerFormat(identity.format) || identity.hidesContent) return undefined;
  const form = detectText(content, encoding);
  if (form.lineEnd === '\r' || (await archiveAfterText(content.subarray(-tailSize)))) return undefined;
  checkName(name, identity, onProblem);
  return textInMemory(content, form, small.reopen, options);
}

async function* textsOfEntry(
  found: ArchiveEntry,
  origin: Origin,
  options: Options,
  onOuterProblem: OnProblem,
): Texts {
  const { container, archive, entry } = found;
  // A sequential archive's problems are skipped here, since `textsIn` reports them after the last entry.
  const onProblem = archive.isSequential ? () => undefined : onOuterProblem;
  const onOwnProblem = (problem: Problem): void => options.onProblem(inEntry(origin.entry, problem));
  const inside = { ...options, onProgress: undefined };
  const content = contentOf(found);
  const identity = await identifyEntry(entry, content).catch(reportOrThrow(onProblem));
  if (!identity) return;
  if (isContainerFormat(identity.format)) {
    const inner = await container.openEntry(found, content, identity).catch(reportOrThrow(onOwnProblem));
    if (inner) yield* textsIn(inner, { ...origin, layers: 1 }, inside);
  } else if (isSearchable(identity, onOwnProblem)) {
    checkName(entry.path, identity, onOwnProblem);
    const text = await textOfFile(content, { ...inside, onProblem });
    const kind = entry.size < minParallelSize ? 'small' : 'large';
    yield {
      ...origin,
      ...text,
      kind,
      chunks: watchForArchive(text.chunks, onOwnProblem),
      onProblem: onOwnProblem,
    };
  }
}

/** Reports content that is in a format which cannot be read, since "no match" would be a guess. */
function isSearchable({ hidesContent, description }: Identity, onProblem: OnProblem): boolean {
  if (hidesContent)
    onProblem(refusal('unknown-format', `The content was not searched: it is ${description}`));
  return !hidesContent;
}

/** Reports binary data of an unknown kind that is named like a compressed file. Its bytes are still searched. */
function checkName(name: string | undefined, identity: Identity, onProblem: OnProblem): void {
  const suffix = compressedSuffix.exec(name ?? '')?.[0];
  if (!suffix || formatKind(identity.format) !== 'unknown' || identity.description) return;
  const message = `It is named ${suffix}, but is in no format that gzlens reads, so only its raw bytes were searched`;
  onProblem(refusal('unknown-format', message));
}

/** Makes a `.catch()` handler that reports a damaged or too deep container, so that the search goes on. */
function reportOrThrow(onProblem: OnProblem): (error: unknown) => undefined {
  return (error) => {
    if (error instanceof DamageError) onProblem(error.problem);
    else if (error instanceof GzlensError && error.code === 'too-large')
      onProblem(refusal('too-large', error.message));
    else throw error;
    return undefined;
  };
}

function refusal(kind: Fault['kind'], message: string): Problem {
  return toProblem({ kind, offset: 0, length: 0, message }, null, 0);
}
