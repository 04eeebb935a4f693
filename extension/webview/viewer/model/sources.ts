/** The two lists that the viewer shows: all rows, and the matching lines. */
import { pageSize, type Query } from '../../../../worker/protocol';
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

const linesToABlock = 64;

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

export function matchingLines(view: ContentView, query: Query, search: Search): RowSource {
  const count = (): number => search.findings?.keptLines ?? 0;
  return {
    blockSpan: linesToABlock,
    async fetch(index, signal) {
      const start = index * linesToABlock;
      const rows = await request('filtered', { ...view, query, start, count: linesToABlock }, { signal });
      return {
        entries: rows.map((row, place) => ({ key: start + place, span: 1, row, above: [], below: [] })),
        last: rows.length < linesToABlock,
      };
    },
    stamp: (index) => String(Math.min(count(), (index + 1) * linesToABlock)),
    // The last line may have been unfinished.
    version: () => String(search.findings?.done && search.findings.contentOffset),
    extent: () => ({ known: count(), estimate: count(), done: !search.isRunning }),
  };
}
