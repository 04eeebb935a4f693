/** The two lists that the viewer shows: all rows, and those of the lines that pass the filters. */
import { type Filter, keysPerLine, pageSize } from '../../../../worker/protocol';
import type { ContentView } from '../../../editor/messages';
import { request } from '../../host';
import { hexRow } from '../text/hex';
import { entriesOf } from './entries';
import type { RowSource } from './row-store';
import type { Search } from './search';

/** How much content there is, as far as anyone knows yet. */
export interface Extent {
  size: number;
  estimate: number;
  done: boolean;
  /** Changes as the content grows. */
  version: string;
}

export function allRows(view: ContentView, hex: boolean, search: Search, extent: () => Extent): RowSource {
  return {
    blockSpan: pageSize,
    async fetch(index, signal) {
      const page = await request('page', { ...view, index, hex, query: search.activeQuery }, { signal });
      return { entries: entriesOf(hex ? { ...page, rows: page.rows.map(hexRow) } : page), last: page.last };
    },
    stamp(index) {
      if (!search.findings) return '';
      // A page's last row reaches into the next page.
      const { contentOffset, done } = search.findings;
      const searched = Math.min(Math.max(contentOffset / pageSize - index, 0), 2);
      return JSON.stringify([search.activeQuery, searched, searched < 2 && done]);
    },
    version: () => extent().version,
    extent() {
      const { size, estimate, done } = extent();
      return { known: size, estimate, done };
    },
  };
}

export function keptRows(view: ContentView, filters: Filter[], filtering: Search, search: Search): RowSource {
  const count = (): number => {
    const { lineBytes = 0, lineCount = 0 } = filtering.findings ?? {};
    return lineBytes + keysPerLine * lineCount;
  };
  /** The content offset at which each block that has been fetched ends. */
  const ends = new Map<number, number>();
  return {
    blockSpan: pageSize,
    async fetch(index, signal) {
      const params = { ...view, filters, index, known: count(), query: search.activeQuery };
      const { rows, last } = await request('filtered', params, { signal });
      const end = rows.at(-1)?.row;
      if (end) ends.set(index, end.offset + end.length);
      return { entries: rows.map((row) => ({ ...row, above: [], below: [] })), last };
    },
    stamp(index) {
      const { contentOffset = 0, done = false } = search.findings ?? {};
      const isSearched = done || contentOffset >= (ends.get(index) ?? Infinity);
      const filled = Math.min(Math.max(count() - index * pageSize, 0), pageSize);
      return JSON.stringify([filled, search.activeQuery, isSearched || contentOffset]);
    },
    version: () => String(count()),
    extent: () => ({ known: count(), estimate: count(), done: !filtering.isRunning }),
  };
}
