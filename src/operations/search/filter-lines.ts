/** Runs a stack of filters over a text, and tells where the lines that pass lie in its content. */
import type { Histogram } from '../../content/log/histogram';
import type { Log } from '../../content/log/log';
import { openRowStart } from '../../content/table/row-block';
import { ContentOffsets } from './content-offsets';
import { dialectOf, excludes, type Filter, type TextFilter } from './filter';
import { filterBlockJob, type FilterRequest, type KeptRows } from './filter-block';
import { compile, isPlain } from './query';
import { type BlockOptions, runOnBlocks, startAfter } from './search-blocks';
import type { Text } from './texts/text-of';

export interface FilterOptions
  extends Omit<BlockOptions, 'eachMatch'>, Pick<FilterRequest, 'measured' | 'onlyCounts'> {
  /** One of the filters, which must include. Its matches in the kept lines are given too. */
  marked?: TextFilter;
  /** With this, filters keep or drop whole records. A filter by time or level needs it. */
  log?: Log;
}

/** What one stretch of the content adds. */
export interface Filtered {
  /** Three numbers a kept line: the content offsets of its start and of the next line's, and its number. */
  lines: number[];
  /** Two content offsets a match: where it starts and ends. Those past `maxHits` are only counted. */
  matches: number[];
  matchCount: number;
  /** All matches before this content offset have been given. */
  offset: number;
  /** Where a later run can go on, if the stretch ends with a line end. */
  next?: Text['start'];
  /** In a log, how many of the kept lines there are at each time. */
  times?: Histogram;
  /** In a table, what is said of the kept rows. Lines are given by their numbers. */
  rows?: KeptRows;
}

/** With a filter for the rows of a table, the text must start at one of those rows. */
export async function* filterLines(
  text: Text,
  stack: Filter[],
  options: FilterOptions,
): AsyncGenerator<Filtered, void> {
  const filters = stack.filter((filter) => filter.kind !== 'rows');
  const queries = filters.filter((filter) => filter.kind === 'text');
  for (const query of queries) compile(query);
  const { marked, maxHits, log, measured, onlyCounts } = options;
  const isByRecord = queries.some(({ byLine }) => !byLine);
  // A search for single lines has no need of rows.
  const readsRecords = isByRecord || queries.length < filters.length || onlyCounts;
  const dialect = readsRecords ? dialectOf(stack) : undefined;
  const offsets = new ContentOffsets();
  let lineStart = text.start?.split.offset ?? 0;
  // A long line comes in pieces, and its matches are held back until its last piece says whether it is kept.
  let held = { matched: [] as boolean[], matches: [] as number[], matchCount: 0 };
  const blocks = runOnBlocks(text, options, {
    job: filterBlockJob,
    isPlain: queries.every(isPlain),
    log,
    records: log && isByRecord ? 'whole' : readsRecords && (log ?? dialect) ? 'each' : undefined,
    findRecord: dialect && ((bytes, [, end]) => openRowStart(bytes, end, dialect, text.form.lineEnd)),
    offsets,
    request: (block) => ({
      ...block,
      filters,
      marked,
      dialect,
      measured,
      onlyCounts,
      maxHits: maxHits() - held.matches.length / 2,
    }),
  });

  for await (const block of blocks) {
    const { piece, line, hitCount } = block;
    const lines = offsets.locateLines(block, block.kept, line);
    // A byte-order mark belongs to the line after it.
    if (lines.length > 0 && lines[2] === line) lines[0] = lineStart;
    const { hits, end } = offsets.locate(block, block.hits);
    let rows = block.rows && { ...block.rows, continued: block.rows.continued.map((index) => line + index) };
    let found = { matches: hits, matchCount: hitCount };

    if (piece) {
      const matched = block.matched.map((matches, index) => matches || held.matched.at(index) === true);
      const passes = filters.every((filter, index) => matched[index] !== excludes(filter));
      const isKept = passes && (!piece.goesOn || !filters.some(excludes));
      const none = { matches: [], matchCount: 0 };
      found = { matches: held.matches.concat(hits), matchCount: held.matchCount + hitCount };
      held = piece.goesOn ? { matched, ...(isKept ? none : found) } : { matched: [], ...none };
      if (!isKept) found = none;
      if (piece.goesOn) {
        yield { lines, ...found, offset: isKept ? end.offset : lineStart };
        continue;
      }
      if (isKept) lines.push(lineStart, end.offset, line);
      if (isKept && dialect) rows = { count: 1, continued: [] };
    }
    lineStart = end.offset;
    yield {
      lines,
      ...found,
      offset: end.offset,
      next: startAfter(block, end, text.form),
      times: block.times,
      rows,
    };
  }
}
