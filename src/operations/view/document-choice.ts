/** Chooses the best document that a text editor can be given for what a viewer shows. */
import { GzlensError } from '../../base/errors';
import type { MemberFile } from '../../core/read/member-file';
import type { Filter } from '../search/filter';
import { measureDocument } from './document';
import { type RowRange, rowsIn } from './excerpt';
import {
  type DocumentPosition,
  type Excerpt,
  excerptDocument,
  positionAfter,
  RowCursor,
} from './excerpt-document';
import { nearestKeptRow } from './filtering';
import { allRows, pageSize, type Row } from './rows';
import type { TextView } from './text-view';
import { filterSession, viewOf } from './views';

/** How many pages on each side of the position a part has. */
const pagesAround = 16;

/** A place in the row that holds a content offset. */
export interface RowPoint {
  offset: number;
  column: number;
}

export interface ChoiceRequest {
  encoding?: string;
  filters?: Filter[];
  /** The selection, in order. Without one, both are the position. */
  start: RowPoint;
  end: RowPoint;
  /** The content offset that is in view. */
  position: number;
  /** The most bytes that a document may hold. */
  limit: number;
}

export interface DocumentChoice {
  /** `all` is all that the viewer shows, which with filters is the lines that pass. */
  kind: 'all' | 'selection' | 'around';
  /** Absent for the content as it is stored, which is to be read in `encoding`. */
  excerpt?: Excerpt;
  encoding: string;
  /** Of an excerpt that has rows: the numbers that its first and last lines have in the content. */
  lines?: { first: number; last: number };
  start: DocumentPosition;
  end: DocumentPosition;
}

/** Everything if it fits, else the selected rows if there are several and they fit, else those around the position. */
export async function chooseDocument(
  file: MemberFile,
  request: ChoiceRequest,
  signal: AbortSignal,
): Promise<DocumentChoice> {
  const { encoding, start, end, position, limit } = request;
  const filters = request.filters?.length ? request.filters : undefined;
  const view = await viewOf(file, encoding);
  const attempt = async (kind: DocumentChoice['kind'], range: RowRange): Promise<DocumentChoice | null> => {
    const excerpt = { ...range, ...(encoding !== undefined && { encoding }), ...(filters && { filters }) };
    const places = new Places(request);
    if (!(await excerptDocument(file, excerpt, limit, signal, places.take))) return null;
    const { first, last, selection } = places;
    const choice = { kind, excerpt, encoding: 'utf8', ...selection };
    if (!first || !last || kind === 'all') return choice;
    const bytes = { offset: first.offset, length: last.offset + last.length - first.offset };
    return { ...choice, excerpt: { ...excerpt, ...bytes }, lines: { first: first.line, last: last.line } };
  };

  if (await mayAllFit(view, filters, limit, signal)) {
    const all =
      (filters ? null : await storedContent(view, request, signal)) ?? (await attempt('all', allRows));
    if (all) return all;
  }
  const length = end.offset - start.offset + Math.min(end.column, 1);
  const isWorthTrying = end.offset > start.offset && (filters !== undefined || length <= 4 * limit);
  const selected = isWorthTrying ? await attempt('selection', { offset: start.offset, length }) : null;
  if (selected) return selected;
  for (let reach = pagesAround; reach >= 0; reach = reach > 0 ? Math.floor(reach / 4) : -1) {
    const around = await attempt('around', await rangeAround(view, filters, position, reach, signal));
    if (around) return around;
  }
  throw new GzlensError('too-large', 'The document limit is too small for even a few lines');
}

async function mayAllFit(
  view: TextView,
  filters: Filter[] | undefined,
  limit: number,
  signal: AbortSignal,
): Promise<boolean> {
  if (!filters) return (await measureDocument(view.file, { limit }, signal)) !== null;
  const session = await filterSession(view, filters);
  const isOver = (): boolean => session.lines.tally.bytes > limit;
  await session.until(view, isOver, signal);
  return !isOver();
}

/** Null if the encoding changes on the way to the selection, since a text editor reads a document in only one. */
async function storedContent(
  view: TextView,
  request: ChoiceRequest,
  signal: AbortSignal,
): Promise<DocumentChoice | null> {
  const places = new Places(request);
  const cursor = new RowCursor(false);
  const length = Math.max(request.end.offset, request.position) + pageSize;
  for await (const { rows } of rowsIn(view, { offset: 0, length }, { signal })) {
    if (rows.some(({ encoding }) => encoding !== undefined)) return null;
    for (const row of rows) places.take(row, cursor.take(row));
  }
  return { kind: 'all', encoding: view.form.encoding, ...places.selection };
}

/** About `reach` pages of rows on each side of a content offset. */
async function rangeAround(
  view: TextView,
  filters: Filter[] | undefined,
  offset: number,
  reach: number,
  signal: AbortSignal,
): Promise<RowRange> {
  let [first, last] = [-reach, reach].map((pages) => Math.max(Math.floor(offset / pageSize) + pages, 0));
  if (filters) {
    const { key = 0 } = (await nearestKeptRow(view, { filters, offset }, signal)) ?? {};
    const session = await filterSession(view, filters);
    const { lines } = session;
    // Lines of usual length take about four keys a byte.
    const keys = 4 * reach * pageSize;
    await session.until(view, () => lines.keyCount > key + keys, signal);
    [first, last] = [key - keys, key + keys].map((edge) => lines.page(lines.placeOfKey(edge))?.index ?? 0);
  }
  return { offset: first * pageSize, length: (last + 1 - first) * pageSize };
}

/** Finds the selection in a document as its rows pass. */
class Places {
  first: Row | undefined;
  last: Row | undefined;
  private readonly points: RowPoint[];
  private readonly found: DocumentPosition[] = [];

  constructor({ start, end, position }: ChoiceRequest) {
    this.points = [start, end, { offset: position, column: 0 }];
  }

  /** A selection that lies wholly outside the document gives way to the position. */
  get selection(): { start: DocumentPosition; end: DocumentPosition } {
    const { first, last, points } = this;
    const [start, end, position] = points.map((_, index) => this.found[index] ?? { line: 0, character: 0 });
    const isInside =
      first && last && points[1].offset >= first.offset && points[0].offset <= last.offset + last.length - 1;
    return isInside ? { start, end } : { start: position, end: position };
  }

  readonly take = (row: Row, start: DocumentPosition): void => {
    this.first ??= row;
    this.last = row;
    this.points.forEach(({ offset, column }, index) => {
      if (offset < row.offset) return;
      const isPast = offset >= row.offset + row.length;
      this.found[index] = positionAfter(start, isPast ? row.text : row.text.slice(0, column));
    });
  };
}
