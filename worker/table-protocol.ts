/** The requests about tables. They are a part of `protocol.ts`, and are imported from there. */
import type { Cells } from '../src/content/table/cells';
import type { ColumnStats } from '../src/content/table/column-stats';
import type { TableRequest } from '../src/content/table/detect-table';
import type { ColumnId, Delimiter, Dialect, TableChoice } from '../src/content/table/dialect';
import type { Column } from '../src/content/table/table';
import type { Comparison } from '../src/content/table/values';
import type { ColumnFilter, Filter } from '../src/operations/search/filter';
import type { RowProgress, TableFacts } from '../src/operations/view/table-facts';
import type { RowList, TableRow } from '../src/operations/view/table-rows';
import type { CellRange, RecordDetail } from '../src/operations/view/table-text';
import type { Call } from './file-ref';
import type { View } from './viewer-protocol';

export type { Cells, Column, ColumnFilter, ColumnId, ColumnStats, Comparison, Delimiter, Dialect };
export type { RecordDetail, TableChoice, TableFacts, TableRow };

/** A request that reports what it has so far. */
type Growing<Params, Result> = Call<View & Params, Result & RowProgress, Result & RowProgress>;

export interface TableRequests {
  /** Tells from the start of the content how it is laid out. Null if it is no table. */
  tableFacts: Call<View & TableRequest, TableFacts | null>;

  /** The rows that start within some keys. In a table with quotes, it waits until the rows before have been counted. */
  tableRows: Call<View & RowList & { from: number; to: number }, { rows: TableRow[]; last: boolean }>;

  countRows: Growing<{ dialect: Dialect }, { rowCount: number }>;

  /** Sums up a column of the rows that pass the filters. Each request is a pass of its own. */
  columnStats: Growing<{ dialect: Dialect; column: ColumnId; filters: Filter[] }, ColumnStats>;

  /** Cells as text for a spreadsheet. Fails with `too-large` above `limit` characters. */
  cells: Call<View & CellRange, string>;

  /** The record that has a line. Null for empty content. */
  record: Call<View & { line: number; dialect?: Dialect }, RecordDetail | null>;
}
