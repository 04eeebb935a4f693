/** Passes one block through a stack of filters. It is a job for the pool, so it needs nothing but its request. */
import { asBuffer } from '../../base/bytes/byte-source';
import { type Histogram, histogramOf } from '../../content/log/histogram';
import { BlockRecords, clocksOfLines, type LogContext, type LogRecord } from '../../content/log/records';
import { isInRange, rangeOf } from '../../content/log/time-range';
import type { LineRange } from '../../content/record-block';
import { type ColumnTally, tallyOf } from '../../content/table/column-stats';
import type { ColumnId, Dialect } from '../../content/table/dialect';
import { RowBlock } from '../../content/table/row-block';
import { cellTest, numberIn } from '../../content/table/values';
import { codecOf } from '../../core/text/encoding';
import { lineEndOf } from '../../core/text/line-counter';
import { visitLines } from '../../core/text/lines';
import { type ColumnFilter, excludes, type LevelFilter, type LineFilter, type TimeFilter } from './filter';
import { type BlockRequest, type BlockResult, matchBlock, matchInLines } from './match-block';
import type { Query } from './query';

export interface FilterRequest extends Omit<BlockRequest, 'query' | 'eachMatch'> {
  filters: LineFilter[];
  /** Its matches in the kept lines are the hits. */
  marked: Query | undefined;
  log?: LogContext;
  /** With this, the block holds whole rows of a table, and filters keep or drop those. */
  dialect?: Dialect;
  /** A column to sum up in the kept rows. */
  measured?: ColumnId;
  /** Whether the caller needs only what is said of the rows, and not the kept lines. */
  onlyCounts?: boolean;
}

/** What is said of the kept rows of a table. */
export interface KeptRows {
  count: number;
  /** The lines that go on with the row above them. */
  continued: number[];
  tally?: ColumnTally;
}

export interface FilterResult extends Omit<BlockResult, 'matchingLines'> {
  /** Three numbers a kept line: where it starts in the block, where the next one starts, and its index. */
  kept: number[];
  /** For a piece of a long line, in place of `kept`: whether each filter matches in this piece. */
  matched: boolean[];
  /** In a log, how many of the kept lines there are at each time. */
  times?: Histogram;
  rows?: KeptRows;
}

type Lines = Pick<BlockResult, 'hits' | 'lineEnds'>;

export function filterBlock(request: FilterRequest): FilterResult {
  const filter = new BlockFilter(request);
  return request.piece ? filter.ofPiece(request.piece.goesOn) : filter.ofLines();
}

class BlockFilter {
  private readonly bytes: Buffer;
  private readonly lineEnd: Buffer;
  private logRecords: BlockRecords | undefined;
  private tableRows: RowBlock | undefined;

  constructor(private readonly request: FilterRequest) {
    this.bytes = asBuffer(request.bytes);
    this.lineEnd = lineEndOf(request.form);
  }

  ofLines(): FilterResult {
    const { request, bytes, lineEnd } = this;
    const { filters, marked, form, log, dialect, onlyCounts } = request;
    const none = { kept: [], matched: [], hits: [], hitCount: 0, buffers: [request.bytes.buffer] };
    if (dialect && onlyCounts && filters.length === 0)
      return { ...none, lineEnds: this.rows(dialect).lineEnds, rows: this.describeRows(dialect) };

    const { hits: kept, lineEnds } = this.passingLines();
    const rows = dialect && kept.length > 0 ? this.describeRows(dialect, kept) : undefined;
    if (onlyCounts) return { ...none, lineEnds, rows };
    const { hits = [], hitCount = 0 } = marked ? matchInLines({ ...request, query: marked }, kept) : {};
    const times =
      log && histogramOf(this.logRecords?.clocksOf(kept) ?? clocksOfLines(bytes, kept, form.lineEnd, log));
    // Each line's text is followed by its line end, which may have a CR before it.
    for (let at = 1; at < kept.length; at += 3)
      kept[at] = Math.min(kept[at] + (bytes[kept[at]] === lineEnd[0] ? 1 : 2), bytes.length);
    return { ...none, kept, hits, hitCount, lineEnds, times, rows };
  }

  /** A line that comes in pieces has no cells to judge, so a filter on a column keeps it. */
  ofPiece(goesOn: boolean): FilterResult {
    const { request, bytes, lineEnd } = this;
    const { filters, marked, log } = request;
    const matched = filters.map((filter) => {
      if (filter.kind === 'text') return this.search(filter).hitCount > 0;
      if (filter.kind === 'column') return !filter.exclude;
      return recordTest(filter)({ time: log?.carried, level: log?.carried?.level });
    });
    const { hits = [], hitCount = 0 } = marked
      ? matchBlock({ ...request, query: marked, eachMatch: true })
      : {};
    const lineEnds = Number(!goesOn && bytes.at(-1) === lineEnd[0]);
    return { kept: [], matched, hits, hitCount, lineEnds, buffers: [request.bytes.buffer] };
  }

