import { countPassing } from '../../base/bisect';
import { dirname } from '../path';
import type { FileSource, StoredSource } from './file-source';

export interface JoinedFile {
  name: string;
  source: FileSource;
  /** How many zeros stand before the file, in place of files that are missing. */
  zerosBefore?: number;
}

/** However many files there are, only those that were read last keep their handles. */
const maxOpenFiles = 4;

/** The bytes of some files of one folder, one after the other. Only the last may grow: any other change makes a new source. */
export class JoinedSource<File extends JoinedFile = JoinedFile> implements StoredSource {
  size = 0;
  version: string;
  selection: string;
  readonly identity: string;
  readonly mtime: number;
  readonly derivedMode: number;
  /** The folder. */
  readonly path: string;
  /** Where each file starts. */
  readonly offsets: number[] = [];

  /** The files that may be open, with the one that was read longest ago first. */
  private readonly inUse = new Set<FileSource>();

  constructor(readonly files: File[]) {
    const sources = files.map(({ source }) => source);
    for (const { source, zerosBefore = 0 } of files) {
      this.offsets.push(this.size + zerosBefore);
      this.size += zerosBefore + source.size;
    }
    this.version = files.map(({ name, source }) => `${name}/${source.version}`).join('/');
    this.path = dirname(sources[sources.length - 1].path);
    this.selection = files.map(({ name }, at) => `/${name}/${this.offsets[at]}`).join('');
    this.identity = `${this.selection}/${sources.map(({ identity }) => identity).join('/')}`;
    this.mtime = sources.reduce((latest, { mtime }) => Math.max(latest, mtime), 0);
    this.derivedMode = sources.reduce((bits, { derivedMode }) => bits & derivedMode, 0o666);
  }

  async read(target: Uint8Array, offset: number): Promise<number> {
    if (offset >= this.size) return 0;
    const { files, offsets } = this;
    const index = countPassing(files.length, (at) => offsets[at] + files[at].source.size <= offset);
    const start = offsets[index];
    if (offset < start) return target.subarray(0, start - offset).fill(0).length;
    const { source } = files[index];
    const count = await source.read(target, offset - start);
    await (offset + count === start + source.size ? source.closeIfIdle() : this.keepOpen(source));
    return count;
  }

  async checkUnchanged(): Promise<void> {
    await Promise.all(this.files.map(({ source }) => source.checkUnchanged()));
  }

  async isUnchangedOrLonger(): Promise<boolean> {
    return (await Promise.all(this.files.map(({ source }) => source.isUnchangedOrLonger()))).every(Boolean);
  }

  async isAt(path: string): Promise<boolean> {
    return (await Promise.all(this.files.map(({ source }) => source.isAt(path)))).includes(true);
  }

  async close(): Promise<void> {
    await Promise.all(this.files.map(({ source }) => source.close()));
  }

  private async keepOpen(source: FileSource): Promise<void> {
    const { inUse } = this;
    inUse.delete(source);
    if (inUse.add(source).size <= maxOpenFiles) return;
    const [oldest] = inUse;
    inUse.delete(oldest);
    await oldest.closeIfIdle();
  }
}
