/** The rows of the lines that pass some filters. */
import type { Filter } from '../search/filter';
import type { Query } from '../search/query';
import type { KeptLines } from './kept-lines';
import { keysPerLine, type Mark, pageSize, type Row } from './rows';
import type { PageOptions, TextView } from './text-view';
import { filterSession, searchSession } from './views';

/** A reader lets the filters get this many pages ahead at a time, since they start anew after each pause. */
const pagesAhead = 4096;

/** A row with the keys that it takes in the list of kept rows. */
export interface KeptRow {
  key: number;
  span: number;
  row: Row;
}

export interface FilteredPageRequest {
  filters: Filter[];
  /** Page n holds the rows that start in the n-th `pageSize` keys. */
  index: number;
  /** How many keys the caller has been told of. The filters run again as far as that if they have been forgotten. */
  known: number;
  /** With one, the rows carry the matches that have been found so far. */
  query?: Query;
}

/** A page of the rows that have been found so far. `last` says that none has been found after them. */
export async function filteredPage(
  view: TextView,
  { filters, index, known, query }: FilteredPageRequest,
  signal: AbortSignal,
): Promise<{ rows: KeptRow[]; last: boolean }> {
  const session = await filterSession(view, filters);
  const { lines } = session;
  const [from, to] = [index * pageSize, (index + 1) * pageSize];
  await session.until(view, () => lines.keyCount >= Math.min(known, to), signal);
  const { keyCount } = lines;
  const matches = query && (await searchSession(view, query, filters)).matches;
  const options: PageOptions = {
    signal,
    matchesIn: matches && ((start, end) => matches.touching(start, end)),
  };

  const rows: KeptRow[] = [];
  const end = Math.min(to, keyCount);
  for (let place = lines.placeOfKey(from); (lines.page(place)?.key ?? end) < end; place++) {
    const page = await keptPage(view, lines, place, options);
    rows.push(...page.rows.filter(({ key }) => key >= from && key < end));
  }
  const last = rows.at(-1);
  return { rows, last: !last || last.key + last.span >= keyCount };
}

/** The kept row that holds a content offset, else the next one, else the last. Filters as far as that takes. */
export async function nearestKeptRow(
  view: TextView,
  { filters, offset }: { filters: Filter[]; offset: number },
  signal: AbortSignal,
): Promise<KeptRow | undefined> {
  const session = await filterSession(view, filters);
  const { lines } = session;
  await session.until(view, () => lines.tally.end > offset, signal);
  const wanted = Math.min(offset, lines.tally.end - 1);
  let nearest: KeptRow | undefined;
  // A row can start in the page before the one that it ends in.
  for (let place = lines.placeOfOffset(wanted - pageSize); lines.page(place); place++) {
    for (nearest of (await keptPage(view, lines, place, { signal })).rows)
      if (nearest.row.offset + nearest.row.length > wanted) return nearest;
  }
  return nearest;
}

/** The kept rows and the marks of each page that has some between two content offsets. Filters as far as that takes. */
export async function* keptRowsBetween(
  view: TextView,
  filters: Filter[],
  from: number,
  to: number,
  signal?: AbortSignal,
): AsyncGenerator<{ rows: Row[]; marks: Mark[] }, void> {
  const session = await filterSession(view, filters);
  const { lines } = session;
  const hasPassed = (offset: number): boolean => session.judged >= offset;
  for (let offset = from; offset < to;) {
    signal?.throwIfAborted();
    const next = (): ReturnType<KeptLines['page']> => lines.page(lines.placeOfOffset(offset));
    const isReady = (): boolean => hasPassed(Math.min(((next()?.index ?? Infinity) + 1) * pageSize, to));
    const isFarAhead = (): boolean => lines.tally.pageCount > lines.placeOfOffset(offset) + pagesAhead;
    if (!isReady()) await session.until(view, () => hasPassed(to) || isFarAhead(), signal);
    const page = next();
    if (!page || page.index * pageSize >= to) return;
    const { rows, marks } = await keptPage(view, lines, lines.placeOfOffset(offset), { signal });
    yield { rows: rows.map(({ row }) => row).filter((row) => row.offset >= from && row.offset < to), marks };
    offset = (page.index + 1) * pageSize;
  }
}

async function keptPage(
  view: TextView,
  lines: KeptLines,
  place: number,
  options: PageOptions,
): Promise<{ rows: KeptRow[]; marks: Mark[] }> {
  options.signal?.throwIfAborted();
  const start = lines.page(place);
  if (!start) return { rows: [], marks: [] };
  const { rows, marks } = await view.page(start.index, options);
  let { key } = start;
  // The bytes before the page's first row are the end of a row of the page before.
  const first = rows.at(0);
  if (first && lines.has(first.line - Number(!first.continued))) key += first.offset - start.index * pageSize;
  const kept = rows
    .filter(({ line }) => lines.has(line))
    .map((row): KeptRow => {
      const span = row.length + (row.continued ? 0 : keysPerLine);
      key += span;
      return { key: key - span, span, row };
    });
  return { rows: kept, marks };
}
