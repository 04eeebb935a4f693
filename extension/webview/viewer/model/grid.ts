/** The columns of a table as the page knows them. A row that comes with a new key, or a cell too many, adds one. */
import {
  type Column,
  type ColumnFilter,
  type ColumnId,
  type Filter,
  maxColumns,
  numberIn,
  pageSize,
  type TableFacts,
  type TableRow,
} from '../../../../worker/protocol';
import { formatCount, formatNumber } from '../../../text/quantities';
import type { Entry, GridCells } from './entries';

export interface GridColumn extends Column {
  id: ColumnId;
  /** Its name, or for want of one, its number. */
  title: string;
}

const rowsPerBlock = 64;
const maxPagesPerBlock = 8;
/** In characters, for a column that the first rows did not have. */
const lateWidth = 14;
const widestNumber = 26;

export class Grid {
  readonly columns: GridColumn[] = [];
  private readonly indexes = new Map<ColumnId, number>();

  constructor(readonly facts: TableFacts) {
    const isKeyed = facts.dialect.delimiter === undefined;
    facts.columns.forEach((column, index) => this.add(isKeyed ? column.name : index, column));
  }

  /** With this among them, filters and searches take whole rows. */
  get rowsFilter(): Filter {
    return { kind: 'rows', ...this.facts.dialect };
  }

  /** How many pages of text are fetched at a time. */
  get pagesPerBlock(): number {
    return Math.min(Math.ceil((this.facts.rowSize * rowsPerBlock) / pageSize), maxPagesPerBlock) || 1;
  }

  /** Whether the filter was made for a table with such a column. */
  suits({ column, name }: ColumnFilter): boolean {
    if (this.facts.dialect.delimiter === undefined) return typeof column === 'string';
    return typeof column === 'number' && titleOf(column, this.columns.at(column)?.name) === name;
  }

  entryOf({ key, span, marks, row: { cells, keys, aside, flaw, ...row } }: TableRow): Entry {
    const values: GridCells['values'] = aside ? cells : [];
    const places = aside ? [0] : cells.map((value, at) => this.placeOf(keys?.[at] ?? at, value));
    places.forEach((place, at) => {
      if (place !== undefined) values[place] = cells[at];
    });
    const lacksColumns = places.includes(undefined);
    const matches = row.matches?.map(({ index, start }) => {
      const place = places.at(start) ?? 0;
      return { index, start: place, end: place };
    });
    return {
      key,
      span,
      row: { ...row, matches },
      cells: { values, aside, flaw: flaw ?? (aside ? undefined : this.flawOf(cells, lacksColumns)) },
      above: marks.filter(({ offset }) => offset <= row.offset),
      below: marks.filter(({ offset }) => offset > row.offset),
    };
  }

  private flawOf(cells: string[], lacksColumns: boolean): string | undefined {
    const count = cells.length;
    const { rowWidth = count, headerLine, columns } = this.facts;
    // This comes of joining files, each of which may start with a byte order mark.
    const isName = (cell: string, at: number): boolean =>
      cell.replace(/^\ufeff/, '') === columns.at(at)?.name;
    if (headerLine > 0 && count === columns.length && cells.every(isName))
      return 'This row repeats the header, and counts as a row';
    if (lacksColumns || count >= maxColumns)
      return `Only ${formatNumber(maxColumns)} columns show. The record pane has all of this row`;
    if (count === rowWidth) return undefined;
    return `This row has ${formatCount(count, 'cell')}, not ${formatNumber(rowWidth)}`;
  }

  private placeOf(id: ColumnId, value: string): number | undefined {
    if (!this.indexes.has(id) && this.columns.length < maxColumns) {
      const isNumeric = numberIn(value, this.facts.dialect.decimalComma) !== undefined;
      const name = typeof id === 'string' ? id : '';
      this.add(id, { name, isNumeric, width: lateWidth });
    }
    const index = this.indexes.get(id);
    // A number that is cut off would be misread, and ids grow longer further down.
    const column = index === undefined ? undefined : this.columns[index];
    if (column?.isNumeric && value.length <= widestNumber)
      column.width = Math.max(column.width, value.length);
    return index;
  }

  private add(id: ColumnId, column: Column): void {
    const index = this.columns.length;
    this.indexes.set(id, index);
    this.columns.push({ ...column, id, title: titleOf(index, column.name) });
  }
}

export function titleOf(index: number, name = ''): string {
  return name || `Column ${index + 1}`;
}
