import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { type ColumnFilter, comparisons, numberIn } from '../../../../worker/protocol';
import { comparisonWords } from '../../../text/filters';
import { shorten, visible } from '../../../text/inert';
import { Button } from '../../controls';
import { Choice, FormBox } from '../form-box';
import type { Grid } from '../model/grid';

interface ColumnFilterBoxProps {
  grid: Grid;
  /** What the fields hold at first. */
  start: ColumnFilter;
  /** Called with nothing on Escape. */
  onDone: (filter?: ColumnFilter) => void;
  onBlur: () => void;
}

/** An opposite follows its comparison, so an odd index is that of an opposite. */
const conditions = comparisons
  .flatMap((comparison) => comparisonWords[comparison])
  .map((words, index): [number, string] => [index, words]);

/** Asks for a column, a comparison and a value. */
export function ColumnFilterBox({ grid, start, onDone, onBlur }: ColumnFilterBoxProps): VNode {
  const [filter, setFilter] = useState(start);
  const change = (some: Partial<ColumnFilter>): void => setFilter((before) => ({ ...before, ...some }));
  const { comparison, exclude, value } = filter;
  const needsValue = comparison !== 'empty';
  const isValid = !needsValue || value !== '';
  const accept = (): void => {
    if (isValid) onDone({ ...filter, value: needsValue ? value : '' });
  };
  const hint = isValid ? ruleOf(filter, grid) : 'Type a value.';
  return (
    <FormBox label="Filter by column" hint={hint} onAccept={accept} onCancel={() => onDone()} onBlur={onBlur}>
      <Choice
        label="Column"
        options={grid.columns.map(({ id, title }) => [id, visible(shorten(title, 80))])}
        value={filter.column}
        onChange={(column) => change({ column, name: grid.columns.find(({ id }) => id === column)?.title })}
      />
      <Choice
        label="Condition"
        options={conditions}
        value={2 * comparisons.indexOf(comparison) + Number(exclude === true)}
        onChange={(index) => change({ comparison: comparisons[index >> 1], exclude: index % 2 === 1 })}
      />
      {needsValue && (
        <label>
          Value
          <span class="field">
            <input
              type="text"
              aria-describedby="form-hint"
              spellcheck={false}
              value={value}
              onInput={({ currentTarget }) => change({ value: currentTarget.value })}
            />
          </span>
        </label>
      )}
      <Button kind="primary" disabled={!isValid} onClick={accept}>
        Filter
      </Button>
    </FormBox>
  );
}

function ruleOf({ comparison, value }: ColumnFilter, { facts }: Grid): string {
  if (comparison === 'equals') return 'The whole cell counts, and its case.';
  if (comparison === 'contains') return 'Case does not count.';
  if (comparison === 'empty') return 'A cell that is missing, or has only spaces, is empty too.';
  const number = numberIn(value, facts.dialect.decimalComma);
  return number === undefined
    ? 'This is no number, so cells are compared as text, character by character.'
    : `Cells are compared with the number ${number}. One that is no number is neither greater nor less.`;
}
