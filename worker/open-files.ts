import { setTimeout as sleep } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import { type ByteSource, bytesSource, readBytes } from '../src/base/bytes/byte-source';
import { GzlensError, misuse } from '../src/base/errors';
import type { ReaderOptions } from '../src/base/options';
import type { MemberFile } from '../src/core/read/member-file';
import { changeSince, stampOf } from '../src/core/seek/stamp';
import { Container } from '../src/open/container';
import { FormatError, openFile } from '../src/open/open-stream';
import { findParts } from '../src/open/parts/open-whole';
import { listSet } from '../src/open/rotated/listing';
import { openSet } from '../src/open/rotated/open-set';
import { SetSource } from '../src/open/rotated/set-source';
import { type Level, openLevel } from '../src/open/tree-paths';
import type { FileState } from '../src/operations/view/describe';
import type { TextView } from '../src/operations/view/text-view';
import { closeViews, viewOf } from '../src/operations/view/views';
import { FileSource, isStored, type StoredSource } from '../src/platform/files/file-source';
import type { FileRef, View } from './protocol';

/** An append changes a file's time a moment before its size, so the size is read again after this long. */
const appendMilliseconds = 20;
const maxDictionarySize = 32 * 1024 * 1024;

interface KnownFile extends FileState {
  /** The revision of the hints that the file is read with. */
  revision: number | undefined;
  root?: Promise<Container>;
  /** In place of `root`, a file that is not compressed, opened as its own content. */
  plain?: Promise<Container>;
  /** The file as it was before it grew, until its index has been taken over. */
  earlier?: MemberFile;
}

/** The files that the worker has open. A file on disk that has changed is opened afresh. */
export class OpenFiles {
  /** The user's settings. */
  readonly options: ReaderOptions = {};
  private readonly known = new Map<string, Promise<KnownFile | undefined>>();

  constructor(private readonly fetch: (uri: string) => Promise<Uint8Array>) {}

  async get(ref: FileRef, signal: AbortSignal): Promise<MemberFile> {
    return (await this.level(ref, signal)).file;
  }

  async view({ file, encoding }: View, signal: AbortSignal): Promise<TextView> {
    return viewOf(await this.get(file, signal), encoding);
  }

  async level(ref: FileRef, signal: AbortSignal): Promise<Level> {
    const level = await openLevel(await this.root(ref), ref, signal);
    // An entry took its options when it was opened, and the settings may have changed since.
    level.file.stream.options.timeFormats = this.optionsWith(ref.hints).timeFormats;
    return level;
  }

  /** Opens the outermost file, or returns it if it is open already. */
  async root(ref: FileRef): Promise<Container> {
    const known = await this.state(ref);
    const asPlain = (): Promise<Container> =>
      (known.plain ??= this.open(ref, known, 'or plain')).catch((error: unknown) => {
        known.plain = undefined;
        throw error;
      });
    // An empty file would be taken for compressed data that was cut short.
    const root = await (ref.plain && (known.plain ?? known.source.size === 0)
      ? asPlain()
      : (known.root ??= this.open(ref, known)).catch((error: unknown) => {
          known.root = undefined;
          if (ref.plain && error instanceof FormatError) return asPlain();
          throw error;
        }));
    // This applies changed settings to a file that is open already.
    Object.assign(root.file.stream.options, this.options);
    return root;
  }

  /** Returns the current bytes for a caller that reads them once. Nothing is kept for a file with no tab. */
  async readOnce(ref: FileRef, signal: AbortSignal): Promise<string | ByteSource> {
    if (ref.rotated) throw misuse(`${ref.name} is several files, and this works on one`);
    if (ref.layers) return (await this.get(ref, signal)).source;
    return ref.path ?? bytesSource(await this.fetch(ref.uri));
  }

  /** Returns the options with which to read the bytes of `readOnce`. */
  async optionsFor(ref: FileRef, signal: AbortSignal): Promise<ReaderOptions> {
    return ref.hints ? (await this.get(ref, signal)).stream.options : this.options;
  }

