/** What the viewer does with the host's help. */
import type { Query } from '../../../../worker/protocol';
import { request } from '../../host';
import { describeDestination, type Destination } from '../text/destination';
import { copyCells } from './columns';
import { restartSearch } from './finding';
import { goToOffset } from './go-to-offset';
import { isEmpty, ordered, selectedRows } from './selection';
import { goToTime } from './times';
import type { ViewerModel } from './viewer-model';

/** A place that another part of the page, or a search result, wants shown. */
export interface Jump {
  offset: number;
  query?: Query;
  /** By default the place comes to the top. */
  isCentred?: boolean;
}

export function goTo(model: ViewerModel, destination: Destination): void {
  if ('time' in destination) {
    goToTime(model, destination.time);
    return;
  }
  const waitingFor = describeDestination(destination);
  if ('line' in destination) {
    let offset: number | undefined;
    goToOffset(model, () => offset, { waitingFor, column: Math.max((destination.column ?? 1) - 1, 0) });
    request('locate', { ...model.view, line: destination.line }, { signal: model.navigator.signal }).then(
      (found) => {
        offset = found.offset;
        model.refresh();
      },
      // What fails this fails the scan too, which says why.
      () => undefined,
    );
    return;
  }
  const offset = (): number | undefined => {
    const { size, done } = model.surroundings.extent;
    if ('offset' in destination) return done || destination.offset < size ? destination.offset : undefined;
    return done || destination.percent === 0 ? Math.floor((size * destination.percent) / 100) : undefined;
  };
  goToOffset(model, offset, { waitingFor });
}

/** A match of another search must show, so the filters pause for it, and one above a table's rows shows as text. */
export function jump(model: ViewerModel, { offset, query, isCentred }: Jump): void {
  if (query && offset < (model.shownGrid?.facts.firstOffset ?? 0)) showTable(model, false);
  if (query) model.choose({ query, isFinding: true, pausesFilters: model.options.filters.length > 0 });
  goToOffset(model, () => offset, {
    atTop: !query && !isCentred,
    waitingFor: describeDestination({ offset }),
  });
  model.navigator.isByUser = false;
  if (query) restartSearch(model, offset);
}

/** With nothing selected it copies the caret's row, as the text editor does. */
export function copy(model: ViewerModel): void {
  if (model.shownGrid) {
    copyCells(model, model.shownGrid);
    return;
  }
  const { selection } = model.navigator;
  const [start, end] = ordered(selection);
  const columns = { startColumn: start.column, endColumn: end.column > 0 ? end.column : undefined };
  void request('copy', {
    ...model.view,
    ...selectedRows(selection),
    ...(!model.isHex && !isEmpty(selection) && columns),
    hex: model.isHex,
    filters: model.filters,
  });
}

export function openInTextEditor(model: ViewerModel): void {
  const { selection } = model.navigator;
  const position = model.currentEntry?.row.offset ?? selection.caret.offset;
  // A caret that has been scrolled away from is not where the user is.
  const isElsewhere = isEmpty(selection) && selection.caret.offset !== position;
  const [start, end] = ordered(selection).map(({ offset, column }) =>
    isElsewhere
      ? { offset: position, column: 0 }
      : { offset, column: model.isHex || model.shownGrid ? 0 : column },
  );
  // A row of a table is selected if any of its cells is.
  if (model.shownGrid && end.offset > start.offset) end.column = 1;
  void request('openInEditor', { ...model.view, filters: model.filters, start, end, position });
}

/** Writes all that the filters keep, with the header of a table in front. */
export function saveMatching(model: ViewerModel): void {
  const { view, filters, table } = model;
  const headerLines = (table.grid?.facts.dialect.firstLine ?? 1) - 1;
  if (model.isFiltered) void request('saveMatching', { ...view, filters, headerLines });
  else model.tell('No filter is on. Filter the lines first, and then save those that pass.');
}

/** Leaves the table for what stands above its rows. */
export function showTextAbove(model: ViewerModel): void {
  model.choose({ pausesFilters: model.options.filters.length > 0 });
  showTable(model, false);
  goTo(model, { line: 1 });
}

/** Any text can be read as a table, also one that was not detected as such. */
export function showTable({ table }: ViewerModel, showsTable: boolean): void {
  table.choose({ showsTable, choice: table.options.choice ?? (showsTable && !table.grid ? {} : undefined) });
}

/** Bytes have no lines to filter, so the filters pause. */
export function toggleHex(model: ViewerModel): void {
  model.choose({ hex: !model.isHex, pausesFilters: model.options.filters.length > 0 });
}

export async function chooseEncoding(model: ViewerModel): Promise<void> {
  const choice = await request('pickEncoding', { current: model.options.encoding });
  if (!choice) return;
  model.choose({ encoding: choice.encoding, hex: choice.encoding === undefined ? undefined : false });
}
