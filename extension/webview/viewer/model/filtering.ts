/** What the user does to the stack of filters. */
import {
  type Filter,
  filterKey,
  isFilter,
  type Query,
  textFilter,
  type TextFilter,
} from '../../../../worker/protocol';
import { changeQuery, phraseAtCaret } from './finding';
import type { ViewerModel } from './viewer-model';

/** The current match stays the current one if its line still shows. */
export function setFilters(model: ViewerModel, filters: Filter[], pausesFilters = false): void {
  const { search } = model;
  const { current } = search;
  model.choose({ filters, pausesFilters: pausesFilters && filters.length > 0 });
  if (!current || search.current) return;
  search.step(current.offset, false, ({ offset }) => {
    if (offset !== current.offset) search.current = undefined;
    model.refresh();
  });
}

/** The filter takes the place of `replaced`, and of any other with the same subject. */
export function addFilter(model: ViewerModel, filter: Filter, replaced = filter): void {
  const isSameQuery = (other: Filter): boolean => subjectOf(other) === subjectOf(filter);
  const filters = model.options.filters.filter(
    (each) => isSameQuery(each) || subjectOf(each) !== subjectOf(replaced),
  );
  setFilters(
    model,
    filters.some(isSameQuery)
      ? filters.map((each) => (isSameQuery(each) ? filter : each))
      : [...filters, filter],
  );
}

/** What a filter is about. A stack has one filter for each subject. */
export function subjectOf(filter: Filter): string {
  if (filter.kind === 'column') return JSON.stringify([filter.column, filter.comparison, filter.value]);
  return filter.kind === 'text' ? filterKey(textFilter(filter)) : filter.kind;
}

export function removeFilter(model: ViewerModel, filter: Filter): void {
  const { filters, pausesFilters } = model.options;
  setFilters(
    model,
    filters.filter((each) => subjectOf(each) !== subjectOf(filter)),
    pausesFilters,
  );
}

export function togglePause(model: ViewerModel): void {
  setFilters(model, model.options.filters, !model.options.pausesFilters);
}

/** Whether a query can be made a filter: it is not empty, and it is valid. */
export function canFilter(query: Query): boolean {
  return query.pattern !== '' && isFilter(textFilter(query));
}

export function isApplied(model: ViewerModel, filter: TextFilter): boolean {
  const { filters, pausesFilters } = model.options;
  return (
    !pausesFilters &&
    filters.some(
      (each) => each.kind === 'text' && filterKey(textFilter(each, each.exclude)) === filterKey(filter),
    )
  );
}

/** Makes the find box's query a filter, or takes that filter away. While the box is closed, the selection serves. */
export function toggleQueryFilter(model: ViewerModel, exclude: boolean): void {
  const { isFinding, query } = model.options;
  const filter = textFilter(query, exclude);
  if (!isFinding || query.pattern === '') filterByPhrase(model, exclude);
  else if (isApplied(model, filter)) removeFilter(model, filter);
  else if (canFilter(query)) {
    // Nothing is left to find, and the box is ready for the next filter.
    if (exclude) changeQuery(model, { pattern: '' });
    addFilter(model, filter);
  }
}

/** Keeps or hides the lines that have the selected text exactly, or the word at the caret. */
export function filterByPhrase(model: ViewerModel, exclude: boolean): void {
  const phrase = phraseAtCaret(model);
  if (phrase) {
    addFilter(model, textFilter({ pattern: phrase.text, wholeWord: !phrase.isSelected }, exclude));
    return;
  }
  model.tell('To filter, select some text within one line, or type it in the find box.');
}
