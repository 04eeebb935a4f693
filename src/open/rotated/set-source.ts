import { countPassing } from '../../base/bisect';
import type { StoredSource } from '../../platform/files/file-source';
import { dirname } from '../../platform/path';
import type { SetFile } from './set-file';

/** The bytes of a rotated log's files, one after the other. Only the last file may grow: any other change is a new set. */
export class SetSource implements StoredSource {
  readonly size: number = 0;
  readonly version: string;
  readonly identity: string;
  readonly mtime: number;
  readonly path: string;
  readonly selection: string;
  /** Where each file starts. */
  readonly offsets: number[] = [];

  constructor(readonly files: SetFile[]) {
    const sources = files.map(({ source }) => source);
    const last = sources[sources.length - 1];
    for (const { size } of sources) {
      this.offsets.push(this.size);
      this.size += size;
    }
    this.version = files.map(({ name, source }) => `${name}/${source.version}`).join('/');
    this.path = dirname(last.path);
    this.selection = files.map(({ name }, at) => `/${name}/${this.offsets[at]}`).join('');
    this.identity = `${this.selection}/${sources.map(({ identity }) => identity).join('/')}`;
    this.mtime = sources.reduce((latest, { mtime }) => Math.max(latest, mtime), 0);
  }

  async read(target: Uint8Array, offset: number): Promise<number> {
    const index = countPassing(this.files.length, (at) => this.offsets[at] <= offset) - 1;
    const { source } = this.files[index];
    const count = await source.read(target, offset - this.offsets[index]);
    if (offset + count === this.offsets[index] + source.size) await source.closeIfIdle();
    return count;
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
}
