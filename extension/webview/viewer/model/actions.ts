/** What the viewer does with the host's help. */
import { pageSize, type Query } from '../../../../worker/protocol';
import { request } from '../../host';
import { describeDestination, type Destination } from '../text/destination';
import { restartSearch } from './finding';
import { isEmpty, ordered, selectedRows } from './selection';
import type { ViewerModel } from './viewer-model';

/** A place that another part of the page, or a search result, wants shown. */
export interface Jump {
  offset: number;
  query?: Query;
  /** By default the place comes to the top. */
  isCentred?: boolean;
}

/** How many pages on each side of the position go to the text editor. */
const pagesAround = 16;

export function goTo(model: ViewerModel, destination: Destination): void {
  if (model.filter) model.choose({ filter: false });
  model.search.current = undefined;
  const waitingFor = describeDestination(destination);
  if ('line' in destination) {
    let offset: number | undefined;
    model.navigator.goTo(() => offset, { waitingFor, column: Math.max((destination.column ?? 1) - 1, 0) });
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
  const key = (): number | undefined => {
    const { size, done } = model.surroundings.extent;
    if ('offset' in destination) return done || destination.offset < size ? destination.offset : undefined;
    return done || destination.percent === 0 ? Math.floor((size * destination.percent) / 100) : undefined;
  };
  model.navigator.goTo(key, { waitingFor });
}

export function jump(model: ViewerModel, { offset, query, isCentred }: Jump): void {
  model.choose({ filter: false, ...(query && { query, isFinding: true }) });
  model.search.current = undefined;
  model.navigator.goTo(() => offset, {
    atTop: !query && !isCentred,
    waitingFor: describeDestination({ offset }),
  });
  model.navigator.isByUser = false;
  if (query) restartSearch(model, offset);
}

/** With nothing selected it copies the caret's row, as the text editor does. */
export function copy(model: ViewerModel): void {
  const { selection } = model.navigator;
  const [start, end] = ordered(selection);
  const columns = { startColumn: start.column, endColumn: end.column > 0 ? end.column : undefined };
  void request('copy', {
    ...model.view,
    ...selectedRows(selection),
    ...(!model.isHex && !isEmpty(selection) && columns),
    hex: model.isHex,
    filter: model.filter,
  });
}

/** Sends the selected lines, or those around the position, to a read-only document. */
export function openInTextEditor(model: ViewerModel): void {
  const { selection } = model.navigator;
  const { offset = 0, line = 1 } = model.currentEntry?.row ?? {};
  if (!isEmpty(selection) && !model.search.current) {
    void request('openExcerpt', { ...model.view, ...selectedRows(selection) });
    return;
  }
  const start = Math.max(Math.floor(offset / pageSize) - pagesAround, 0) * pageSize;
  void request('openExcerpt', {
    ...model.view,
    offset: start,
    length: (2 * pagesAround + 1) * pageSize,
    line,
  });
}

export async function chooseEncoding(model: ViewerModel): Promise<void> {
  const choice = await request('pickEncoding', { current: model.options.encoding });
  if (!choice) return;
  model.choose({ encoding: choice.encoding, hex: choice.encoding === undefined ? undefined : false });
  restartSearch(model);
}
