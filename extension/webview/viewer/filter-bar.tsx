import type { VNode } from 'preact';
import { type ColumnFilter, type Filter, textFilter, type TextFilter } from '../../../worker/protocol';
import { describeColumnFilter, describeFilter, describeFilters } from '../../text/filters';
import { shorten, visible } from '../../text/inert';
import { formatCount } from '../../text/quantities';
import { percentRead } from '../content/extent';
import { Button, Icon } from '../controls';
import { queryOptions } from './find-box';
import { saveMatching } from './model/actions';
import { addFilter, removeFilter, setFilters, subjectOf, togglePause } from './model/filtering';
import { changeQuery } from './model/finding';
import type { ViewerModel } from './model/viewer-model';

interface FilterBarProps {
  model: ViewerModel;
  /** The focus should go back to the text, since the button that had it is about to go. */
  onLeave: () => void;
  onChooseRange: () => void;
  onChangeColumnFilter: (filter: ColumnFilter) => void;
}

/** The filters, each as a chip, and how many lines pass them. */
export function FilterBar(props: FilterBarProps): VNode {
  const { model, onLeave } = props;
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
        <Chip key={subjectOf(filter)} {...props} filter={filter} />
      ))}
      <span class="count" role="status" aria-busy={model.filtering.isRunning}>
        {countOf(model)}
      </span>
      <Button
        icon="save-as"
        title="Save Matching Lines As…"
        disabled={pausesFilters}
        onClick={() => saveMatching(model)}
      />
      <Button icon="clear-all" title="Clear Filters" onClick={clear} />
    </div>
  );
}

function Chip(props: FilterBarProps & { filter: Filter }): VNode {
  const { model, filter, onLeave, onChooseRange } = props;
  const remove = (): void => {
    onLeave();
    removeFilter(model, filter);
  };
  return (
    <span class="chip">
      {filter.kind === 'text' ? (
        <TextChip model={model} filter={filter} />
      ) : filter.kind === 'time' ? (
        <Button icon="clock" title="Change the time range" onClick={onChooseRange}>
          <span class="pattern">{describeFilter(filter)}</span>
        </Button>
      ) : filter.kind === 'column' ? (
        <Button icon="table" title="Change this filter" onClick={() => props.onChangeColumnFilter(filter)}>
          <span class="pattern">{describeColumnFilter(filter)}</span>
        </Button>
      ) : (
        filter.kind === 'level' && <span class="pattern levels">level: {filter.levels.join(', ')}</span>
      )}
      <Button icon="close" title={`Remove Filter: ${describeFilters([filter])}`} onClick={remove} />
    </span>
  );
}

function TextChip({ model, filter }: { model: ViewerModel; filter: TextFilter }): VNode {
  const { pattern, exclude = false, byLine = false, regex, ignoreCase, wholeWord } = filter;
  return (
    <>
      <Button
        icon={exclude ? 'eye-closed' : 'eye'}
        title={`Showing only ${describeFilters([filter])}. Click for the opposite.`}
        onClick={() => addFilter(model, textFilter(filter, !exclude, byLine))}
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
      {model.isLog && !model.shownGrid && (
        <Button
          icon="list-tree"
          title="Whole Records: a line goes together with its stack trace"
          pressed={!byLine}
          onClick={() => addFilter(model, textFilter(filter, exclude, !byLine))}
        />
      )}
    </>
  );
}

function countOf({ isFiltered, filters, filtering, surroundings }: ViewerModel): string {
  if (!isFiltered) return 'Paused: all lines show';
  const { lineCount = 0, rowCount = 0, contentOffset = 0, done = false } = filtering.findings ?? {};
  const lines = filters[0].kind === 'rows' ? formatCount(rowCount, 'row') : formatCount(lineCount, 'line');
  if (done) return lines;
  return `${lines} in the first ${percentRead(surroundings.extent, contentOffset)}%`;
}
