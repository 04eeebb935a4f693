import { ignoreProblem } from '../../core/decode/damage';
import type { MemberFile } from '../../core/read/member-file';
import { EventEmitter, once } from '../../platform/timers';
import type { Filter } from '../search/filter';
import { type Filtered, filterLines } from '../search/filter-lines';
import { compile } from '../search/query';
import { kindOf } from '../search/text-of';
import { KeptLines } from './kept-lines';
import { MatchTable, maxKeptMatches } from './match-table';
import type { TextView } from './text-view';

interface Run {
  controller: AbortController;
  failure?: { error: unknown };
}

/**
 * The pass of one stack of filters through a file. It finds the lines that pass, and in them the matches of the last
 * filter that includes. A search is therefore the same work as a filter of its query, and either serves the other.
 * It runs only while somebody waits for it, and resumes after the last whole line that it searched, so it also
 * continues in a file that has grown.
 */
export class FindSession {
  readonly matches = new MatchTable();
  readonly lines = new KeptLines();
  /** How far the search has come. */
  reached = { offset: 0, matchCount: 0 };

  private resumeAt = { reached: this.reached, tally: this.lines.tally, start: undefined as Filtered['next'] };
  private finished: MemberFile | undefined;
  private running: Run | undefined;
  private readonly steps = new EventEmitter().setMaxListeners(0);
  private waiters = 0;

  constructor(private readonly filters: Filter[]) {
    for (const filter of filters) compile(filter);
  }

  /** The content offset before which every line has been kept or left out for good. */
  get judged(): number {
    return this.resumeAt.reached.offset;
  }

  /** Whether it has searched this state of the file, or a later one. */
  isDone({ file }: TextView): boolean {
    return this.finished !== undefined && this.finished.source.size >= file.source.size;
  }

  async until(
    view: TextView,
    condition: () => boolean,
    signal?: AbortSignal,
    onStep?: () => void,
  ): Promise<void> {
    this.waiters++;
    try {
      while (!this.isDone(view) && !condition()) {
        const run = this.running ?? this.start(view);
        await once(this.steps, 'step', { signal });
        if (run.failure) throw run.failure.error;
        onStep?.();
      }
    } finally {
      if (--this.waiters === 0) {
        this.running?.controller.abort();
        this.running = undefined;
      }
    }
  }

  private start(view: TextView): Run {
    const run: Run = { controller: new AbortController() };
    this.running = run;
    this.finished = undefined;
    this.reached = this.resumeAt.reached;
    this.lines.rewind(this.resumeAt.tally);
    this.matches.count = Math.min(this.matches.count, this.reached.matchCount);
    void this.search(view, run.controller.signal)
      .catch((error: unknown) => (run.failure = { error }))
      .then(() => {
        if (this.running !== run) return;
        this.running = undefined;
        if (!run.failure) this.finished = view.file;
        this.steps.emit('step');
      });
    return run;
  }

  private async search({ file, form }: TextView, signal: AbortSignal): Promise<void> {
    const { filters, matches, lines } = this;
    const { reached, start } = this.resumeAt;
    const chunks = file.chunks({ offset: reached.offset }, { signal, onProblem: ignoreProblem });
    const options = {
      marked: filters.findLast(({ exclude }) => !exclude),
      maxHits: (): number => maxKeptMatches - matches.count,
      threads: file.stream.options.threads,
      signal,
    };
    for await (const found of filterLines({ form, chunks, start, kind: kindOf(file) }, filters, options)) {
      signal.throwIfAborted();
      for (let at = 0; at < found.matches.length; at += 2)
        matches.add(found.matches[at], found.matches[at + 1] - found.matches[at]);
      lines.add(found.lines);
      this.reached = { offset: found.offset, matchCount: this.reached.matchCount + found.matchCount };
      if (found.next) this.resumeAt = { reached: this.reached, tally: lines.tally, start: found.next };
      this.steps.emit('step');
    }
  }
}
