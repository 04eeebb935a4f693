/** Lays out a tar from start to end, so that it can go to a compressor or a pipe. */
import type { ByteSource } from '../../../base/bytes/byte-source';
import { sourceFeed } from '../../../base/bytes/feed';
import { changedInput } from '../../../base/bytes/held-block';
import { ReadWindow } from '../../../base/bytes/read-window';
import type { Write } from '../../../base/bytes/sink';
import { checkInteger } from '../../../base/errors';
import type { ArchiveWriteOptions, Packing } from '../../../core/write/compression';
import type { WalkedInput } from '../../../core/write/input-walk';
import { type Input, openSeekable } from '../../../platform/files/input';
import { withWalkedFile } from '../../../platform/files/walked-file';
import type { Output } from '../../../platform/output/output';
import { blockSize, padded } from '../header';
import { encodeHeader, nanosecondsPerSecond, type NewHeader } from './encode-header';
import { gather, type Item } from './gather';

/** A tar is padded to whole records of twenty blocks, as other writers do. */
const recordSize = 20 * blockSize;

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
  private readonly progress = { done: 0, total: 0 };
  /** For each file with several hard links, the path of the entry that has its content. */
  private readonly firstPaths = new Map<string, string>();

  constructor(
    private readonly write: Write,
    private readonly options: ArchiveWriteOptions,
  ) {}

  async writeAll(items: Item[]): Promise<void> {
    for (const { stats } of items) this.progress.total += stats?.isFile() ? Number(stats.size) : 0;
    for (const item of items)
      await (item.stats ? this.addWalked(item) : this.addContent(item.stored, item.input));
    const end = this.size + 2 * blockSize;
    await this.put(Buffer.alloc(Math.ceil(end / recordSize) * recordSize - this.size));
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
    const window = new ReadWindow(sourceFeed(content), 0);
    while (!window.atEnd) {
      await window.load(window.end);
      await this.put(window.bytes);
      this.advance(window.bytes.length);
    }
    if (window.end !== size) throw changedInput();
    await this.put(Buffer.alloc(padded(size) - size));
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
    this.options.signal?.throwIfAborted();
    await this.write(bytes);
    this.size += bytes.length;
  }
}

/** Windows reports all that is not read-only as writable by everybody, and no folder as one that can be entered. */
function modeOf(stats: Stats): number {
  const mode = Number(stats.mode) & 0o7777;
  if (process.platform !== 'win32') return mode;
  return stats.isFile() ? mode & 0o644 : 0o755;
}
