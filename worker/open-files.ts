import { setTimeout as sleep } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import { GzlensError } from '../src/errors';
import { type ByteSource, bytesSource } from '../src/io/byte-source';
import { FileSource } from '../src/io/file-source';
import { ignoreProblem } from '../src/members/damage';
import { MemberFile } from '../src/members/member-file';
import { contentSource } from '../src/members/reader';
import type { ReaderOptions } from '../src/options';
import { changeSince, stampOf } from '../src/seek/stamp';
import type { FileRef } from './protocol';
import { closeViews } from './views';

const maxLayers = 8;

/** An append changes a file's time a moment before its size. */
const appendMilliseconds = 20;

/** A file's bytes in one state. */
export interface FileState {
  source: ByteSource;
  version: string;
  stamp: string;
}

interface Entry extends FileState {
  /** The file itself, then each gzip file inside it. */
  layers: Promise<MemberFile>[];
  /** The file as it was before it grew, until its index has been taken over. */
  earlier?: MemberFile;
}

/** The files that the worker has open. A file on disk that has changed is opened afresh. */
export class OpenFiles {
  /** Open files share this object, so a change reaches them. */
  readonly options: ReaderOptions = {};

  private readonly entries = new Map<string, Promise<Entry | undefined>>();

  constructor(private readonly fetch: (uri: string) => Promise<Uint8Array>) {}

  async get(ref: FileRef, signal: AbortSignal): Promise<MemberFile> {
    return this.layer(await this.entry(ref), ref.layers ?? 0, signal);
  }

  /** The outermost file, as it is now. */
  state(ref: FileRef): Promise<FileState> {
    return this.entry(ref);
  }

  /** The compressed bytes of the layer that `ref` names, whatever their format. */
  async source(ref: FileRef, signal: AbortSignal): Promise<ByteSource> {
    return this.sourceOf(await this.entry(ref), ref.layers ?? 0, signal);
  }

  /** The bytes as they are now, for a caller that reads them once. Nothing is kept for a file with no tab. */
  async readOnce(ref: FileRef, signal: AbortSignal): Promise<string | ByteSource> {
    if (ref.layers) return this.source(ref, signal);
    return ref.path ?? bytesSource(await this.fetch(ref.uri));
  }

  async close(uri: string): Promise<void> {
    const closing = this.entries.get(uri);
    this.entries.delete(uri);
    const entry = await closing;
    for (const file of await filesOf(entry)) await Promise.all([closeViews(file), file.close()]);
    if (entry?.source instanceof FileSource) await entry.source.close();
  }

  /** One at a time for each file, so that a request never sees an older state than the one before it did. */
  private entry(ref: FileRef): Promise<Entry> {
    const previous = this.entries.get(ref.uri);
    const entry = Promise.resolve(previous).then((known) => this.refresh(ref, known));
    this.entries.set(
      ref.uri,
      entry.catch(() => previous),
    );
    return entry;
  }

  /** Requests that are still using an old state finish with it; its handle closes once it is idle. */
  private async refresh({ uri, path }: FileRef, known: Entry | undefined): Promise<Entry> {
    if (path === undefined) {
      if (known) return known;
      const bytes = await this.fetch(uri);
      return newEntry(bytesSource(bytes), `${bytes.length}-${crc32(bytes)}`);
    }
    let source = await FileSource.open(path);
    if (known?.version === source.version) return known;
    if (known?.source.size === source.size)
      source = await sleep(appendMilliseconds).then(() => FileSource.open(path));

    const entry = await newEntry(source, source.version);
    const old = await filesOf(known);
    for (const file of old) void closeViews(file);
    if (known && (await changeSince(known.stamp, source, source.version)) === 'grew')
      entry.earlier = old.at(0);
    return entry;
  }

  private async layer(entry: Entry, depth: number, signal: AbortSignal): Promise<MemberFile> {
    const source = await this.sourceOf(entry, depth, signal);
    const open = async (): Promise<MemberFile> => {
      const file = await MemberFile.open(source, this.options);
      if (entry.earlier) file.continueFrom(entry.earlier);
      entry.earlier = undefined;
      return file;
    };
    return (entry.layers[depth] ??= open().catch((error: unknown) => {
      entry.layers.length = depth;
      throw error;
    }));
  }

  private async sourceOf(entry: Entry, depth: number, signal: AbortSignal): Promise<ByteSource> {
    if (depth === 0) return entry.source;
    if (depth > maxLayers) {
      throw new GzlensError('too-large', `Files inside files are opened to a limit of ${maxLayers} deep`);
    }
    // A source must know its size, and only the scan can tell it.
    const outer = await this.layer(entry, depth - 1, signal);
    await outer.scan.finish({ signal });
    return contentSource(outer.scan.report.size, (offset) =>
      outer.chunks({ offset }, { onProblem: ignoreProblem }),
    );
  }
}

async function newEntry(source: ByteSource, version: string): Promise<Entry> {
  return { source, version, stamp: await stampOf(source, version), layers: [] };
}

async function filesOf(entry: Entry | undefined): Promise<MemberFile[]> {
  if (entry?.earlier) return [entry.earlier];
  const layers = await Promise.allSettled(entry?.layers ?? []);
  return layers.flatMap((layer) => (layer.status === 'fulfilled' ? layer.value : []));
}
