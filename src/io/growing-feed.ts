import { type FileHandle, open, stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Feed } from './feed';
import { explained, systemCode } from './system-error';

/** Watchers miss changes on network disks, so the file is polled. */
const pollMilliseconds = 200;
const tailSize = 64;

/**
 * A file that is still being written: a read at its end waits for more. It ends only when the file is cut,
 * replaced or deleted. The handle stays open, so what was written just before a rotation is not missed.
 */
export class GrowingFeed implements Feed {
  readonly size = undefined;
  readonly lookAhead = Infinity;
  readonly present: Feed = {
    size: undefined,
    lookAhead: Infinity,
    read: (target, offset) => this.readNow(target, offset),
    release: () => undefined,
  };

  ending: 'cut' | 'replaced' | 'deleted' | undefined;

  /** The last bytes that were read, by which a file that was rewritten in place is known. */
  private tail = { offset: 0, bytes: Buffer.alloc(0) };

  private constructor(
    private readonly path: string,
    private readonly handle: FileHandle,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** @param patient Whether to wait for a file that is not there. */
  static async open(path: string, patient: boolean, signal?: AbortSignal): Promise<GrowingFeed> {
    for (;;) {
      try {
        return new GrowingFeed(path, await open(path, 'r'), signal);
      } catch (error) {
        if (!patient || systemCode(error) !== 'ENOENT') explained('read', path)(error);
      }
      await sleep(pollMilliseconds, undefined, { signal });
    }
  }

  async read(target: Uint8Array, offset: number): Promise<number> {
    while (!this.ending) {
      // In this order, so that the last bytes of a file that was moved away are still read.
      const gone = await this.whetherGone();
      const count = await this.readNow(target, offset);
      this.ending = (await this.whetherRewritten()) ?? (count === 0 ? gone : undefined);
      if (this.ending) break;
      if (count > 0) {
        const start = Math.max(0, count - tailSize);
        this.tail = { offset: offset + start, bytes: Buffer.from(target.subarray(start, count)) };
        return count;
      }
      await sleep(pollMilliseconds, undefined, { signal: this.signal });
    }
    return 0;
  }

  release(): void {
    // A file keeps its bytes.
  }

  close(): Promise<void> {
    return this.handle.close();
  }

  private async readNow(target: Uint8Array, offset: number): Promise<number> {
    return (await this.handle.read(target, 0, target.length, offset).catch(explained('read', this.path)))
      .bytesRead;
  }

  private async whetherGone(): Promise<GrowingFeed['ending']> {
    const named = await stat(this.path, { bigint: true }).catch(() => undefined);
    if (!named) return 'deleted';
    return named.ino === (await this.handle.stat({ bigint: true })).ino ? undefined : 'replaced';
  }

  private async whetherRewritten(): Promise<GrowingFeed['ending']> {
    const { offset, bytes } = this.tail;
    const now = Buffer.alloc(bytes.length);
    if ((await this.readNow(now, offset)) < bytes.length) return 'cut';
    return now.equals(bytes) ? undefined : 'replaced';
  }
}
