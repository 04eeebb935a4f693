import { countPassing } from '../bisect';
import type { TaskOptions } from '../options';
import type { MemberStream } from './member-stream';
import { MemberTable } from './member-table';
import type { Pass } from './pass';
import { addToReport, emptyReport, type Report } from './report';
import { type Event, fileStart, type MemberFacts, type MemberStart } from './step';

/**
 * The one pass over a file, and what it has learned so far. It keeps no content. It runs only while somebody
 * waits for it, so cancelling one caller pauses it at most and never disturbs another.
 */
export class Scan {
  readonly members = new MemberTable();
  readonly report: Report;

  private readonly pass: Pass;
  /** The start of the last member that the pass has entered. */
  private latest: MemberStart | undefined;
  private slice: Promise<void> | undefined;
  private failure: { error: unknown } | undefined;

  constructor(private readonly stream: MemberStream) {
    this.report = { ...emptyReport(stream.format), compressedSize: stream.feed.size ?? 0 };
    this.pass = stream.startPass();
  }

  get done(): boolean {
    return this.pass.done && !this.failure;
  }

  get compressedOffset(): number {
    return this.pass.compressedOffset;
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
  startOf(member: number): MemberStart | undefined {
    if (member <= this.members.count) return startOf(this.members.get(member));
    return member === this.latest?.member ? this.latest : undefined;
  }

  /** The last known place to decode from that does not lie beyond a content offset. */
  startBefore(contentOffset: number): MemberStart {
    // From the very start, so that a read of everything meets every problem.
    if (contentOffset === 0) return fileStart;
    if (this.latest && this.latest.contentOffset <= contentOffset) return this.latest;
    const { members } = this;
    const count = countPassing(
      members.count,
      (index) => members.get(index + 1).contentOffset <= contentOffset,
    );
    return count === 0 ? fileStart : startOf(members.get(count));
  }

  close(): void {
    if (!this.pass.done) this.failure = { error: new DOMException('The file was closed', 'AbortError') };
    this.pass.close();
  }

  private async runSlice(): Promise<void> {
    try {
      await this.pass.advance(this.record);
    } catch (error) {
      // A failed read can be tried again, but a decoder that has thrown is finished.
      if (this.pass.done) this.failure ??= { error };
      throw error;
    } finally {
      this.slice = undefined;
    }
  }

  private readonly record = (event: Event): boolean => {
    addToReport(this.report, event);
    if (event.type === 'member') this.latest = event.start;
    else if (event.type === 'member-end') this.members.add(event.facts);
    return false;
  };
}

function startOf(facts: MemberFacts): MemberStart {
  return { member: facts.number, compressedOffset: facts.offset, contentOffset: facts.contentOffset };
}
