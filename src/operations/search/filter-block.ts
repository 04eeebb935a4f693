/** Passes one block through a stack of filters. It is a job for the pool, so it needs nothing but its request. */
import { asBuffer } from '../../base/bytes/byte-source';
import { type Histogram, histogramOf } from '../../content/log/histogram';
import { BlockRecords, clocksOfLines, type LogContext, type LogRecord } from '../../content/log/records';
import { isInRange, rangeOf } from '../../content/log/time-range';
import { lineEndOf } from '../../core/text/line-counter';
import { visitLines } from '../../core/text/lines';
import { excludes, type Filter, type LevelFilter, type TimeFilter } from './filter';
import { type BlockRequest, type BlockResult, matchBlock, matchInLines } from './match-block';
import type { Query } from './query';

export interface FilterRequest extends Omit<BlockRequest, 'query' | 'eachMatch'> {
  filters: Filter[];
  /** Its matches in the kept lines are the hits. */
  marked: Query | undefined;
  log?: LogContext;
}

export interface FilterResult extends Omit<BlockResult, 'matchingLines'> {
  /** Three numbers a kept line: where it starts in the block, where the next one starts, and its index. */
  kept: number[];
  /** For a piece of a long line, in place of `kept`: whether each filter matches in this piece. */
  matched: boolean[];
  /** In a log, how many of the kept lines there are at each time. */
  times?: Histogram;
}

export function filterBlock(request: FilterRequest): FilterResult {
  const { filters, marked, piece, form, log } = request;
  const bytes = asBuffer(request.bytes);
  const lineEnd = lineEndOf(form);
  const buffers = [request.bytes.buffer];
  const search = (query: Query): BlockResult =>
    matchBlock({ ...request, query, eachMatch: false, maxHits: Infinity });
  if (piece) {
    const matched = filters.map((filter) =>
      filter.kind === 'text'
        ? search(filter).hitCount > 0
        : testOf(filter)({ time: log?.carried, level: log?.carried?.level }),
    );
    const { hits = [], hitCount = 0 } = marked
      ? matchBlock({ ...request, query: marked, eachMatch: true })
      : {};
    const lineEnds = Number(!piece.goesOn && bytes.at(-1) === lineEnd[0]);
    return { kept: [], matched, hits, hitCount, lineEnds, buffers };
  }

  const findsLevels = filters.some(({ kind }) => kind === 'level');
  let records: BlockRecords | undefined;
  const results = filters.map((filter): Pick<BlockResult, 'hits' | 'lineEnds'> => {
    const found = filter.kind === 'text' ? search(filter) : undefined;
    if (found && (!log || found.hitCount === 0 || (filter.kind === 'text' && filter.byLine))) return found;
    if (!log) throw new Error('A filter by time or level needs a log');
    const block = (records ??= new BlockRecords(bytes, form.lineEnd, log, findsLevels));
    const passing =
      filter.kind === 'text' ? block.holding(found?.hits ?? []) : block.records.filter(testOf(filter));
    return { hits: block.linesOf(passing), lineEnds: block.lineEnds };
  });

  // Only the lines of a filter that includes need to be looked at, if there is one.
  const first = filters.findIndex((filter) => !excludes(filter));
  let kept = first < 0 ? [] : results[first].hits;
  const lineEnds =
    first < 0
      ? visitLines(bytes, lineEnd, (start, end, lineIndex) => kept.push(start, end, lineIndex))
      : results[first].lineEnds;
  filters.forEach((filter, index) => {
    if (index !== first) kept = narrow(kept, results[index].hits, excludes(filter));
  });

  const { hits = [], hitCount = 0 } = marked ? matchInLines({ ...request, query: marked }, kept) : {};
  const times = log && histogramOf(records?.clocksOf(kept) ?? clocksOfLines(bytes, kept, form.lineEnd, log));
  // Each line's text is followed by its line end, which may have a CR before it.
  for (let at = 1; at < kept.length; at += 3)
    kept[at] = Math.min(kept[at] + (bytes[kept[at]] === lineEnd[0] ? 1 : 2), bytes.length);
  return { kept, matched: [], hits, hitCount, lineEnds, buffers, times };
}

function testOf(filter: TimeFilter | LevelFilter): (record: Pick<LogRecord, 'time' | 'level'>) => boolean {
  if (filter.kind === 'level') return ({ level }) => level !== undefined && filter.levels.includes(level);
  const range = rangeOf(filter) ?? {};
  return ({ time }) => time !== undefined && isInRange(time, range);
}

/** Those of `lines` that are among `matching`, or with `exclude`, that are not. Both have three numbers a line. */
function narrow(lines: number[], matching: number[], exclude: boolean): number[] {
  const kept: number[] = [];
  for (let at = 0, next = 0; at < lines.length; at += 3) {
    while (next < matching.length && matching[next + 2] < lines[at + 2]) next += 3;
    const matches = next < matching.length && matching[next + 2] === lines[at + 2];
    if (matches !== exclude) kept.push(lines[at], lines[at + 1], lines[at + 2]);
  }
  return kept;
}

export const filterBlockJob = { name: 'filterBlock', run: filterBlock };
