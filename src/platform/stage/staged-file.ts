import type { Stats } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import type { Write } from '../../base/bytes/sink';
import { keepPermissions, writeAll } from '../output/file-sink';
import { syncFile } from '../output/sync';

export interface Attributes {
  /** Seconds since 1970. */
  mtime: number | null;
  /** The permissions, which the umask then limits. Set-id and sticky bits are never applied. */
  mode?: number | null;
}

/** A new file in a `Stage`. Ranges that are skipped become the holes of a sparse file. */
export class StagedFile {
  size = 0;
  private endsInHole = false;

  private constructor(
    private readonly handle: FileHandle,
    private readonly fail: (error: unknown) => never,
  ) {}

  /** The system applies the umask here, which a worker thread could not read safely. */
  static async open(path: string, mode: number, fail: (error: unknown) => never): Promise<StagedFile> {
    return new StagedFile(await open(path, 'wx', mode & 0o777), fail);
  }

  readonly write: Write = async (bytes) => {
    await writeAll(this.handle, bytes, this.size).catch(this.fail);
    this.size += bytes.length;
    if (bytes.length > 0) this.endsInHole = false;
  };

  skipTo(offset: number): void {
    this.endsInHole ||= offset > this.size;
    this.size = offset;
  }

  /** @param replaced The file at the target now, whose permissions are kept unless a mode is given. */
  async finish({ mtime, mode }: Attributes, replaced: Stats | undefined): Promise<void> {
    const { handle } = this;
    try {
      if (this.endsInHole) await handle.truncate(this.size);
      if (typeof mode !== 'number' && replaced?.isFile()) await keepPermissions(handle, replaced);
      // SMB, FUSE and FAT mounts may refuse a time, and the content matters more.
      if (mtime !== null) await handle.utimes(new Date(), new Date(mtime * 1000)).catch(() => undefined);
      await syncFile(handle);
      await handle.close();
    } catch (error) {
      await this.abandon();
      this.fail(error);
    }
  }

  async abandon(): Promise<void> {
    await this.handle.close().catch(() => undefined);
  }
}
