import { ignoreProblem } from '../../core/decode/damage';
import type { MemberFile } from '../../core/read/member-file';
import type { SplitState } from '../../core/text/sections';
import { EventEmitter, once } from '../../platform/timers';
import { compile, type Query } from '../search/query';
import { searchBlocks, type SearchedBlock } from '../search/search-blocks';
import { kindOf } from '../search/text-of';
import { MatchTable, maxKeptMatches } from './match-table';
import type { TextView } from './text-view';

interface Run {
  controller: AbortController;
  failure?: { error: unknown };
}

/**
 * One query's search through a file. It runs only while somebody waits for it, and resumes after the last
 * whole line that it searched, so it also continues in a file that has grown.
 */
export class FindSession {
  readonly matches = new MatchTable();
  /** How far the search has come. */
  reached = { offset: 0, line: 1, matchCount: 0, lineCount: 0, lastMatchingLine: 0 };

  private resumeAt = this.reached;
  private resumeSplit: SplitState | undefined;
  private finished: MemberFile | undefined;
  private running: Run | undefined;
  private readonly steps = new EventEmitter().setMaxListeners(0);
  private waiters = 0;

  constructor(private readonly query: Query) {
    compile(query);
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
    this.reached = this.resumeAt;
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
    const { offset, line } = this.resumeAt;
    const start = this.resumeSplit && { split: this.resumeSplit, line };
    const chunks = file.chunks({ offset }, { signal, onProblem: ignoreProblem });
    const maxHits = (): number => maxKeptMatches - this.matches.count;
    const options = { eachMatch: true, maxHits, signal, threads: file.stream.options.threads };
    const text = { form, chunks, start, kind: kindOf(file) };
    for await (const block of searchBlocks(text, this.query, options)) {
      signal.throwIfAborted();
      this.take(block);
      if (block.bytes.at(-1) === form.lineEnd.charCodeAt(0)) {
        this.resumeAt = this.reached;
        this.resumeSplit = block.offsets?.end;
      }
      this.steps.emit('step');
    }
  }

  private take(block: SearchedBlock): void {
    const { hits, line, offsets, piece } = block;
    if (!offsets) return;
    let { lastMatchingLine } = this.reached;
    // The pieces of a long line are one line.
    const repeated = Number(block.matchingLines > 0 && lastMatchingLine === line);
    for (let at = 0; at < hits.length; at += 3) {
      const [start, end] = [offsets.hits[(2 * at) / 3], offsets.hits[(2 * at) / 3 + 1]];
      this.matches.add(start, end - start, line + hits[at + 2] !== lastMatchingLine);
      lastMatchingLine = line + hits[at + 2];
    }
    this.reached = {
      offset: offsets.end.offset,
      line: line + block.lineEnds,
      matchCount: this.reached.matchCount + block.hitCount,
      lineCount: this.reached.lineCount + block.matchingLines - repeated,
      lastMatchingLine: piece && block.hitCount > 0 ? line : lastMatchingLine,
    };
  }
}
