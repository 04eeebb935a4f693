import { closeSync, fsync, ftruncateSync, futimesSync, openSync, type Stats, writeSync } from 'node:fs';
import { promisify } from 'node:util';
import type { Write } from '../../base/bytes/sink';
import { ifPossible } from '../files/system-error';
import { keepPermissions } from '../output/permissions';
import { syncFile } from '../output/sync';
import { pauseIfDue } from '../slices';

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
  private isOpen = true;
  private readonly descriptor: number;

  /** The system applies the umask here, which a worker thread could not read safely. */
  constructor(
    path: string,
    mode: number,
    private readonly fail: (error: unknown) => never,
  ) {
    this.descriptor = openSync(path, 'wx', mode & 0o777);
  }

  readonly write: Write = async (bytes) => {
    this.writeNow(bytes);
    await pauseIfDue();
  };

  writeNow(bytes: Uint8Array): void {
    try {
      for (let done = 0; done < bytes.length;)
        done += writeSync(this.descriptor, bytes, done, bytes.length - done, this.size + done);
    } catch (error) {
      this.fail(error);
    }
    this.size += bytes.length;
    if (bytes.length > 0) this.endsInHole = false;
  }

  skipTo(offset: number): void {
    this.endsInHole ||= offset > this.size;
    this.size = offset;
  }

  /** Ends a file that replaces nothing. */
  finishNew(mtime: number | null): void {
    try {
      this.setSizeAndTime(mtime);
      this.close();
    } catch (error) {
      this.abandon();
      this.fail(error);
    }
  }

  /**
   * Ends a file and flushes it to disk, or else a power cut after the rename could lose both the old content and the new.
   * @param replaced The file at the target now, whose permissions are kept unless a mode is given.
   */
  async finishReplacing({ mtime, mode }: Attributes, replaced: Stats): Promise<void> {
    const { descriptor } = this;
    try {
      this.setSizeAndTime(mtime);
      if (typeof mode !== 'number' && replaced.isFile()) keepPermissions(descriptor, replaced);
      await syncFile({ sync: () => promisify(fsync)(descriptor) });
      this.close();
    } catch (error) {
      this.abandon();
      this.fail(error);
    }
  }

  abandon(): void {
    ifPossible(() => this.close());
  }

  private setSizeAndTime(mtime: number | null): void {
    if (this.endsInHole) ftruncateSync(this.descriptor, this.size);
    // SMB, FUSE and FAT mounts may refuse a time, and the content matters more.
    if (mtime !== null) ifPossible(() => futimesSync(this.descriptor, new Date(), new Date(mtime * 1000)));
  }

  /** A descriptor is closed only once, even if that fails, since its number may then be another file's. */
  private close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    closeSync(this.descriptor);
  }
}
