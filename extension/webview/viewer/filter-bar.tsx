import type { VNode } from 'preact';
import { type Filter, filterKey, textFilter } from '../../../worker/protocol';
import { describeFilters } from '../../text/filters';
import { shorten, visible } from '../../text/inert';
import { formatCount } from '../../text/quantities';
import { Button, Icon } from '../controls';
import { queryOptions } from './find-box';
import { addFilter, removeFilter, setFilters, togglePause } from './model/filtering';
import { changeQuery } from './model/finding';
import type { ViewerModel } from './model/viewer-model';

interface FilterBarProps {
  model: ViewerModel;
  /** The focus should go back to the text, since the button that had it is about to go. */
  onLeave: () => void;
}

/** The filters, each as a chip, and how many lines pass them. */
export function FilterBar({ model, onLeave }: FilterBarProps): VNode {
  const { filters, pausesFilters } = model.options;
  const clear = (): void => {
    onLeave();
    setFilters(model, []);
  };
  return (
    <div class={pausesFilters ? 'filters paused' : 'filters'} role="group" aria-label="Filters">
      <Button
        icon="filter"
        title="Apply the Filters"
        pressed={!pausesFilters}
        onClick={() => togglePause(model)}
      />
      {filters.map((filter) => (
        <Chip key={filterKey(textFilter(filter))} model={model} filter={filter} onLeave={onLeave} />
      ))}
      <span class="count" role="status" aria-busy={model.filtering.isRunning}>
        {countOf(model)}
      </span>
      <Button icon="clear-all" title="Clear Filters" onClick={clear} />
    </div>
  );
}

function Chip({ model, filter, onLeave }: FilterBarProps & { filter: Filter }): VNode {
  const { pattern, exclude = false, regex, ignoreCase, wholeWord } = filter;
  const lines = describeFilters([filter]);
  const remove = (): void => {
    onLeave();
    removeFilter(model, filter);
  };
  return (
    <span class="chip">
      <Button
        icon={exclude ? 'eye-closed' : 'eye'}
        title={`Showing only ${lines}. Click for the opposite.`}
        onClick={() => addFilter(model, textFilter(filter, !exclude))}
      />
      <Button
        title="Put this in the find box"
        onClick={() => changeQuery(model, { pattern, regex, ignoreCase, wholeWord })}
      >
        {exclude && <span class="negation">not</span>}
        <span class="pattern">{visible(shorten(pattern, 200))}</span>
      </Button>
      {queryOptions
        .filter(({ option, onWhen }) => Boolean(filter[option]) === onWhen)
        .map(({ icon, name }) => (
          <span class="flag" role="img" aria-label={name} title={name}>
            <Icon name={icon} />
          </span>
        ))}
      <Button icon="close" title={`Remove Filter: ${lines}`} onClick={remove} />
    </span>
  );
}

function countOf({ isFiltered, filtering, surroundings }: ViewerModel): string {
  if (!isFiltered) return 'Paused: all lines show';
  const { lineCount = 0, contentOffset = 0, done = false } = filtering.findings ?? {};
  const lines = formatCount(lineCount, 'line');
  if (done) return lines;
  const share = Math.min(contentOffset / Math.max(surroundings.extent.estimate, 1), 0.99);
  return `${lines} in the first ${Math.floor(100 * share)}%`;
}
