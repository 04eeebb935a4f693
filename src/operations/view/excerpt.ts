/** Reads ranges of rows, for copying them or for showing them as a document. */
import { grouped, hex } from '../../base/display';
import { GzlensError } from '../../base/errors';
import type { Query } from '../search/query';
import type { MatchTable } from './match-table';
import { type Mark, pageSize, type Row } from './rows';
import type { PageOptions, TextView } from './text-view';
import { sessionOf } from './views';

/** A range of the content's bytes. It selects the rows that start in it. */
export interface RowRange {
  offset: number;
  length: number;
}

export interface TextRequest extends RowRange {
  startColumn?: number;
  endColumn?: number;
  /** Whether the rows are bytes, which are then given as pairs of digits. It is ignored with a filter. */
  hex?: boolean;
  limit: number;
  /** If set, only the lines that match this query are included. */
  filter?: Query;
}

/** Joins rows into one text, with LF between lines. It throws `too-large` above `limit` characters. */
export function textOfRows(view: TextView, request: TextRequest, signal: AbortSignal): Promise<string> {
  const { offset, length, filter, hex: isHex } = request;
  async function* batches(): AsyncGenerator<Row[], void> {
    if (!filter) {
      for await (const { rows } of rowsBetween(view, offset, offset + length, { hex: isHex, signal }))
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
  return joinRows(batches(), request);
}

/** Yields the rows that start from `from` up to `to`, a page at a time, with their marks. */
export async function* rowsBetween(
  view: TextView,
  from: number,
  to: number,
  options: PageOptions,
): AsyncGenerator<{ rows: Row[]; marks: Mark[] }, void> {
  for (let index = Math.floor(from / pageSize); index * pageSize < to; index++) {
    options.signal?.throwIfAborted();
    const { rows, marks, last } = await view.page(index, options);
    yield { rows: rows.filter(({ offset }) => offset >= from && offset < to), marks };
    if (last) return;
  }
}

/** Yields the row with the first match of each matching line, from index `start` up to `end`. */
export async function* matchingRows(
  view: TextView,
  matches: MatchTable,
  start: number,
  end: number,
  signal?: AbortSignal,
): AsyncGenerator<Row, void> {
  const options = { signal, matchesIn: (from: number, to: number) => matches.touching(from, to) };
  let rows: Row[] = [];
  for (let lineIndex = Math.max(0, start); lineIndex < Math.min(end, matches.lineCount); lineIndex++) {
    signal?.throwIfAborted();
    const { offset } = matches.firstOfLine(lineIndex);
    const holder = (): Row | undefined => rows.findLast((row) => row.offset <= offset);
    const last = rows.at(-1);
    if (!last || offset >= last.offset + last.length) {
      const index = Math.floor(offset / pageSize);
      ({ rows } = await view.page(index, options));
      if (!holder()) ({ rows } = await view.page(index - 1, options));
    }
    const row = holder();
    if (row) yield row;
  }
}

async function joinRows(batches: AsyncIterable<Row[]>, request: TextRequest): Promise<string> {
  const { startColumn = 0, endColumn, limit, filter } = request;
  const isHex = request.hex && !filter;
  const parts: string[] = [];
  let length = 0;
  const add = (row: Row, end?: number): void => {
    const text = row.text.slice(parts.length === 0 ? startColumn : 0, end);
    const shown = isHex ? Array.from(text, (byte) => hex(byte.charCodeAt(0), 2)).join(' ') : text;
    // With a filter each row stands for a line of its own, even when it is a piece of one.
    parts.push(parts.length > 0 && (filter !== undefined || !row.continued) ? `\n${shown}` : shown);
    length += parts[parts.length - 1].length;
    if (length > limit)
      throw new GzlensError('too-large', `The text is longer than the limit of ${grouped(limit)} characters`);
  };
  let held: Row | undefined;
  for await (const rows of batches) {
    for (const row of rows) {
      if (held) add(held);
      held = row;
    }
  }
  if (held) add(held, endColumn);
  return parts.join('') + (held && endColumn === undefined ? '\n' : '');
}
