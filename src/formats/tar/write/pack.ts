/** Lays out a tar from start to end, so that it can go to a compressor or a pipe. */
import type { ByteSource } from '../../../base/bytes/byte-source';
import { changedInput } from '../../../base/bytes/held-block';
import type { Write } from '../../../base/bytes/sink';
import { checkInteger } from '../../../base/errors';
import type { ArchiveWriteOptions, Packing } from '../../../core/write/compression';
import type { WalkedInput } from '../../../core/write/input-walk';
import { type Input, openSeekable } from '../../../platform/files/input';
import { withWalkedFile } from '../../../platform/files/walked-file';
import type { Output } from '../../../platform/output/output';
import { pauseIfDue } from '../../../platform/slices';
import { blockSize } from '../header';
import { encodeHeader, nanosecondsPerSecond, type NewHeader, paddingFor } from './encode-header';
import { gather, type Item } from './gather';

/** A tar is padded to whole records of twenty blocks, as other writers do. */
const recordSize = 20 * blockSize;
const bufferSize = 256 * 1024;

type Stats = WalkedInput['stats'];

export async function packTar(
  inputs: readonly Input[],
  target: Output,
  options: ArchiveWriteOptions,
): Promise<Packing> {
  checkInteger('time', options.mtime ?? undefined, 0);
  const { items, skipped } = await gather(inputs, target, options);
  return {
    mode: items.reduce((bits, { stats }) => (stats ? bits & (Number(stats.mode) | 0o600) : bits), 0o666),
    skipped,
    writeTo: (write) => new TarOutput(write, options).writeAll(items),
  };
}

class TarOutput {
  private size = 0;
  /** Headers and content are gathered here, so that small files need no buffer and no write of their own. */
  private readonly buffer = Buffer.allocUnsafeSlow(bufferSize);
  private readonly progress = { done: 0, total: 0 };
  /** For each file with several hard links, the path of the entry that has its content. */
  private readonly firstPaths = new Map<string, string>();

  constructor(
    private readonly write: Write,
    private readonly options: ArchiveWriteOptions,
  ) {}

  async writeAll(items: Item[]): Promise<void> {
    for (const { stats } of items) this.progress.total += stats?.isFile() ? Number(stats.size) : 0;
    for (const item of items) {
      await pauseIfDue();
      await (item.stats ? this.addWalked(item) : this.addContent(item.stored, item.input));
    }
    const end = this.size + 2 * blockSize;
    await this.put(Buffer.alloc(Math.ceil(end / recordSize) * recordSize - this.size));
    await this.write(this.buffer.subarray(0, this.size % bufferSize));
  }

  private async addWalked(item: WalkedInput): Promise<void> {
    const { stored, stats, linkTarget } = item;
    const identity = `${stats.dev}:${stats.ino}`;
    const firstPath = this.firstPaths.get(identity);
    if (!stats.isFile()) {
      const type = stats.isDirectory() ? 'directory' : stats.isFIFO() ? 'fifo' : 'symlink';
      await this.put(encodeHeader({ ...this.headerOf(stored, stats), type, linkTarget }));
    } else if (firstPath === undefined) {
      // Some network drives give every file the inode number 0.
      if (stats.nlink > 1n && stats.ino !== 0n) this.firstPaths.set(identity, stored);
      await withWalkedFile(item, (content, now) => this.addFile(this.headerOf(stored, now), content));
    } else {
      await this.put(
        encodeHeader({ ...this.headerOf(stored, stats), type: 'hardlink', linkTarget: firstPath }),
      );
      this.advance(Number(stats.size));
    }
  }

  /** A stream is read into memory first, since the header states its size. */
  private async addContent(stored: string, input: Input): Promise<void> {
    const opened = await openSeekable(input, this.options.signal);
    try {
      this.progress.total += opened.source.size;
      await this.addFile(this.headerOf(stored), opened.source);
      await opened.file?.checkUnchanged();
    } finally {
      await opened.close();
    }
  }

  private async addFile(header: NewHeader, content: ByteSource): Promise<void> {
    const { size } = content;
    await this.put(encodeHeader({ ...header, size }));
    for (let offset = 0; offset < size;) {
      const count = await content.read(this.room(size - offset), offset);
      if (count === 0) throw changedInput();
      offset += count;
      await this.fill(count);
      this.advance(count);
    }
    await this.put(paddingFor(size));
  }

  private headerOf(path: string, stats?: Stats): NewHeader {
    const { name, mtime = name === null ? null : undefined } = this.options;
    const ownTime = stats?.mtimeNs ?? BigInt(Math.floor(Date.now() / 1000)) * nanosecondsPerSecond;
    return {
      path,
      type: 'file',
      size: 0,
      mode: stats ? modeOf(stats) : 0o644,
      uid: Number(stats?.uid ?? 0),
      gid: Number(stats?.gid ?? 0),
      mtimeNs: mtime === undefined ? ownTime : BigInt(mtime ?? 0) * nanosecondsPerSecond,
    };
  }

  /** The total grows with a file that has grown since it was listed. */
  private advance(count: number): void {
    const done = (this.progress.done += count);
    this.options.onProgress?.({ done, total: Math.max(done, this.progress.total) || undefined });
  }

  private async put(bytes: Uint8Array): Promise<void> {
    for (let done = 0; done < bytes.length;) {
      const room = this.room(bytes.length - done);
      room.set(bytes.subarray(done, (done += room.length)));
      await this.fill(room.length);
    }
  }

  /** The part of the buffer for the next bytes, which is at most `wanted` long. */
  private room(wanted: number): Buffer {
    const start = this.size % bufferSize;
    return this.buffer.subarray(start, start + wanted);
  }

  /** Counts bytes that were put into `room`, and writes the buffer once it is full. */
  private fill(count: number): Promise<void> | undefined {
    this.options.signal?.throwIfAborted();
    this.size += count;
    return this.size % bufferSize === 0 ? this.write(this.buffer) : undefined;
  }
}

/** Windows reports all that is not read-only as writable by everybody, and no folder as one that can be entered. */
function modeOf(stats: Stats): number {
  const mode = Number(stats.mode) & 0o7777;
  if (process.platform !== 'win32') return mode;
  return stats.isFile() ? mode & 0o644 : 0o755;
}
