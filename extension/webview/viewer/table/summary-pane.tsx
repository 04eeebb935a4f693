import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { ColumnStats } from '../../../../worker/protocol';
import { shorten, visible } from '../../../text/inert';
import { formatNumber } from '../../../text/quantities';
import { percentRead } from '../../content/extent';
import { Button, Icon, Notice } from '../../controls';
import { useRequest } from '../../use-request';
import { valueFilter } from '../model/columns';
import { addFilter } from '../model/filtering';
import type { Grid, GridColumn } from '../model/grid';
import type { ViewerModel } from '../model/viewer-model';
import { DetailPane } from './detail-pane';

interface SummaryPaneProps {
  model: ViewerModel;
  grid: Grid;
  /** Give the pane a new `key` when this or the filters change. */
  column: GridColumn;
  onClose: () => void;
}

/** Sums up a column of the rows that pass the filters. The figures grow as the pass goes on. */
export function SummaryPane({ model, grid, column, onClose }: SummaryPaneProps): VNode {
  const { view, filters, surroundings } = model;
  const [isStopped, setIsStopped] = useState(false);
  const params = { ...view, dialect: grid.facts.dialect, column: column.id, filters };
  const { value, error } = useRequest('columnStats', isStopped ? undefined : params, 0);
  const latest = useRef(value);
  const stats = (latest.current = value ?? latest.current);
  const share = percentRead(surroundings.extent, stats?.contentOffset ?? 0);
  const tools = !stats?.done && error === undefined && (
    <Button
      icon={isStopped ? 'refresh' : 'debug-stop'}
      title={isStopped ? 'Start Again' : 'Stop'}
      onClick={() => setIsStopped(!isStopped)}
    />
  );
  return (
    <DetailPane
      model={model}
      title={column.name ? `Column ${visible(shorten(column.name, 200))}` : column.title}
      tools={tools}
      onClose={onClose}
    >
      {error !== undefined ? (
        <Notice tone="error">{visible(error)}</Notice>
      ) : (
        <>
          <p class="scope" role="status" aria-busy={!stats?.done && !isStopped}>
            {!stats?.done && !isStopped && <Icon name="loading codicon-modifier-spin" />}
            {isStopped && 'Stopped. '}
            {filters.length > 0 ? 'The rows that pass the filters' : 'All rows'}
            {!stats?.done && `, in the first ${share}% only`}
          </p>
          {surroundings.extent.isDamaged && (
            <Notice tone="warning">The file is damaged, so rows may be missing or wrong.</Notice>
          )}
          {stats && <Figures stats={stats} />}
          {stats && stats.frequent.length > 0 && (
            <>
              <h3>Most frequent</h3>
              {stats.frequent.map(({ value: text, count, isCut }) => (
                <Button
                  title="Show only the rows with this value"
                  onClick={() => addFilter(model, valueFilter(column, text, isCut))}
                >
                  <span class="share" style={{ width: `${(100 * count) / stats.count}%` }} />
                  <span class="value">{visible(isCut ? `${text}…` : text)}</span>
                  {stats.error > 0 && '≥ '}
                  {formatNumber(count)}
                </Button>
              ))}
            </>
          )}
          {stats !== undefined && stats.error > 0 && (
            <p class="scope">
              There are too many different values to count each. The frequencies are approximate: each may be
              up to {formatNumber(stats.error)} too low, and a value that is no more frequent than that may be
              missing.
            </p>
          )}
        </>
      )}
    </DetailPane>
  );
}

function Figures({ stats }: { stats: ColumnStats }): VNode {
  const { count, emptyCount, numberCount, isNumeric, distinctCount, error, min, max } = stats;
  const otherCount = count - emptyCount - numberCount;
  const as = isNumeric ? '' : ' as text';
  const figures = [
    ['Rows', formatNumber(count)],
    ['Empty', formatNumber(emptyCount)],
    ['Not numbers', isNumeric && otherCount > 0 ? formatNumber(otherCount) : undefined],
    ['Different values', `${error > 0 ? 'more than ' : ''}${formatNumber(distinctCount)}`],
    [`Minimum${as}`, min],
    [`Maximum${as}`, max],
  ];
  return (
    <dl class="figures">
      {figures.map(
        ([name, figure]) =>
          figure !== undefined && (
            <>
              <dt>{name}</dt>
              <dd>{visible(figure)}</dd>
            </>
          ),
      )}
    </dl>
  );
}
