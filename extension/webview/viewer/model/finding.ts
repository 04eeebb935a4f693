/** What the find box does to the viewer. */
import type { Query } from '../../../../worker/protocol';
import { isEmpty, ordered } from './selection';
import type { ViewerModel } from './viewer-model';

/** Searches for what the box holds, and goes to the first match at or after `offset`, if one is given. */
export function restartSearch(model: ViewerModel, offset?: number): void {
  const { isFinding, query } = model.options;
  model.search.start(isFinding && query.pattern ? { ...model.view, query } : undefined);
  model.refresh();
  if (offset !== undefined) step(model, offset, false);
}

export function changeQuery(model: ViewerModel, change: Partial<Query>): void {
  const offset = model.search.current?.offset ?? caretOffset(model, 'start');
  model.choose({ isFinding: true, query: { ...model.options.query, ...change } });
  restartSearch(model, offset);
}

/** Text that is selected within one row becomes the query, unless it is the current match. */
export function openFind(model: ViewerModel): void {
  const { selection } = model.navigator;
  const [start, end] = ordered(selection);
  const row = model.currentEntry?.row;
  const isInRow = row?.offset === start.offset && row.offset === end.offset;
  if (isInRow && !isEmpty(selection) && !model.isHex && !model.search.current) {
    const text = row.text.slice(start.column, end.column);
    const pattern = model.options.query.regex ? text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&') : text;
    changeQuery(model, { pattern });
  } else if (!model.options.isFinding) {
    model.choose({ isFinding: true });
    restartSearch(model);
  }
}

export function closeFind(model: ViewerModel): void {
  model.choose({ isFinding: false });
  restartSearch(model);
}

export function findNext(model: ViewerModel, backwards: boolean): void {
  const offset = caretOffset(model, backwards ? 'start' : 'end');
  if (!model.options.isFinding) {
    model.choose({ isFinding: true });
    restartSearch(model);
  }
  step(model, offset, backwards);
}

export function toggleFilter(model: ViewerModel): void {
  const offset = caretOffset(model, 'start');
  model.choose({ filter: !model.options.filter });
  if (model.search.current) showCurrent(model);
  else if (model.filter) step(model, offset, false);
}

function step(model: ViewerModel, offset: number, backwards: boolean): void {
  model.search.step(offset, backwards, () => showCurrent(model));
}

function showCurrent(model: ViewerModel): void {
  const match = model.search.current;
  if (match) model.navigator.goToMatch(match, model.filter ? match.lineIndex : match.offset);
}

/** The content offset of an edge of the selection, or where that is out of view, of the first row. */
function caretOffset(model: ViewerModel, edge: 'start' | 'end'): number {
  const point = ordered(model.navigator.selection)[edge === 'start' ? 0 : 1];
  const row = model.currentEntry?.row;
  if (row?.offset !== point.offset || model.isHex) return row?.offset ?? 0;
  const before = row.text.slice(0, point.column);
  const { encoding } = model;
  if (encoding === 'utf8') return row.offset + Math.min(new TextEncoder().encode(before).length, row.length);
  return row.offset + before.length * (encoding.startsWith('utf16') ? 2 : 1);
}
