/** The keys and the pointer in a table. The caret is on a cell, and the selection is a rectangle. */
import { maxColumns } from '../../../../worker/protocol';
import { type Bindings, sharedBindings, withShift } from '../keys';
import { caretColumn, nearestOf, resize, selectedCells, shownColumns, widthOf } from '../model/columns';
import { type Motion, rowsAway, toColumn } from '../model/motions';
import { type Point, pointIn } from '../model/selection';
import type { ViewerModel } from '../model/viewer-model';
import { trackDrag } from '../pointer';

/** In characters. */
const resizeStep = 4;

export function gridBindings(model: ViewerModel): Bindings {
  const { navigator, viewport } = model;
  const page = Math.max(Math.floor(viewport.height) - 1, 1);
  const move =
    (motion: Motion, scroll = 0) =>
    (extend: boolean) =>
      navigator.moveCaret(motion, extend, scroll);
  const shown = shownColumns(model);
  const rank = shown.indexOf(nearestOf(shown, navigator.selection.caret.column));
  const toRank = (wanted: number): ((extend: boolean) => void) =>
    move(toColumn(shown.at(Math.min(Math.max(wanted, 0), shown.length - 1)) ?? 0));
  const widen = (by: number) => (): void => {
    const column = caretColumn(model);
    if (column) resize(model, column, widthOf(model, column) + by);
  };
  return {
    ...sharedBindings(model),
    ...withShift(model, {
      ArrowUp: move(rowsAway(-1)),
      ArrowDown: move(rowsAway(1)),
      PageUp: move(rowsAway(-page), -page),
      PageDown: move(rowsAway(page), page),
      ArrowLeft: toRank(rank - 1),
      ArrowRight: toRank(rank + 1),
      ...Object.fromEntries(['Home', 'Ctrl+ArrowLeft', 'Meta+ArrowLeft'].map((key) => [key, toRank(0)])),
      ...Object.fromEntries(
        ['End', 'Ctrl+ArrowRight', 'Meta+ArrowRight'].map((key) => [key, toRank(Infinity)]),
      ),
    }),
    Enter: () => model.choose({ showsRecord: !model.options.showsRecord }),
    '+': widen(resizeStep),
    'Shift++': widen(resizeStep),
    '-': widen(-resizeStep),
  };
}

/** A press on a line number selects whole rows, and a double click shows the record. */
export function dragCells(model: ViewerModel, area: HTMLElement, press: MouseEvent): void {
  const { navigator } = model;
  const first = cellAt(model, area, press);
  if (!first) return;
  if (press.detail === 2) model.choose({ showsRecord: true });
  const takesRows = (press.target as Element).closest('.gutter') !== null;
  const anchor = press.shiftKey ? navigator.selection.anchor : first;
  model.search.current = undefined;
  if ((press.target as Element).closest('.grid-header')) {
    navigator.select({ anchor, caret: first });
    return;
  }
  trackDrag(model, area, press, (pointer) => {
    const caret = cellAt(model, area, pointer);
    if (!caret) return;
    navigator.select(
      takesRows
        ? { anchor: { ...anchor, column: maxColumns }, caret: { ...caret, column: 0 } }
        : { anchor, caret },
    );
  });
}

/** A click for the context menu moves the caret to its cell, unless that is one of several that are selected. */
export function pointAtCell(model: ViewerModel, area: HTMLElement, click: MouseEvent): void {
  const cell = cellAt(model, area, click);
  if (!cell) return;
  const { top, bottom, left, right } = selectedCells(model, shownColumns(model));
  const isSelected =
    cell.offset >= top && cell.offset <= bottom && cell.column >= left && cell.column <= right;
  model.search.current = undefined;
  if (!isSelected) model.navigator.select({ anchor: cell, caret: cell });
}

/** The cell under the pointer, or the nearest. A name in the header stands for its cell in the current row. */
function cellAt(
  model: ViewerModel,
  area: HTMLElement,
  { target, clientX, clientY }: MouseEvent,
): Point | undefined {
  const nearest = (selector: string, isBefore: (box: DOMRect) => boolean): DOMStringMap | undefined => {
    const all = [...area.querySelectorAll<HTMLElement>(selector)];
    return (all.find((each) => isBefore(each.getBoundingClientRect())) ?? all.at(-1))?.dataset;
  };
  const column = Number(nearest('.grid-header [data-column]', ({ right }) => clientX < right)?.column ?? 0);
  const offset = Number(nearest('[data-key]', ({ bottom }) => clientY < bottom)?.key);
  const entry =
    target instanceof Element && target.closest('.grid-header')
      ? model.currentEntry
      : model.viewport.frame?.lines.find((line) => line.entry.row.offset === offset)?.entry;
  return entry && pointIn(entry, column);
}
