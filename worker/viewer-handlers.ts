/** What the worker does for the viewer's requests. */
import { joinRows, matchingRows, rowsBetween } from '../src/operations/view/excerpt';
import type { FindSession } from '../src/operations/view/find-session';
import { maxKeptMatches } from '../src/operations/view/match-table';
import type { TextView } from '../src/operations/view/text-view';
import type { OpenFiles } from './open-files';
import type { Findings, Row, ViewerRequests } from './protocol';
import { searchFile } from './search-file';
import { type Handlers, toOptions } from './task';
import { sessionOf, viewOf } from './views';

const maxMarks = 1000;

export function createViewerHandlers(files: OpenFiles): Handlers<keyof ViewerRequests> {
  return {
    async textForm(params, { signal }) {
      const { encoding, binary, lineEnd } = (await viewOf(files, params, signal)).form;
      return { encoding, binary, lineEnd };
    },

    async page({ index, hex, query, ...params }, { signal }) {
      const view = await viewOf(files, params, signal);
      const matches = query && sessionOf(view, query).matches;
      return view.page(index, {
        hex,
        signal,
        matchesIn: matches && ((from, to) => matches.touching(from, to)),
      });
    },

    async locate(params, { signal }) {
      return (await viewOf(files, params, signal)).locate(params.line, signal);
    },

    async text({ offset, length, filter, ...params }, { signal }) {
      const view = await viewOf(files, params, signal);
      async function* batches(): AsyncGenerator<Row[], void> {
        if (!filter) {
          for await (const { rows } of rowsBetween(view, offset, offset + length, { ...params, signal }))
            yield rows;
          return;
        }
        const { matches } = sessionOf(view, filter);
        const first = matches.countBefore(offset);
        const start = first < matches.count ? matches.get(first).lineIndex : Infinity;
        for await (const row of matchingRows(view, matches, start, Infinity, signal)) {
          if (row.offset >= offset + length) return;
          if (row.offset >= offset) yield [row];
        }
      }
      return joinRows(batches(), {
        ...params,
        hex: params.hex === true && !filter,
        separate: filter !== undefined,
      });
    },

    async find(params, { signal, report }) {
      const view = await viewOf(files, params, signal);
      const session = sessionOf(view, params.query);
      await session.until(
        view,
        () => false,
        signal,
        () => report(() => findingsOf(session, view)),
      );
      return findingsOf(session, view);
    },

    async nearestMatch({ query, offset, backwards, ...params }, { signal }) {
      const view = await viewOf(files, params, signal);
      const session = sessionOf(view, query);
      const { matches } = session;
      const isSettled = (): boolean =>
        matches.count === maxKeptMatches ||
        (backwards
          ? session.reached.offset >= offset && matches.countBefore(offset) > 0
          : matches.countBefore(offset) < matches.count);
      await session.until(view, isSettled, signal);
      if (matches.count === 0) return null;
      const index = (matches.countBefore(offset) + (backwards ? matches.count - 1 : 0)) % matches.count;
      return { index, offset: matches.get(index).offset, lineIndex: matches.get(index).lineIndex };
    },

    async filtered({ query, start, count, ...params }, { signal }) {
      const view = await viewOf(files, params, signal);
      const rows: Row[] = [];
      for await (const row of matchingRows(
        view,
        sessionOf(view, query).matches,
        start,
        start + count,
        signal,
      )) {
        rows.push(row);
      }
      return rows;
    },

    async search({ file, query, limit, within }, task) {
      return searchFile(await files.readOnce(file, task.signal), query, limit, {
        within,
        ...(await files.optionsFor(file, task.signal)),
        ...toOptions(task),
      });
    },
  };
}

function findingsOf(session: FindSession, view: TextView): Findings {
  const { matches, reached } = session;
  // One mark for each stretch of the content that has a match, so that a lone one shows beside a crowd.
  const marks: number[] = [];
  const stretch = Math.ceil(reached.offset / maxMarks);
  for (let index = 0; index < matches.count; index = matches.countBefore(marks[marks.length - 1] + stretch)) {
    marks.push(matches.get(index).offset);
  }
  return {
    done: session.isDone(view),
    contentOffset: reached.offset,
    matchCount: reached.matchCount,
    lineCount: reached.lineCount,
    keptMatches: matches.count,
    keptLines: matches.lineCount,
    marks,
  };
}
