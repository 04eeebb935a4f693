import type { VNode } from 'preact';
import type { ColumnFilter } from '../../../worker/protocol';
import { GoToBox } from './go-to-box';
import { RangeBox } from './log/range-box';
import { goTo } from './model/actions';
import { addFilter } from './model/filtering';
import { setTimeRange, timeFilterOf } from './model/times';
import type { ViewerModel } from './model/viewer-model';
import { ColumnFilterBox } from './table/column-filter-box';
import { LayoutBox } from './table/layout-box';

/** The box that is open over the content. There is at most one. */
export type Box =
  /** `requests` counts the times that it was asked for since it opened. */
  | { kind: 'goTo'; requests: number }
  | { kind: 'range' | 'layout' }
  /** `isChange` says that the new filter takes the place of `start`. */
  | { kind: 'column'; start: ColumnFilter; isChange: boolean };

interface OpenBoxProps {
  model: ViewerModel;
  box: Box;
  /** The time in view. */
  clock: number | undefined;
  onClose: () => void;
  /** The focus should go back to the content. */
  onLeave: () => void;
}

export function OpenBox({ model, box, clock, onClose, onLeave }: OpenBoxProps): VNode | null {
  const { table } = model;
  const handlers = <T,>(use: (answer: T) => void): { onBlur: () => void; onDone: (answer?: T) => void } => ({
    onBlur: onClose,
    onDone(answer) {
      onLeave();
      onClose();
      if (answer) use(answer);
    },
  });
  if (box.kind === 'goTo')
    return (
      <GoToBox
        focusRequests={box.requests}
        clock={clock}
        {...handlers((place: Parameters<typeof goTo>[1]) => goTo(model, place))}
      />
    );
  if (box.kind === 'range') {
    const setRange = ({ since, until }: { since?: string; until?: string }): void =>
      setTimeRange(model, since, until);
    return <RangeBox filter={timeFilterOf(model)} clock={clock} {...handlers(setRange)} />;
  }
  if (!table.grid) return null;
  if (box.kind === 'column') {
    const add = (filter: ColumnFilter): void => addFilter(model, filter, box.isChange ? box.start : filter);
    return <ColumnFilterBox grid={table.grid} start={box.start} {...handlers(add)} />;
  }
  const choose = (choice: typeof table.options.choice): void =>
    table.choose({ choice, showsTable: true, hidden: [], widths: {} });
  return <LayoutBox facts={table.grid.facts} choice={table.options.choice} {...handlers(choose)} />;
}
