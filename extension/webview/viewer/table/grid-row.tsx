import type { VNode } from 'preact';
import { numberIn } from '../../../../worker/protocol';
import { visible } from '../../../text/inert';
import { formatNumber } from '../../../text/quantities';
import { Icon } from '../../controls';
import type { selectedCells } from '../model/columns';
import type { Entry } from '../model/entries';
import type { GridColumn } from '../model/grid';
import type { ViewerModel } from '../model/viewer-model';

/** A column with its place among all columns, among those that show, and in character cells. */
export interface Placed {
  column: GridColumn;
  index: number;
  rank: number;
  left: number;
  width: number;
}

/** The id of the caret's cell, by which the grid names it to a screen reader. */
export const caretCellId = 'caret-cell';

interface GridRowProps {
  model: ViewerModel;
  entry: Entry;
  columns: Placed[];
  /** The index of the caret's column. */
  caret: number;
  selected: ReturnType<typeof selectedCells>;
}

/** One row. A line that has no cells, such as a comment, is drawn across all columns. */
export function GridRow({ model, entry: { row, cells }, columns, caret, selected }: GridRowProps): VNode {
  const { values = [], aside, flaw } = cells ?? {};
  const isCaretRow = row.offset === model.navigator.selection.caret.offset;
  const isSelectedRow = row.offset >= selected.top && row.offset <= selected.bottom;
  const decimalComma = model.table.grid?.facts.dialect.decimalComma ?? false;

  const cellOf = (value: string | undefined, place?: Placed): VNode => {
    const matches = row.matches?.filter(({ start }) => !place || start === place.index) ?? [];
    const isSelected =
      isSelectedRow && (!place || (place.index >= selected.left && place.index <= selected.right));
    const text = visible((value ?? '').replaceAll('\n', '↵'));
    const classes = [
      place ? 'cell' : 'cell aside',
      value === undefined && flaw && 'missing',
      place?.column.isNumeric && numberIn(text, decimalComma) !== undefined && 'number',
      matches.length > 0 && 'match',
      matches.some(({ index }) => index === model.search.current?.index) && 'current',
    ];
    return (
      <span
        key={place?.index}
        id={isCaretRow && (!place || place.index === caret) ? caretCellId : undefined}
        class={classes.filter(Boolean).join(' ')}
        role="gridcell"
        aria-colindex={(place?.rank ?? 0) + 2}
        aria-selected={isSelected}
        data-column={place?.index}
        title={!place || text.length + 2 > place.width ? text : undefined}
        style={place && { width: `${place.width}ch` }}
      >
        {text}
      </span>
    );
  };

  return (
    <div
      class={isCaretRow ? 'line active' : 'line'}
      role="row"
      aria-rowindex={row.line + 1}
      data-key={row.offset}
    >
      <span
        class="gutter"
        role="rowheader"
        aria-colindex={1}
        data-header-of={flaw ? undefined : row.member}
        data-caption={`Line ${formatNumber(row.line)} starts at offset ${formatNumber(row.offset)}`}
        title={flaw}
      >
        {row.line}
        {flaw && (
          <span class="flaw tone-warning" role="img" aria-label={flaw}>
            <Icon name="warning" />
          </span>
        )}
      </span>
      {aside ? (
        cellOf(values[0])
      ) : (
        <>
          <span style={{ width: `${columns.at(0)?.left ?? 0}ch` }} />
          {columns.map((place) => cellOf(values[place.index], place))}
        </>
      )}
    </div>
  );
}
