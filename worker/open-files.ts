import { crc32 } from 'node:zlib';
import { GzlensError } from '../src/errors';
import { type ByteSource, bytesSource } from '../src/io/byte-source';
import { FileSource } from '../src/io/file-source';
import { ignoreProblem } from '../src/members/damage';
import { MemberFile } from '../src/members/member-file';
import { contentSource } from '../src/members/reader';
import type { ReaderOptions } from '../src/options';
import type { FileRef } from './protocol';

const maxLayers = 8;

/** A file's bytes in one state. */
export interface Version {
  source: ByteSource;
  version: string;
}

interface Entry extends Version {
  /** The file itself, then each gzip file inside it. */
  layers: Promise<MemberFile>[];
}

/** The files that the worker has open. A file on disk that has changed is opened afresh. */
export class OpenFiles {
  /** Open files share this object, so a change reaches them. */
  readonly options: ReaderOptions = {};

  private readonly entries = new Map<string, Entry>();
  private readonly fetched = new Map<string, Promise<Version>>();

  constructor(private readonly fetch: (uri: string) => Promise<Uint8Array>) {}

  async get(ref: FileRef, signal: AbortSignal): Promise<MemberFile> {
    return this.layer(await this.entry(ref), ref.layers ?? 0, signal);
  }

  /** The compressed bytes of the layer that `ref` names, whatever their format. */
  async source(ref: FileRef, signal: AbortSignal): Promise<Version> {
    const entry = await this.entry(ref);
    return { source: await this.sourceOf(entry, ref.layers ?? 0, signal), version: entry.version };
  }

  /** The bytes as they are now, for a caller that reads them once. Nothing is kept for a file with no tab. */
  async readOnce(ref: FileRef, signal: AbortSignal): Promise<string | ByteSource> {
    if (ref.layers) return (await this.source(ref, signal)).source;
    return ref.path ?? bytesSource(await this.fetch(ref.uri));
  }

  async close(uri: string): Promise<void> {
    const entry = this.entries.get(uri);
    this.entries.delete(uri);
    this.fetched.delete(uri);
    await Promise.allSettled(entry?.layers.map(async (layer) => (await layer).close()) ?? []);
  }

  private async entry({ uri, path }: FileRef): Promise<Entry> {
    const current = path === undefined ? await this.fetchOnce(uri) : await statFile(path);
    let entry = this.entries.get(uri);
    if (entry?.version !== current.version) {
      // Requests that are still using the old state finish with it; its handle closes once it is idle.
      entry = { ...current, layers: [] };
      this.entries.set(uri, entry);
    }
    return entry;
  }

  private fetchOnce(uri: string): Promise<Version> {
    let version = this.fetched.get(uri);
    if (!version) {
      version = this.fetch(uri).then((bytes) => ({
        source: bytesSource(bytes),
        version: `${bytes.length}-${crc32(bytes)}`,
      }));
      this.fetched.set(uri, version);
      version.catch(() => this.fetched.delete(uri));
    }
    return version;
  }

  private async layer(entry: Entry, depth: number, signal: AbortSignal): Promise<MemberFile> {
    const source = await this.sourceOf(entry, depth, signal);
    return (entry.layers[depth] ??= MemberFile.open(source, this.options).catch((error: unknown) => {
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

async function statFile(path: string): Promise<Version> {
  const source = await FileSource.open(path);
  return { source, version: source.version };
}
