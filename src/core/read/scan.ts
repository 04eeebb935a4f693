import { countPassing } from '../../base/bisect';
import type { TaskOptions } from '../../base/options';
import type { MemberTable } from '../decode/member-table';
import type { Pass } from '../decode/pass';
import type { Report } from '../decode/report';
import { fileStart, type RestartPoint } from '../decode/step';
import { restartPointOf } from '../seek/checkpoints';
import type { IndexCache } from '../seek/index-cache';
import { SeekIndex } from '../seek/seek-index';
import type { TextForm } from '../text/encoding';
import type { MemberStream } from './member-stream';

/**
 * The one pass over a file, which fills its index and keeps no content. It runs only while somebody waits for it,
 * so cancelling one caller pauses it at most and never disturbs another.
 */
export class Scan {
  index: SeekIndex;

  private pass: Pass | undefined;
  private loading: Promise<void> | undefined;
  private slice: Promise<void> | undefined;
  private failure: { error: unknown } | undefined;
  /** Whether the file is growing. The scan then reaches its end many times, and does not save at each. */
  private grows = false;
  private watcher: ((bytes: Uint8Array) => void) | undefined;
  private readonly closing = new AbortController();

  constructor(
    private readonly stream: MemberStream,
    private readonly cache: IndexCache | undefined,
    form?: TextForm,
  ) {
    this.index = new SeekIndex(stream.format, stream.feed.size ?? 0, { form });
  }

  get members(): MemberTable {
    return this.index.members;
  }

  get report(): Report {
    return this.index.report;
  }

  get started(): boolean {
    return this.pass !== undefined;
  }

  get done(): boolean {
    return this.pass?.done === true && !this.failure;
  }

  get compressedOffset(): number {
    return (this.pass ?? this.index.tail.point).compressedOffset;
  }

  /** Loads the cached index, if there is one. */
  load(): Promise<void> {
    return (this.loading ??= (async () => {
      const saved = await this.cache?.load(this.closing.signal);
      if (saved) this.adopt(saved);
    })());
  }

  /** Gives a watcher all content as it is decoded. The scan must not have started or loaded an index. */
  watch(watcher: (bytes: Uint8Array) => void): void {
    this.watcher = watcher;
  }

  /** Continues from the tail of another index of the same bytes, unless the pass has begun. */
  adopt(other: SeekIndex): void {
    const isFurther = other.tail.point.compressedOffset > this.index.tail.point.compressedOffset;
    const snapshot = isFurther && !this.pass && !this.watcher ? other.snapshot() : undefined;
    if (snapshot) this.index = SeekIndex.restore(snapshot, this.report.compressedSize);
  }

  continueFrom(earlier: Scan): void {
    this.adopt(earlier.index);
    // The cache is skipped, since checking it against a file that has changed means reading all of it.
    if (earlier.started || earlier.grows) this.loading = Promise.resolve();
    this.grows = this.loading !== undefined;
  }

  /** Runs until the condition holds or the file ends. */
  async until(condition: () => boolean, { signal, onProgress }: TaskOptions = {}): Promise<void> {
    while (!this.done && !condition()) {
      signal?.throwIfAborted();
      if (this.failure) throw this.failure.error;
      await (this.slice ??= this.runSlice());
      onProgress?.({ done: this.compressedOffset, total: this.stream.feed.size });
    }
  }

  finish(options?: TaskOptions): Promise<void> {
    return this.until(() => false, options);
  }

  /** Where a member starts, once the pass has entered it. */
  startOf(member: number): RestartPoint | undefined {
    const { members, latest } = this.index;
    if (member > members.count) return member === latest?.member ? latest : undefined;
    const { offset, contentOffset } = members.get(member);
    return { member, compressedOffset: offset, contentOffset };
  }

  /** The last known restart point at or before a content offset. */
  restartPointBefore(contentOffset: number): RestartPoint {
    // Offset 0 is decoded from the file's first byte, so that a read of everything meets every problem.
    if (contentOffset === 0) return fileStart;
    const { members, checkpoints, tail, latest } = this.index;
    if (tail.point.contentOffset <= contentOffset && tail.point.member === latest?.member) return tail.point;
    const checkpoint = checkpoints.last(({ packed }) => packed.contentOffset <= contentOffset);
    const startsBefore = (index: number): boolean =>
      (this.startOf(index + 1)?.contentOffset ?? Infinity) <= contentOffset;
    const member = countPassing(members.count + 1, startsBefore);
    return (
      (member > checkpoint.packed.member ? this.startOf(member) : undefined) ?? restartPointOf(checkpoint)
    );
  }

  /** Stops the pass, and saves what it has learned. */
  async close(): Promise<void> {
    this.closing.abort();
    if (!this.done) this.failure = { error: new DOMException('The file was closed', 'AbortError') };
    this.pass?.close();
    await this.cache?.save(this.index);
  }

  private async runSlice(): Promise<void> {
    try {
      await this.load();
      if (this.failure) return;
      const { index, watcher } = this;
      this.pass ??= this.stream.startPass({
        start: index.tail.point,
        index,
        ahead: { content: watcher !== undefined },
      });
      await this.pass.advance((event) => {
        if (event.type === 'content') watcher?.(event.bytes);
        return false;
      });
      if (this.done && !this.grows) void this.cache?.save(index);
      else this.cache?.saveSometimes(index);
    } catch (error) {
      // A failed read can be tried again, but a decoder that has thrown is finished.
      if (this.pass?.done) this.failure ??= { error };
      throw error;
    } finally {
      this.slice = undefined;
    }
  }
}
