import type { Findings, FoundMatch, Query, Sought } from '../../../../worker/protocol';
import type { ContentView } from '../../../editor/messages';
import { request } from '../../host';

/** One query or stack of filters at a time, run by the worker. The page never runs a pattern itself, so none can freeze it. */
export class Search {
  findings: Findings | undefined;
  current: FoundMatch | undefined;
  error: string | undefined;
  isRunning = false;
  isStopped = false;
  private params: (ContentView & Sought) | undefined;
  private abort = new AbortController();
  private hasGrown = false;
  /** Steps take turns, as each starts where the last one ended. */
  private lastStep: Promise<unknown> = Promise.resolve();

  constructor(private readonly onChange: () => void) {}

  /** The query, once the worker has accepted it. */
  get activeQuery(): Query | undefined {
    return this.findings && this.params?.query;
  }

  /** Forgets the last query. Without a new one, that is all. */
  start(params?: ContentView & Sought): void {
    this.stop();
    this.params = params;
    this.findings = this.current = this.error = undefined;
    this.resume();
  }

  /** Keeps what has been found. */
  stop(): void {
    this.abort.abort();
    this.abort = new AbortController();
    this.isStopped = this.isRunning;
    this.isRunning = false;
  }

  resume(): void {
    this.isStopped = false;
    if (this.params && !this.isRunning) void this.run(this.params, this.abort.signal);
  }

  /** Searches what has been added to the content. */
  grow(): void {
    this.hasGrown = true;
    if (!this.isStopped) this.resume();
  }

  /** Moves from the current match, or without one from `offset`, and calls `onFound` there. */
  step(offset: number, backwards: boolean, onFound: (match: FoundMatch) => void): void {
    if (this.isStopped) this.resume();
    const { params } = this;
    const { signal } = this.abort;
    const query = params?.query;
    if (!query) return;
    this.lastStep = this.lastStep
      .then(async () => {
        const from = this.current ? this.current.offset + (backwards ? 0 : 1) : offset;
        const match = await request(
          'nearestMatch',
          { ...params, query, offset: from, backwards },
          { signal },
        );
        if (match) onFound((this.current = match));
      })
      // What fails a step fails the search too, which says why.
      .catch(() => undefined);
  }

  private async run(params: ContentView & Sought, signal: AbortSignal): Promise<void> {
    const onProgress = (findings: Findings): void => {
      this.findings = findings;
      this.onChange();
    };
    this.isRunning = true;
    this.hasGrown = false;
    this.error = undefined;
    try {
      this.findings = await request('find', params, { signal, onProgress });
    } catch (error) {
      if (signal.aborted) return;
      this.error = (error as Error).message;
    }
    this.isRunning = false;
    this.searchGrowth();
    this.onChange();
  }

  private searchGrowth(): void {
    if (this.hasGrown) this.resume();
  }
}
