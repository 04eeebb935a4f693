import type { Problem } from '../../base/problem';
import { type Log, unreadFiles } from '../../content/log/log';
import { addSummary, emptySummary, type LogSummary } from '../../content/log/summary';
import type { TimeCache } from '../../content/log/time-cache';
import { emptyTimeIndex, extendIndex, offsetOf, type TimeIndex } from '../../content/log/time-index';
import { maxListedProblems } from '../../core/decode/report';
import { logBlocks, textOfRun, timeCacheOf } from '../search/time-pass';
import { SharedPass } from './shared-pass';
import type { TextView } from './text-view';

export const ambiguousOrder = 'The order of day and month in this log is ambiguous. Choose one first';

/** The pass that fills a log's time index for the viewer. It shares the cache with `--since` and `--until`. */
export class TimeSession extends SharedPass {
  index: TimeIndex = emptyTimeIndex();
  /** The summary of a last line that has no line end yet, and so is not in the index. */
  private open: LogSummary | undefined;
  private loading: Promise<TimeCache | undefined> | undefined;

  /** @param log As it was detected in the latest state of the file. */
  constructor(public log: Log) {
    super();
  }

  /** Of all that has been read. */
  get summary(): LogSummary {
    const summary = emptySummary();
    for (const part of [this.index.summary, this.open]) if (part) addSummary(summary, part);
    return summary;
  }

  protected async resume({ file, form }: TextView, signal: AbortSignal, onStep: () => void): Promise<void> {
    // Only the first state of a growing file is cached, since checking each later one would mean reading it whole.
    const cache = await (this.loading ??= this.load(timeCacheOf(file, form, this.log)));
    signal.throwIfAborted();
    onStep();
    const { index } = this;
    const met = index.next ? [] : await unreadFiles(file, this.log);
    const onProblem = (problem: Problem): void => {
      if (met.length < maxListedProblems) met.push(problem);
    };
    const text = textOfRun(file, form, { start: index.next, end: undefined }, { signal, onProblem });
    const request = { summarises: true, threads: file.stream.options.threads, signal };
    for await (const { next, summary } of logBlocks(text, this.log, request)) {
      signal.throwIfAborted();
      this.open = next ? undefined : summary;
      if (next && summary) extendIndex(index, summary, next);
      while (met.length > 0 && met[0].contentOffset < offsetOf(index.next))
        index.problems.push(...met.splice(0, 1));
      onStep();
    }
    this.loading = Promise.resolve(undefined);
    void cache?.save(index);
  }

  private async load(cache: TimeCache | undefined): Promise<TimeCache | undefined> {
    if (cache) this.index = await cache.load();
    return cache;
  }
}
