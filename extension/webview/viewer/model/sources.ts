/** The two lists that the viewer shows: all rows, and those of the lines that pass the filters. */
import { type Filter, keysPerLine, pageSize } from '../../../../worker/protocol';
import type { ContentView, PageParams } from '../../../editor/messages';
import { request } from '../../host';
import { hexRow } from '../text/hex';
import { entriesOf } from './entries';
import type { Grid } from './grid';
import type { Block, RowSource } from './row-store';
import type { Search } from './search';

/** How much content there is, as far as anyone knows yet. */
export interface Extent {
  size: number;
  estimate: number;
  done: boolean;
  /** Whether some of the content may be missing or wrong. */
  isDamaged: boolean;
  /** Changes as the content grows. */
  version: string;
}

/** @param shape Whether the rows are of text, of bytes, or of a table. */
export function allRows(
  view: ContentView,
  shape: 'text' | 'hex' | Grid,
  search: Search,
  extent: () => Extent,
): RowSource {
  const grid = typeof shape === 'string' ? undefined : shape;
  const blockSpan = pageSize * (grid?.pagesPerBlock ?? 1);
  return {
    blockSpan,
    firstKey: grid?.facts.firstOffset ?? 0,
    async fetch(index, signal) {
      const params = { ...view, query: search.activeQuery };
      if (grid) return tableBlock(grid, params, index, signal);
      const hex = shape === 'hex';
      const page = await request('page', { ...params, index, hex }, { signal });
      return { entries: entriesOf(hex ? { ...page, rows: page.rows.map(hexRow) } : page), last: page.last };
    },
    stamp(index) {
      if (!search.findings) return '';
      // A block's last row reaches into the next block.
      const { contentOffset, done } = search.findings;
      const searched = Math.min(Math.max(contentOffset / blockSpan - index, 0), 2);
      return JSON.stringify([search.activeQuery, searched, searched < 2 && done]);
    },
    version: () => extent().version,
    extent() {
      const { size, estimate, done } = extent();
      return { known: size, estimate, done };
    },
  };
}

export function keptRows(
  list: ContentView & { filters: Filter[] },
  grid: Grid | undefined,
  filtering: Search,
  search: Search,
): RowSource {
  const blockSpan = pageSize * (grid?.pagesPerBlock ?? 1);
  const count = (): number => {
    const { lineBytes = 0, lineCount = 0 } = filtering.findings ?? {};
    return lineBytes + keysPerLine * lineCount;
  };
  const read = async (index: number, signal: AbortSignal): Promise<Block> => {
    const params = { ...list, known: count(), query: search.activeQuery };
    if (grid) return tableBlock(grid, params, index, signal);
    const { rows, last } = await request('filtered', { ...params, index }, { signal });
    return { entries: rows.map((row) => ({ ...row, above: [], below: [] })), last };
  };
  /** The content offset at which each block that has been fetched ends. */
  const ends = new Map<number, number>();
  return {
    blockSpan,
    firstKey: 0,
    async fetch(index, signal) {
      const block = await read(index, signal);
      const end = block.entries.at(-1)?.row;
      if (end) ends.set(index, end.offset + end.length);
      return block;
    },
    stamp(index) {
      const { contentOffset = 0, done = false } = search.findings ?? {};
      const isSearched = done || contentOffset >= (ends.get(index) ?? Infinity);
      const filled = Math.min(Math.max(count() - index * blockSpan, 0), blockSpan);
      return JSON.stringify([filled, search.activeQuery, isSearched || contentOffset]);
    },
    version: () => String(count()),
    extent: () => ({ known: count(), estimate: count(), done: !filtering.isRunning }),
  };
}

async function tableBlock(
  grid: Grid,
  params: Omit<PageParams<'tableRows'>, 'dialect' | 'from' | 'to'>,
  index: number,
  signal: AbortSignal,
): Promise<Block> {
  const span = pageSize * grid.pagesPerBlock;
  const keys = { from: index * span, to: (index + 1) * span };
  const { rows, last } = await request(
    'tableRows',
    { ...params, ...keys, dialect: grid.facts.dialect },
    { signal },
  );
  return { entries: rows.map((row) => grid.entryOf(row)), last };
}