  private passingLines(): Lines {
    const { filters, dialect } = this.request;
    const results = filters.map((filter) => this.linesMatching(filter));
    // Only the lines of a filter that includes need to be looked at, if there is one.
    const first = filters.findIndex((filter) => !excludes(filter));
    const all = (): Lines => {
      if (dialect) return this.asLines(this.rows(dialect), this.rows(dialect).records);
      const hits: number[] = [];
      return { hits, lineEnds: visitLines(this.bytes, this.lineEnd, (...line) => hits.push(...line)) };
    };
    const lines = first < 0 ? all() : results[first];
    filters.forEach((filter, index) => {
      if (index !== first) lines.hits = narrow(lines.hits, results[index].hits, excludes(filter));
    });
    return lines;
  }

  private linesMatching(filter: LineFilter): Lines {
    const { log, dialect } = this.request;
    if (filter.kind === 'text') {
      const found = this.search(filter);
      if (filter.byLine || found.hitCount === 0) return found;
      if (dialect) return this.asLines(this.rows(dialect), this.rows(dialect).holding(found.hits));
      return log ? this.asLines(this.records(log), this.records(log).holding(found.hits)) : found;
    }
    if (filter.kind === 'column') {
      if (!dialect) throw new Error('A filter on a column needs a table');
      const rows = this.rows(dialect);
      const candidates = this.mayPass(filter, dialect) ?? rows.records;
      return this.asLines(rows, candidates.filter(rowTest(rows, filter, dialect)));
    }
    if (!log) throw new Error('A filter by time or level needs a log');
    return this.asLines(this.records(log), this.records(log).records.filter(recordTest(filter)));
  }

  /** A search is much faster than reading cells. If a passing row must have the value as it is typed, it finds those that do. */
  private mayPass({ comparison, value }: ColumnFilter, dialect: Dialect): RowBlock['records'] | undefined {
    const isVerbatim =
      dialect.delimiter === undefined
        ? /^[\w .@-]+$/.test(value) && !this.bytes.includes('\\u')
        : /^[ !#-~]+$/.test(value);
    if (!isVerbatim || (comparison !== 'equals' && comparison !== 'contains')) return undefined;
    return this.rows(dialect).holding(
      this.search({ pattern: value, ignoreCase: comparison === 'contains' }).hits,
    );
  }

  /** @param kept The kept lines. Without them, all rows are described. */
  private describeRows(dialect: Dialect, kept?: number[]): KeptRows {
    const { measured } = this.request;
    const block = this.rows(dialect);
    const rows = kept ? block.holding(kept) : block.records;
    const continued: number[] = [];
    for (const { from, to } of rows) for (let line = from + 1; line < to; line++) continued.push(line);
    const tally =
      measured === undefined ? undefined : tallyOf(rows.map(block.column(measured)), dialect.decimalComma);
    return { count: rows.length, continued, tally };
  }

  private search(query: Query): BlockResult {
    return matchBlock({ ...this.request, query, eachMatch: false, maxHits: Infinity });
  }

  private asLines(block: RowBlock | BlockRecords, records: RowBlock['records']): Lines {
    return { hits: block.linesOf(records), lineEnds: block.lineEnds };
  }

  private records(log: LogContext): BlockRecords {
    const { form, filters } = this.request;
    const findsLevels = filters.some(({ kind }) => kind === 'level');
    return (this.logRecords ??= new BlockRecords(this.bytes, form.lineEnd, log, findsLevels));
  }

  private rows(dialect: Dialect): RowBlock {
    const { form } = this.request;
    return (this.tableRows ??= new RowBlock(this.bytes, form.lineEnd, dialect, codecOf(form)));
  }
}

function rowTest(
  rows: RowBlock,
  { column, comparison, value }: ColumnFilter,
  { decimalComma }: Dialect,
): (row: LineRange) => boolean {
  const [cellOf, passes] = [rows.column(column), cellTest(comparison, value, decimalComma)];
  const sign = comparison === 'greater' ? 1 : comparison === 'less' ? -1 : 0;
  const bound = Number(numberIn(value, decimalComma));
  if (sign === 0 || Number.isNaN(bound)) return (row) => passes(cellOf(row));
  const decimalOf = rows.decimals(column);
  return (row) => {
    // The text decides if the cell is no short decimal, or if it seems to equal the bound.
    const difference = sign * (decimalOf(row) - bound);
    return difference ? difference > 0 : passes(cellOf(row));
  };
}

function recordTest(
  filter: TimeFilter | LevelFilter,
): (record: Pick<LogRecord, 'time' | 'level'>) => boolean {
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
