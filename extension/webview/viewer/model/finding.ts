/** What the find box does to the viewer. */
import type { Query } from '../../../../worker/protocol';
import { literal } from '../text/as-stored';
import { isEmpty, ordered, wordsOf } from './selection';
import type { ViewerModel } from './viewer-model';

/** Searches for what the box holds, and goes to the first match at or after `offset`, if one is given. */
export function restartSearch(model: ViewerModel, offset?: number): void {
  model.startSearch();
  model.refresh();
  if (offset !== undefined) step(model, offset, false);
}

export function changeQuery(model: ViewerModel, change: Partial<Query>): void {
  const offset = model.search.current?.offset ?? caretOffset(model, 'start');
  model.choose({ isFinding: true, query: { ...model.options.query, ...change } });
  restartSearch(model, offset);
}

export function toggleOption(model: ViewerModel, option: 'ignoreCase' | 'wholeWord' | 'regex'): void {
  changeQuery(model, { [option]: !model.options.query[option] });
}

/** The text that is selected within the caret's row, or without a selection, the word at the caret. */
export function phraseAtCaret(model: ViewerModel): { text: string; isSelected: boolean } | undefined {
  const { selection } = model.navigator;
  const [start, end] = ordered(selection);
  const row = model.viewport.frame?.lines.find(({ entry }) => entry.row.offset === start.offset)?.entry.row;
  if (!row || model.isHex) return undefined;
  // A whole line is selected up to the start of the next.
  const takesLineEnd = end.offset === row.offset + row.length && end.column === 0;
  if (end.offset !== row.offset && !takesLineEnd) return undefined;
  const isSelected = !isEmpty(selection);
  const range = isSelected
    ? { start: start.column, end: takesLineEnd ? undefined : end.column }
    : wordsOf(row.text).find(
        (word) =>
          word.start <= start.column &&
          start.column <= word.end &&
          /^[\p{L}\p{N}_]/u.test(row.text.slice(word.start)),
      );
  const text = range && row.text.slice(range.start, range.end);
  return text ? { text, isSelected } : undefined;
}

/**
 * The phrase at the caret becomes the query, unless it is the current match. A word that is not selected does so only
 * if `takesWord`, and leaves the caret where it is.
 */
export function openFind(model: ViewerModel, takesWord: boolean): void {
  const { query, isFinding } = model.options;
  const phrase = model.search.current ? undefined : phraseAtCaret(model);
  if (phrase && (phrase.isSelected || takesWord)) {
    const pattern = query.regex ? literal(phrase.text) : phrase.text;
    model.choose({ isFinding: true, query: { ...query, pattern } });
    restartSearch(model, phrase.isSelected ? caretOffset(model, 'start') : undefined);
  } else if (!isFinding) {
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

function step(model: ViewerModel, offset: number, backwards: boolean): void {
  model.search.step(offset, backwards, () => showCurrent(model));
}

function showCurrent(model: ViewerModel): void {
  const match = model.search.current;
  if (match) model.navigator.goToMatch(match, model.findRow);
}

/** The content offset of an edge of the selection, or where that is out of view, of the first row. */
function caretOffset(model: ViewerModel, edge: 'start' | 'end'): number {
  const point = ordered(model.navigator.selection)[edge === 'start' ? 0 : 1];
  const row = model.currentEntry?.row;
  if (row?.offset !== point.offset || model.isHex) return row?.offset ?? point.offset;
  const before = row.text.slice(0, point.column);
  const { encoding } = model;
  if (encoding === 'utf8') return row.offset + Math.min(new TextEncoder().encode(before).length, row.length);
  return row.offset + before.length * (encoding.startsWith('utf16') ? 2 : 1);
}
