import { type BigIntStats, closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { access, constants, open, realpath, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { ByteSource } from '../../base/bytes/byte-source';
import { visible } from '../../base/display';
import { GzlensError } from '../../base/errors';
import type { CacheSubject } from './cache-paths';
import { openDescriptor, readFlags, type ReadHandle } from './read-handle';
import { handleBlocksRotation, reopen } from './reopen';
import { explain, explained, reading } from './system-error';

/** A handle that has not been used for this long is closed, so that a deleted file's space is freed. */
const idleMilliseconds = 1000;

/**
 * Where a file is closed after each read, opening it would dominate a long run of small reads, as for the
 * entries of a zip. So after this many small reads in a row, the handle stays open until they pause.
 */
const burst = { reads: 100, size: 64 * 1024, pauseMilliseconds: 10 };

/** Bytes on a disk, in one file or in several. What is learned of them can be cached. */
export interface StoredSource extends ByteSource, CacheSubject {
  /** This differs between any two states of the file that the file system can tell apart. */
  readonly version: string;
  /** This stays the same for as long as it is the same file, whatever is written to it. */
  readonly identity: string;
  /** The modification time, in whole seconds since 1970. */
  readonly mtime: number;
  /** Permissions for a file that is made from this one. */
  readonly derivedMode: number;
  /** The path that names the content, where `path` does not. */
  readonly name?: string;
  /** Throws unless the file is still what it was when it was opened. */
  checkUnchanged(): Promise<void>;
  /** Whether the file is as it was when it was opened, or seems only to have been appended to. */
  isUnchangedOrLonger(): Promise<boolean>;
  /** Whether a path leads to this very file, by any name or link. */
  isAt(path: string): Promise<boolean>;
  /** Closes the handle. A later read opens it again. */
  close(): Promise<void>;
}

export function isStored(source: ByteSource): source is StoredSource {
  return 'isUnchangedOrLonger' in source;
}

/** The part of a file's stats that a `FileSource` keeps. */
type FileState = Pick<BigIntStats, 'dev' | 'ino' | 'mode' | 'size' | 'mtimeMs' | 'mtimeNs' | 'ctimeNs'>;

/** Reads a regular file, up to the size that it had when it was opened. */
export class FileSource implements StoredSource {
  readonly size: number;
  /** Whether to look for the file under another name in its folder, once it is no longer at its path. */
  followsRenames = false;

  private handle: Promise<ReadHandle> | undefined;
  /** Where the file was when it was last open. */
  private lastPath: string | undefined;
  private readers = 0;
  private burstReads = 0;
  private lastReadTime = 0;
  private idleTimer: NodeJS.Timeout | undefined;

  private constructor(
    readonly path: string,
    private readonly stats: FileState,
  ) {
    this.size = Number(stats.size);
  }

  static async open(path: string): Promise<FileSource> {
    const stats = await stat(path, { bigint: true }).catch(explained('read', path));
    if (stats.isDirectory()) throw explain({ code: 'EISDIR' }, 'read', path);
    if (!stats.isFile()) {
      throw new GzlensError('io', `Cannot seek in ${visible(path)}: it is a pipe or a device, not a file`);
    }
    return new FileSource(path, stats);
  }

  /** For a regular file whose state the caller has just looked up. */
  static withStats(
    path: string,
    { dev, ino, mode, size, mtimeMs, mtimeNs, ctimeNs }: BigIntStats,
  ): FileSource {
    return new FileSource(path, { dev, ino, mode, size, mtimeMs, mtimeNs, ctimeNs });
  }

  static openIfThere(path: string): Promise<FileSource | undefined> {
    return FileSource.open(path).catch((error: unknown) => {
      if (error instanceof GzlensError && error.code === 'not-found') return undefined;
      throw error;
    });
  }

  get version(): string {
    return versionOf(this.stats);
  }

  get identity(): string {
    return String(this.stats.ino);
  }

  /** Unlike `version`, this stays the same when the file is renamed. */
  get contentVersion(): string {
    return [this.identity, this.size, this.stats.mtimeNs].join('-');
  }

  get name(): string {
    return this.path;
  }

  get mtime(): number {
    return Math.floor(Number(this.stats.mtimeMs) / 1000);
  }

  get derivedMode(): number {
    return derivedMode(Number(this.stats.mode));
  }

  async isAt(path: string): Promise<boolean> {
    const other = await stat(path, { bigint: true }).catch(() => undefined);
    if (other?.ino !== this.stats.ino || other.dev !== this.stats.dev) return false;
    // Some network and cloud drives give every file the inode number 0.
    if (other.ino !== 0n) return true;
    const [theirs, ours] = await Promise.all(
      [path, this.path].map((each) => realpath(each).catch(() => resolve(each))),
    );
    return theirs === ours;
  }

  async read(target: Uint8Array, offset: number, mode?: 'blocking'): Promise<number> {
    const length = Math.min(target.length, this.size - offset);
    if (length <= 0) return 0;
    this.readers++;
    try {
      const handle = await (this.handle ??= this.openHandle());
      const bytesRead = mode
        ? readSync(handle.fd, target, 0, length, offset)
        : (await handle.read(target, 0, length, offset)).bytesRead;
      if (bytesRead === 0) throw this.changed('was cut short');
      return bytesRead;
    } catch (error) {
      await this.close();
      throw explain(error, 'read', this.path);
    } finally {
      this.readers--;
      if (this.closesAfterEachRead && !this.isInBurst(length)) {
        await this.closeIfIdle();
      } else if (this.handle) {
        this.closeWhenIdle();
      }
    }
  }

  /** Reads all of a small file with synchronous calls, and throws unless it is still what it was when it was opened. */
  readWhole(target: Uint8Array): void {
    reading(this.path, () => {
      const descriptor = openSync(this.path, readFlags);
      try {
        let done = 0;
        for (let count = -1; count !== 0 && done < this.size; done += count)
          count = readSync(descriptor, target, done, this.size - done, done);
        const now = fstatSync(descriptor, { bigint: true });
        if (now.ino !== this.stats.ino) throw this.changed('was replaced');
        if (done < this.size) throw this.changed('was cut short');
        if (!isSameVersion(now, this.stats)) throw this.changed('changed');
      } finally {
        closeSync(descriptor);
      }
    });
  }

  async checkUnchanged(): Promise<void> {
    const now = await FileSource.open(this.path);
    if (now.version !== this.version) throw this.changed('changed');
  }

  /** Throws if the file is read-only, which renaming another file over it would not notice. */
  async checkWritable(): Promise<void> {
    await access(this.path, constants.W_OK).catch(explained('write', this.path));
  }

  async isUnchangedOrLonger(): Promise<boolean> {
    const now = await FileSource.open(this.path);
    return now.version === this.version || (now.stats.ino === this.stats.ino && now.size > this.size);
  }

  async closeIfIdle(): Promise<void> {
    if (this.readers === 0) await this.close();
  }

  async close(): Promise<void> {
    clearTimeout(this.idleTimer);
    this.idleTimer = undefined;
    const closing = this.handle;
    this.handle = undefined;
    if (closing) await closing.then((handle) => handle.close()).catch(() => undefined);
  }

  /** Where every file has inode 0, the handle stays open, since a replaced file could not be detected. */
  private get closesAfterEachRead(): boolean {
    return handleBlocksRotation && this.stats.ino !== 0n;
  }

  /** Counts a read that has just ended, and returns whether the reads now form a burst. */
  private isInBurst(length: number): boolean {
    const now = performance.now();
    const goesOn = length < burst.size && now - this.lastReadTime < burst.pauseMilliseconds;
    this.burstReads = goesOn ? this.burstReads + 1 : 0;
    this.lastReadTime = now;
    return this.burstReads > burst.reads;
  }

  private closeWhenIdle(): void {
    const delay = this.closesAfterEachRead ? burst.pauseMilliseconds : idleMilliseconds;
    this.idleTimer ??= setTimeout(() => void this.closeIfIdle(), delay).unref();
    this.idleTimer.refresh();
  }

  private async openHandle(): Promise<ReadHandle> {
    if (this.followsRenames || (this.lastPath !== undefined && this.closesAfterEachRead)) {
      const found = await reopen(this.lastPath ?? this.path, this.stats);
      // The `stat` fails for a file that was deleted, which is then reported as missing.
      if (!found) throw await stat(this.path).then(() => this.changed('was replaced'));
      this.lastPath = found.path;
      return found.handle;
    }
    const handle = await (this.closesAfterEachRead ? openDescriptor(this.path) : open(this.path, 'r'));
    try {
      const now = await handle.stat({ bigint: true });
      if (now.ino !== this.stats.ino) throw this.changed('was replaced');
      this.lastPath = this.path;
      return handle;
    } catch (error) {
      await handle.close();
      throw error;
    }
  }

  private changed(how: string): GzlensError {
    return new GzlensError('changed', `${visible(this.path)} ${how} while it was being read`);
  }
}

/** Returns permissions for a file made from another, so that no new user can read the content. */
export function derivedMode(mode: number): number {
  return (mode & 0o666) | 0o600;
}

/** Describes a file's state. It includes ctime because programs that copy files restore the mtime. */
export function versionOf(stats: FileState): string {
  return [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join('-');
}

/** Whether two states have the same `versionOf`. */
export function isSameVersion(a: FileState, b: FileState): boolean {
  return a.ino === b.ino && a.size === b.size && a.mtimeNs === b.mtimeNs && a.ctimeNs === b.ctimeNs;
}