  async close(uri: string): Promise<void> {
    const closing = this.known.get(uri);
    this.known.delete(uri);
    const known = await closing;
    const file = await outermost(known);
    if (file) await Promise.all([closeViews(file), file.close()]);
    if (known && isStored(known.source)) await known.source.close();
  }

  /** Returns the outermost file's current state. Calls are queued, so that none sees an older state. */
  state(ref: FileRef): Promise<KnownFile> {
    const previous = this.known.get(ref.uri);
    const current = Promise.resolve(previous).then((known) => this.refresh(ref, known));
    this.known.set(
      ref.uri,
      current.catch(() => previous),
    );
    return current;
  }

  /** Requests that are still using an old state finish with it; its handle closes once it is idle. */
  private async refresh(
    { uri, path, hints, rotated }: FileRef,
    known: KnownFile | undefined,
  ): Promise<KnownFile> {
    const revision = hints?.revision;
    if (known && (revision ?? 0) > (known.revision ?? 0))
      known = { ...known, revision, root: undefined, plain: undefined, earlier: undefined };
    if (path === undefined) {
      if (known) return known;
      const bytes = await this.fetch(uri);
      return { ...(await stateOf(bytesSource(bytes), `${bytes.length}-${crc32(bytes)}`)), revision };
    }
    const openSource = async (): Promise<StoredSource> =>
      rotated
        ? new SetSource(await listSet(path, this.optionsWith(hints)))
        : ((await findParts(path)) ?? FileSource.open(path));
    let source = await openSource();
    if (known?.version === source.version) return known;
    if (known?.source.size === source.size) source = await sleep(appendMilliseconds).then(openSource);
    const old = await outermost(known);
    if (old) void closeViews(old);
    const grew = known && (await changeSince(known.stamp, source, source.version)) === 'grew';
    return { ...(await stateOf(source, source.version)), revision, earlier: grew ? old : undefined };
  }

  private optionsWith(hints: FileRef['hints']): ReaderOptions {
    const { password, nameEncoding, timeFormat } = hints ?? {};
    const timeFormats = [timeFormat ?? [], this.options.timeFormats ?? []].flat();
    return { ...this.options, password, nameEncoding, timeFormats };
  }

  private async open({ hints }: FileRef, known: KnownFile, leniency?: 'or plain'): Promise<Container> {
    const { source } = known;
    const { raw, brotli, dictionaryPath } = hints ?? {};
    const dictionary = dictionaryPath === undefined ? undefined : await readDictionary(dictionaryPath);
    const options = { ...this.optionsWith(hints), dictionary };
    // The hints `raw` and `brotli` are used only if no format is detected, since they may be older than the file.
    const orRaw = (error: unknown): Promise<MemberFile> => {
      if ((raw || brotli) && error instanceof FormatError)
        return openFile(source, { ...options, raw, brotli });
      throw error;
    };
    const file =
      source instanceof SetSource
        ? openSet(source, options)
        : await openFile(source, options, leniency).catch(orRaw);
    if (known.earlier?.stream.format === file.stream.format && !file.stream.directory)
      file.continueFrom(known.earlier);
    known.earlier = undefined;
    return new Container(file);
  }
}

async function stateOf(source: ByteSource, version: string): Promise<FileState> {
  return { source, version, stamp: await stampOf(source, version) };
}

async function outermost(known: KnownFile | undefined): Promise<MemberFile | undefined> {
  return known?.earlier ?? (await (known?.plain ?? known?.root)?.catch(() => undefined))?.file;
}

async function readDictionary(path: string): Promise<Uint8Array | undefined> {
  // If the dictionary is gone, decoding reports which one it needs, and the user is asked again.
  const file = await FileSource.openIfThere(path);
  if (file && file.size > maxDictionarySize)
    throw new GzlensError('too-large', 'The dictionary is larger than the limit of 32 MiB');
  return file && readBytes(file, 0, file.size).finally(() => file.close());
}
