import type { BigIntStats } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Feed } from '../../base/bytes/feed';
import { versionOf } from './file-source';
import type { ReadHandle } from './read-handle';
import { handleBlocksRotation, openIfExists, reopen } from './reopen';
import { explained } from './system-error';

/**
 * Watchers miss changes on network disks, so the file is polled. Without an open handle, what is written between the
 * last poll and a deletion is lost, so the polls are closer then.
 */
const pollMilliseconds = handleBlocksRotation ? 50 : 200;
const rememberedSize = 64;

/**
 * A file that is still being written: a read at its end waits for more. It ends only when the file is cut,
 * replaced or deleted. The handle stays open, so what was written just before a rotation is not missed. On
 * Windows, where that would block the rotation, the file is opened for each read, and looked for if it was renamed.
 */
export class GrowingFeed implements Feed {
  readonly size = undefined;
  readonly lookAhead = Infinity;
  readonly present: Feed = {
    size: undefined,
    lookAhead: Infinity,
    read: async (target, offset) =>
      (await this.withHandle((handle) => this.readNow(handle, target, offset))) ?? 0,
    release: () => undefined,
  };

  ending: 'cut' | 'replaced' | 'deleted' | undefined;

  /** The last bytes that were read. They are read again to detect a file that was rewritten in place. */
  private lastRead = { offset: 0, bytes: Buffer.alloc(0) };

  /** Where the file was when it was last open. */
  private lastPath: string;

  private constructor(
    private readonly path: string,
    private readonly stats: BigIntStats,
    private readonly heldHandle: ReadHandle | undefined,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.lastPath = path;
  }

  /** @param waitsForFile Whether to wait for a file that is not there. */
  static async open(path: string, waitsForFile: boolean, signal?: AbortSignal): Promise<GrowingFeed> {
    for (;;) {
      const handle = await (waitsForFile ? openIfExists(path) : open(path, 'r')).catch(
        explained('read', path),
      );
      if (handle) {
        const stats = await handle.stat({ bigint: true }).catch(explained('read', path));
        if (handleBlocksRotation) await handle.close();
        return new GrowingFeed(path, stats, handleBlocksRotation ? undefined : handle, signal);
      }
      await sleep(pollMilliseconds, undefined, { signal });
    }
  }

  async read(target: Uint8Array, offset: number): Promise<number> {
    while (!this.ending) {
      // The name is checked before the read, so that the last bytes of a renamed file are still read.
      const named = await this.statByName();
      const gone = named ? (named.ino === this.stats.ino ? undefined : 'replaced') : 'deleted';
      const { count, rewritten } = (await this.withHandle(async (handle) => ({
        count: await this.readNow(handle, target, offset),
        rewritten: await this.detectRewrite(handle),
      }))) ?? { count: 0 };
      this.ending = rewritten ?? (count === 0 ? gone : undefined);
      if (this.ending) break;
      if (count > 0) {
        const start = Math.max(0, count - rememberedSize);
        this.lastRead = { offset: offset + start, bytes: Buffer.from(target.subarray(start, count)) };
        return count;
      }
      await this.waitForChange(named);
    }
    return 0;
  }

  release(): void {
    // There is nothing to release, since the bytes are on the disk.
  }

  async close(): Promise<void> {
    await this.heldHandle?.close();
  }

  /** Runs `work` with a handle on the file. Resolves to undefined if the file can no longer be found. */
  private async withHandle<T>(work: (handle: ReadHandle) => Promise<T>): Promise<T | undefined> {
    if (this.heldHandle) return work(this.heldHandle);
    const found = await reopen(this.lastPath, this.stats).catch(explained('read', this.path));
    if (!found) return undefined;
    this.lastPath = found.path;
    return work(found.handle).finally(() => found.handle.close());
  }

  /** Without a held handle this waits until `stat` shows a change, so that an idle file is not opened at all. */
  private async waitForChange(before: BigIntStats | undefined): Promise<void> {
    for (;;) {
      await sleep(pollMilliseconds, undefined, { signal: this.signal });
      if (this.heldHandle) return;
      const now = await this.statByName();
      if (!now || !before || versionOf(now) !== versionOf(before)) return;
    }
  }

  private statByName(): Promise<BigIntStats | undefined> {
    return stat(this.path, { bigint: true }).catch(() => undefined);
  }

  private async readNow(handle: ReadHandle, target: Uint8Array, offset: number): Promise<number> {
    return (await handle.read(target, 0, target.length, offset).catch(explained('read', this.path)))
      .bytesRead;
  }

  private async detectRewrite(handle: ReadHandle): Promise<GrowingFeed['ending']> {
    const { offset, bytes } = this.lastRead;
    const now = Buffer.alloc(bytes.length);
    if ((await this.readNow(handle, now, offset)) < bytes.length) return 'cut';
    return now.equals(bytes) ? undefined : 'replaced';
  }
}
