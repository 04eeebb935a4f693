/** Tells whether a view is of a table, and sums up its rows. */
import { addTally, type ColumnStats, emptyTally, statsOf } from '../../content/table/column-stats';
import { detectTable, type TableRequest } from '../../content/table/detect-table';
import type { ColumnId, Dialect } from '../../content/table/dialect';
import type { Table } from '../../content/table/table';
import { collect, ignoreProblem } from '../../core/decode/damage';
import { codecOf, textSampleSize } from '../../core/text/encoding';
import { transcodedForm, Transcoder } from '../../core/text/transcoder';
import type { Filter } from '../search/filter';
import { filterLines } from '../search/filter-lines';
import { textOfRun } from '../search/time-pass';
import type { TextView } from './text-view';
import { planFilters, rowIndex } from './views';

/** The sample grows up to this size while it has only comments, or too few rows because they are wide. */
const maxSampleSize = 16 * 1024 * 1024;
const maxWideSampleSize = 1024 * 1024;
const minLines = 8;

export interface TableFacts extends Table {
  /** The content offset of the first row. */
  firstOffset: number;
  /** About how many bytes a row takes. */
  rowSize: number;
}

export interface RowProgress {
  done: boolean;
  /** How much of the content has been read. */
  contentOffset: number;
}

/** Null if the content is no table. */
export async function tableFacts(
  view: TextView,
  request: TableRequest,
  signal: AbortSignal,
): Promise<TableFacts | null> {
  const { file, form } = view;
  for (let length = textSampleSize; !form.binary; length *= 4) {
    const sample = await collect(file.chunks({ length }, { signal, onProblem: ignoreProblem }));
    const isAll = sample.length < length;
    const lines = linesIn(view, sample, isAll);
    const table = detectTable(lines, request);
    const dataCount = lines.length - (typeof table === 'object' ? table.dialect.firstLine - 1 : 0);
    const wantsMore =
      table === 'more' ? length < maxSampleSize : dataCount < minLines && length < maxWideSampleSize;
    if (wantsMore && !isAll) continue;
    if (typeof table !== 'object') break;
    const firstOffset =
      (await view.startOfLine(table.dialect.firstLine, signal))?.split.offset ?? sample.length;
    return {
      ...table,
      firstOffset,
      rowSize: Math.ceil((sample.length - firstOffset) / Math.max(dataCount, 1)),
    };
  }
  return null;
}

function linesIn({ form }: TextView, sample: Buffer, isAll: boolean): string[] {
  const transcoder = new Transcoder(form);
  const bytes = Buffer.concat([...transcoder.push(sample), ...transcoder.finish()].map((part) => part.bytes));
  const lines = codecOf(transcodedForm(form))
    .decode(bytes, !isAll)
    .split(form.lineEnd === '\r' ? '\r' : /\r?\n/);
  return isAll && lines.at(-1) !== '' ? lines : lines.slice(0, -1);
}

/** Counts the rows to the end. `onStep` gets a getter for the progress. */
export function countRows(
  view: TextView,
  dialect: Dialect,
  signal: AbortSignal,
  onStep: (progress: () => RowProgress & { rowCount: number }) => void,
): Promise<RowProgress & { rowCount: number }> {
  const index = rowIndex(view, dialect);
  const progress = (): RowProgress & { rowCount: number } => {
    const { offset, rowCount } = index.reached;
    return { done: index.isDone(view), contentOffset: offset, rowCount };
  };
  return index.finish(view, progress, signal, onStep);
}

/** Sums up one column of the rows that pass some filters, in one pass. */
export async function columnStats(
  view: TextView,
  { dialect, column, filters: given }: { dialect: Dialect; column: ColumnId; filters: Filter[] },
  signal: AbortSignal,
  onStep: (progress: () => ColumnStats & RowProgress) => void,
): Promise<ColumnStats & RowProgress> {
  const { file, form } = view;
  const others = given.filter(({ kind }) => kind !== 'rows');
  const { filters, times } = await planFilters(view, [{ kind: 'rows', ...dialect }, ...others]);
  const tally = emptyTally();
  const start = await view.startOfLine(dialect.firstLine, signal);
  let contentOffset = 0;
  const text =
    start && textOfRun(file, form, { start, end: undefined }, { signal, onProblem: ignoreProblem });
  const { threads } = file.stream.options;
  const options = {
    maxHits: (): number => 0,
    onlyCounts: true,
    measured: column,
    log: times?.log,
    threads,
    signal,
  };
  for await (const { rows, offset } of text ? filterLines(text, filters, options) : []) {
    if (rows?.tally) addTally(tally, rows.tally, dialect.decimalComma);
    contentOffset = offset;
    onStep(() => ({ ...statsOf(tally), done: false, contentOffset }));
  }
  return { ...statsOf(tally), done: true, contentOffset };
}
