import type { VNode } from 'preact';
import { delimiters, type TableFacts } from '../../../../worker/protocol';
import { formatCount, formatNumber } from '../../../text/quantities';
import { Button, ToneIcon } from '../../controls';
import { useRequest } from '../../use-request';
import type { ViewerControls } from '../commands';
import { showTextAbove } from '../model/actions';
import { chooseColumns, shownColumns } from '../model/columns';
import type { Grid } from '../model/grid';
import type { ViewerModel } from '../model/viewer-model';

interface TableBarProps {
  model: ViewerModel;
  grid: Grid;
  controls: ViewerControls;
}

/** Says how the table is read and how large it is, and offers what can be done with its columns. */
export function TableBar({ model, grid, controls }: TableBarProps): VNode {
  const { facts, columns } = grid;
  const { extent } = model.surroundings;
  // The check of the file comes first, so that it is no slower for a table.
  const params = extent.done ? { ...model.view, dialect: facts.dialect } : undefined;
  const { value: rows, error } = useRequest('countRows', params, extent.version);
  const shownCount = shownColumns(model).length;
  const showFolded = (): void => {
    showTextAbove(model);
    controls.takeFocus();
  };
  return (
    <div class="table-bar" role="group" aria-label="Table">
      <Button icon="settings" title="Change the Layout of the Table…" onClick={controls.changeLayout}>
        <span class="layout">{describeLayout(facts)}</span>
      </Button>
      {facts.foldedCount > 0 && (
        <Button icon="unfold" title="Show these lines in the text" onClick={showFolded}>
          {formatCount(facts.foldedCount, 'line')} above
        </Button>
      )}
      <span class="count" aria-busy={!rows?.done} title={error}>
        {extent.isDamaged && <ToneIcon tone="warning" />}
        {rows
          ? `${formatCount(rows.rowCount, 'row')}${rows.done ? '' : ' so far'}${extent.isDamaged ? ' of damaged content' : ''}`
          : error
            ? ''
            : 'Counting…'}
      </span>
      <Button
        icon="list-selection"
        title="Choose the Columns…"
        onClick={() => void chooseColumns(model, grid)}
      >
        {shownCount < columns.length && `${formatNumber(shownCount)} of `}
        {formatCount(columns.length, 'column')}
      </Button>
      <Button icon="filter" title="Filter by Column…" onClick={() => controls.filterByColumn()} />
      <Button icon="graph" title="Summarize the Column" onClick={controls.summarizeColumn} />
    </div>
  );
}

function describeLayout({ kind, dialect, headerLine }: TableFacts): string {
  const { delimiter, quotes, decimalComma } = dialect;
  if (delimiter === undefined || (kind !== 'CSV' && kind !== 'TSV')) return kind;
  const header = headerLine === 0 ? 'no header' : `header in line ${formatNumber(headerLine)}`;
  const hasPlainQuotes = !quotes && kind === 'CSV';
  return [
    kind,
    delimiters[delimiter],
    header,
    decimalComma && 'decimal comma',
    hasPlainQuotes && 'no quoting',
  ]
    .filter(Boolean)
    .join(' · ');
}
