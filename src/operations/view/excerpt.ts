/** Reads ranges of rows, for copying them or for showing them as a document. */
import { grouped, hex } from '../../base/display';
import { GzlensError } from '../../base/errors';
import type { Filter } from '../search/filter';
import { keptRowsBetween } from './filtering';
import { type Page, pageSize, type Row } from './rows';
import type { PageOptions, TextView } from './text-view';

/** A range of the content's bytes. It selects the rows that start in it. */
export interface RowRange {
  offset: number;
  length: number;
  /** With these, only the rows of the lines that pass. */
  filters?: Filter[];
}

export interface TextRequest extends RowRange, JoinOptions {}

/** Some rows of one page, and the marks of that page. */
export type Batch = Pick<Page, 'rows' | 'marks'>;

/** Joins rows into one text, with LF between lines. It throws `too-large` above `limit` characters. */
export function textOfRows(view: TextView, request: TextRequest, signal: AbortSignal): Promise<string> {
  return joinRows(rowsIn(view, request, { hex: request.hex, signal }), request);
}

/** Yields the rows of a range, a page at a time. */
export function rowsIn(
  view: TextView,
  { offset, length, filters }: RowRange,
  options: PageOptions,
): AsyncGenerator<Batch, void> {
  return filters?.length
    ? keptRowsBetween(view, filters, offset, offset + length, options.signal)
    : rowsBetween(view, offset, offset + length, options);
}

/** Yields the rows that start from `from` up to `to`, a page at a time, with their marks. */
export async function* rowsBetween(
  view: TextView,
  from: number,
  to: number,
  options: PageOptions,
): AsyncGenerator<Batch, void> {
  for (let index = Math.floor(from / pageSize); index * pageSize < to; index++) {
    options.signal?.throwIfAborted();
    const { rows, marks, last } = await view.page(index, options);
    yield { rows: rows.filter(({ offset }) => offset >= from && offset < to), marks };
    if (last) return;
  }
}

export interface JoinOptions {
  startColumn?: number;
  endColumn?: number;
  /** Whether the rows are bytes, which are then given as pairs of digits. */
  hex?: boolean;
  limit: number;
}

export async function joinRows(batches: AsyncIterable<Batch>, options: JoinOptions): Promise<string> {
  const { startColumn = 0, endColumn, limit } = options;
  const parts: string[] = [];
  let length = 0;
  const add = (row: Row, end?: number): void => {
    const text = row.text.slice(parts.length === 0 ? startColumn : 0, end);
    const shown = options.hex ? Array.from(text, (byte) => hex(byte.charCodeAt(0), 2)).join(' ') : text;
    parts.push(parts.length > 0 && !row.continued ? `\n${shown}` : shown);
    length += parts[parts.length - 1].length;
    if (length > limit)
      throw new GzlensError('too-large', `The text is longer than the limit of ${grouped(limit)} characters`);
  };
  let held: Row | undefined;
  for await (const { rows } of batches) {
    for (const row of rows) {
      if (held) add(held);
      held = row;
    }
  }
  if (held) add(held, endColumn);
  return parts.join('') + (held && endColumn === undefined ? '\n' : '');
}
