import { addHistogram, emptyHistogram, type Histogram } from '../../content/log/histogram';
import type { Log } from '../../content/log/log';
import { type LineStart, offsetOf, type Run, runsIn, type TimeIndex } from '../../content/log/time-index';
import { rangeOf } from '../../content/log/time-range';
import { ignoreProblem } from '../../core/decode/damage';
import { dialectOf, type Filter, markedOf } from '../search/filter';
import { type Filtered, filterLines } from '../search/filter-lines';
import { compile } from '../search/query';
import { textOfRun } from '../search/time-pass';
import { KeptLines } from './kept-lines';
import { MatchTable, maxKeptMatches } from './match-table';
import { SharedPass } from './shared-pass';
import type { TextView } from './text-view';

/** A log, and as much of its time index as there is. */
export interface IndexedLog {
  log: Log;
  index: TimeIndex;
}

/**
 * The pass of one stack of filters through a file. It finds the lines that pass, and in them the matches of the last
 * filter that includes. A search is therefore the same work as a filter of its query, and either serves the other.
 */
export class FindSession extends SharedPass {
  readonly matches = new MatchTable();
  readonly lines = new KeptLines();
  /** How far the search has come. */
  reached = { offset: 0, matchCount: 0, rowCount: 0 };
  /** In a log, how many lines were kept at each time: for good, and since the last point to resume at. */
  readonly times = { settled: emptyHistogram(), open: [] as Histogram[] };

  private resumeAt = { reached: this.reached, tally: this.lines.tally, start: undefined as Filtered['next'] };

  constructor(
    private readonly filters: Filter[],
    private readonly indexed?: IndexedLog,
  ) {
    super();
    for (const filter of filters) if (filter.kind === 'text') compile(filter);
  }

  /** The content offset before which every line has been kept or left out for good. */
  get judged(): number {
    return this.resumeAt.reached.offset;
  }

  protected async resume(view: TextView, signal: AbortSignal, onStep: () => void): Promise<void> {
    const { file, form } = view;
    const { filters, matches, lines, resumeAt } = this;
    this.reached = resumeAt.reached;
    lines.rewind(resumeAt.tally);
    matches.count = Math.min(matches.count, this.reached.matchCount);
    this.times.open = [];
    const options = {
      marked: markedOf(filters),
      maxHits: (): number => maxKeptMatches - matches.count,
      threads: file.stream.options.threads,
      log: this.indexed?.log,
      signal,
    };
    const start = resumeAt.start ?? (await view.startOfLine(dialectOf(filters)?.firstLine ?? 1, signal));
    for (const run of start ? this.runsFrom(start) : []) {
      const text = textOfRun(file, form, run, { signal, onProblem: ignoreProblem });
      for await (const found of filterLines(text, filters, options)) {
        signal.throwIfAborted();
        this.take(found);
        onStep();
      }
    }
  }

  /** With a filter by time, the indexed lines that lie outside its range are not read. */
  private runsFrom(start: LineStart): Run[] {
    const range = rangeOf(this.filters.find((filter) => filter.kind === 'time') ?? {});
    const index = this.indexed?.index;
    if (!range || !index) return [{ start, end: undefined }];
    const runs: Run[] = runsIn(index, range);
    const last = runs.at(-1);
    if (last?.end === offsetOf(index.next)) last.end = undefined;
    else runs.push({ start: index.next, end: undefined });
    return runs
      .filter(({ end = Infinity }) => end > offsetOf(start))
      .map((run) => (offsetOf(run.start) < offsetOf(start) ? { ...run, start } : run));
  }

  private take(found: Filtered): void {
    const { matches, lines, times } = this;
    for (let at = 0; at < found.matches.length; at += 2)
      matches.add(found.matches[at], found.matches[at + 1] - found.matches[at]);
    lines.add(found.lines);
    const { matchCount, rowCount } = this.reached;
    this.reached = {
      offset: found.offset,
      matchCount: matchCount + found.matchCount,
      rowCount: rowCount + (found.rows?.count ?? 0),
    };
    if (found.times) times.open.push(found.times);
    if (!found.next) return;
    this.resumeAt = { reached: this.reached, tally: lines.tally, start: found.next };
    for (const each of times.open.splice(0)) addHistogram(times.settled, each);
  }
}
