/** What the user does to the columns and cells of a table. */
import { type ColumnFilter, type ColumnId, maxCellLength } from '../../../../worker/protocol';
import { request } from '../../host';
import { addFilter } from './filtering';
import type { Grid, GridColumn } from './grid';
import { toColumn } from './motions';
import { beyond, ordered } from './selection';
import type { ViewerModel } from './viewer-model';

/** In characters. */
const [minWidth, maxWidth] = [2, 500];

/** The indexes of the columns that show. One that is hidden shows while it has the current match. */
export function shownColumns({ table, search, navigator }: ViewerModel): number[] {
  const hidden = new Set(table.options.hidden);
  const matched = search.current && navigator.selection.caret.column;
  return (table.grid?.columns ?? []).flatMap(({ id }, index) =>
    hidden.has(id) && index !== matched ? [] : [index],
  );
}

/** The column of `shown` that stands for a column of a point, which may be hidden or past the last. */
export function nearestOf(shown: number[], column: number): number {
  return shown.find((index) => index >= column) ?? shown.at(-1) ?? 0;
}

export function caretColumn(model: ViewerModel): GridColumn | undefined {
  const column = model.shownGrid ? model.navigator.selection.caret.column : 0;
  return model.table.grid?.columns.at(nearestOf(shownColumns(model), column));
}

/** The selection is a rectangle: the rows that start from `top` to `bottom`, and the columns from `left` to `right`. */
export function selectedCells(
  { navigator: { selection } }: ViewerModel,
  shown: number[],
): Record<'top' | 'bottom' | 'left' | 'right', number> {
  const [start, end] = ordered(selection);
  const columns = [start, end].map(({ column }) => nearestOf(shown, column));
  const [left, right] = end.offset === beyond ? [0, Infinity] : columns.sort((a, b) => a - b);
  return { top: start.offset, bottom: end.offset, left, right };
}

function selectedColumns(model: ViewerModel, shown: number[]): number[] {
  const { left, right } = selectedCells(model, shown);
  return shown.filter((index) => index >= left && index <= right);
}

export function widthOf({ table }: ViewerModel, { id, width, title }: GridColumn): number {
  return table.options.widths[JSON.stringify(id)] ?? Math.max(width, Math.min(title.length, 24));
}

export function resize({ table }: ViewerModel, { id }: GridColumn, width: number): void {
  const allowed = Math.min(Math.max(width, minWidth), maxWidth);
  table.choose({ widths: { ...table.options.widths, [JSON.stringify(id)]: allowed } });
}

/** The last column that shows stays. */
export function hideColumns(model: ViewerModel): void {
  const { table, shownGrid: grid } = model;
  const shown = shownColumns(model);
  const chosen = selectedColumns(model, shown);
  if (!grid || chosen.length === shown.length) return;
  model.search.current = undefined;
  table.choose({ hidden: [...table.options.hidden, ...chosen.map((index) => grid.columns[index].id)] });
}

export async function chooseColumns(model: ViewerModel, { columns }: Grid): Promise<void> {
  const titles = columns.map(({ title }) => title);
  const picked = await request('pickColumns', { titles, picked: shownColumns(model) });
  if (!picked?.length) return;
  const kept = new Set(picked);
  model.table.choose({
    hidden: columns.filter((_, at) => at < titles.length && !kept.has(at)).map(({ id }) => id),
  });
}

export async function goToColumn(model: ViewerModel, { columns }: Grid): Promise<void> {
  const index = (await request('pickColumns', { titles: columns.map(({ title }) => title) }))?.at(0);
  if (index === undefined) return;
  const hidden = model.table.options.hidden.filter((id) => id !== columns[index].id);
  model.table.choose({ hidden, showsTable: true });
  // A caret that has been scrolled away from is not where the user is.
  const entry = model.currentEntry;
  if (entry) model.navigator.goTo(() => entry, { column: index });
  else model.navigator.moveCaret(toColumn(index), false);
}

/** The value of the caret's cell, while that is in view. */
export function caretValue(model: ViewerModel): string | undefined {
  const { caret } = model.navigator.selection;
  const { cells, row } = model.currentEntry ?? {};
  if (!cells || cells.aside || row?.offset !== caret.offset) return undefined;
  return cells.values[nearestOf(shownColumns(model), caret.column)] ?? '';
}

/** Keeps the rows that have a value in a column. The page has only the start of a long one. */
export function valueFilter({ id, title }: GridColumn, value: string, isCut: boolean): ColumnFilter {
  const column = { kind: 'column', column: id, name: title } as const;
  if (value.trim() === '') return { ...column, comparison: 'empty', value: '' };
  return { ...column, comparison: isCut ? 'contains' : 'equals', value };
}

export function filterByCell(model: ViewerModel, exclude: boolean): void {
  const [column, value] = [caretColumn(model), caretValue(model)];
  if (!column || value === undefined) model.tell('To filter by a value, choose its cell in the table.');
  else {
    const filter = valueFilter(column, value.slice(0, maxCellLength), value.length > maxCellLength);
    addFilter(model, exclude ? { ...filter, exclude } : filter);
  }
}

export function copyCells(model: ViewerModel, { columns, facts }: Grid): void {
  const shown = shownColumns(model);
  const { top, bottom } = selectedCells(model, shown);
  const chosen = selectedColumns(model, shown).map((index) => columns[index]);
  const idsOf = (some: GridColumn[]): ColumnId[] => some.map(({ id }) => id);
  const all = { names: chosen.map(({ title }) => title), known: idsOf(columns) };
  void request('copyCells', {
    ...model.view,
    dialect: facts.dialect,
    filters: model.filters,
    offset: top,
    length: bottom - top + 1,
    columns: idsOf(chosen),
    all: bottom === beyond ? all : undefined,
  });
}
