/** Runs a stack of filters over a text, and tells where the lines that pass lie in its content. */
import { ContentOffsets } from './content-offsets';
import type { Filter } from './filter';
import { filterBlockJob } from './filter-block';
import { compile, isPlain } from './query';
import { type BlockOptions, runOnBlocks, type Text } from './search-blocks';

export interface FilterOptions extends Omit<BlockOptions, 'eachMatch'> {
  /** One of the filters, which must include. Its matches in the kept lines are given too. */
  marked?: Filter;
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
}

export async function* filterLines(
  text: Text,
  filters: Filter[],
  options: FilterOptions,
): AsyncGenerator<Filtered, void> {
  for (const filter of filters) compile(filter);
  const { marked, maxHits } = options;
  const offsets = new ContentOffsets();
  let lineStart = text.start?.split.offset ?? 0;
  // A long line comes in pieces, and its matches are held back until its last piece says whether it is kept.
  let held = { matched: [] as boolean[], matches: [] as number[], matchCount: 0 };
  const blocks = runOnBlocks(text, options, {
    job: filterBlockJob,
    isPlain: filters.every(isPlain),
    offsets,
    request: (block) => ({ ...block, filters, marked, maxHits: maxHits() - held.matches.length / 2 }),
  });

  for await (const block of blocks) {
    const { piece, line, hitCount } = block;
    const lines = offsets.locateLines(block, block.kept, line);
    // A byte-order mark belongs to the line after it.
    if (lines.length > 0 && lines[2] === line) lines[0] = lineStart;
    const { hits, end } = offsets.locate(block, block.hits);
    let found = { matches: hits, matchCount: hitCount };

    if (piece) {
      const matched = block.matched.map((matches, index) => matches || held.matched.at(index) === true);
      const passes = filters.every(({ exclude = false }, index) => matched[index] !== exclude);
      const isKept = passes && (!piece.goesOn || filters.every(({ exclude }) => !exclude));
      const none = { matches: [], matchCount: 0 };
      found = { matches: held.matches.concat(hits), matchCount: held.matchCount + hitCount };
      held = piece.goesOn ? { matched, ...(isKept ? none : found) } : { matched: [], ...none };
      if (!isKept) found = none;
      if (piece.goesOn) {
        yield { lines, ...found, offset: isKept ? end.offset : lineStart };
        continue;
      }
      if (isKept) lines.push(lineStart, end.offset, line);
    }
    lineStart = end.offset;
    const endsLine = block.bytes.at(-1) === text.form.lineEnd.charCodeAt(0);
    const next = endsLine ? { split: end, line: line + block.lineEnds } : undefined;
    yield { lines, ...found, offset: end.offset, next };
  }
}
