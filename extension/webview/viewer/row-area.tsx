import type { RefObject, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Colours } from '../../../worker/protocol';
import { Scrollbar } from '../list/scrollbar';
import { dispatch, isMac, textBindings } from './keys';
import { caretValue, shownColumns } from './model/columns';
import { phraseAtCaret } from './model/finding';
import type { ViewerModel } from './model/viewer-model';
import { dragSelection, pointAt } from './pointer';
import { dragCells, gridBindings, pointAtCell } from './table/grid-input';
import { caretCellId } from './table/grid-row';
import { GridSheet } from './table/grid-sheet';
import { hexOffset } from './text/hex';
import { TextSheet } from './text-sheet';

const ruler = 'x'.repeat(100);
/** In character cells, beside the digits of the gutter; viewer.css has the same figure. */
const gutterPadding = 4;
/** How many places on the scrollbar can have a mark. */
const markPlaces = 300;

interface RowAreaProps {
  model: ViewerModel;
  area: RefObject<HTMLDivElement | null>;
  colours: Colours | undefined;
}

/** The pane that has the rows, as text or as a table, and its scrollbar. */
export function RowArea({ model, area, colours }: RowAreaProps): VNode {
  const { viewport, navigator, surroundings, shownGrid: grid } = model;
  const { lines = [], hidden = 0 } = viewport.frame ?? {};
  const probe = useRef<HTMLSpanElement>(null);
  const [room, setRoom] = useState({ cells: 0, lines: 0, lineHeight: 19, cellWidth: 8 });

  // The gutter only grows, so that the text does not shift about while it scrolls.
  const widest = useRef({ digits: 3 }).current;
  widest.digits = Math.max(widest.digits, String(lines.at(-1)?.entry.row.line ?? 0).length);
  const digits = model.isHex ? hexOffset(surroundings.extent.size).length : widest.digits;

  useLayoutEffect(() => {
    const measure = (): void => {
      if (!area.current || !probe.current) return;
      const { width, height } = probe.current.getBoundingClientRect();
      const { clientWidth, clientHeight } = area.current;
      if (height > 0)
        setRoom({
          cells: (clientWidth * ruler.length) / width,
          lines: clientHeight / height,
          lineHeight: height,
          cellWidth: width / ruler.length,
        });
    };
    const observer = new ResizeObserver(measure);
    for (const element of [area.current, probe.current]) if (element) observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    const width = Math.max(Math.floor(room.cells) - digits - gutterPadding - 1, 10);
    // A table's header takes a line.
    if (room.lines > 0) model.surround({ width, height: grid ? Math.max(room.lines - 1, 1) : room.lines });
  }, [room, digits, grid]);

  // A screen reader is told of the caret's cell only while that is drawn.
  useLayoutEffect(() => {
    if (document.getElementById(caretCellId))
      area.current?.setAttribute('aria-activedescendant', caretCellId);
    else area.current?.removeAttribute('aria-activedescendant');
  });

  const onWheel = (event: WheelEvent): void => {
    if (event.ctrlKey || !area.current) return;
    event.preventDefault();
    const pixels =
      [1, room.lineHeight, room.lines * room.lineHeight][event.deltaMode] * (event.altKey ? 5 : 1);
    const isSideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
    if (isSideways) area.current.scrollLeft += (event.deltaX || event.deltaY) * pixels;
    else navigator.scrollBy((event.deltaY * pixels) / room.lineHeight);
  };

  const onMouseDown = (event: MouseEvent): void => {
    const element = area.current;
    // On a Mac, Control makes it a click for the context menu.
    if (!element || event.button !== 0 || (isMac && event.ctrlKey)) return;
    const isOnScrollbar = event.clientY - element.getBoundingClientRect().top > element.clientHeight;
    if (isOnScrollbar) return;
    getSelection()?.removeAllRanges();
    (grid ? dragCells : dragSelection)(model, element, event);
  };

  // VS Code reads the attribute when this same event reaches the window, which is before the next drawing.
  const onContextMenu = (event: MouseEvent): void => {
    if (!area.current) return;
    if (event.button === 2 || event.ctrlKey) (grid ? pointAtCell : pointAt)(model, area.current, event);
    const can = [
      phraseAtCaret(model) && 'phrase',
      model.options.filters.length > 0 && 'filters',
      model.isLog && 'times',
      model.table.grid && 'rows',
      grid ? 'columns' : 'lines',
      caretValue(model) !== undefined && 'cell',
    ];
    area.current.dataset.vscodeContext = JSON.stringify({
      gzlensMenu: 'text',
      gzlensCan: can.filter(Boolean).join(' '),
      preventDefaultContextMenuItems: true,
    });
  };

  const { top, bottom } = viewport.range();
  const { firstKey } = viewport.store.source;
  const total = Math.max(viewport.store.source.extent().estimate, bottom, firstKey);
  const found = model.isFiltered ? [] : (model.search.findings?.marks ?? []);
  const places = new Set(
    found.map((offset) => Math.floor((markPlaces * (offset - firstKey)) / (total - firstKey))),
  );
  const sheet = {
    model,
    area,
    gutter: digits + gutterPadding,
    scrolledAway: Math.round(hidden * room.lineHeight),
  };

  return (
    <div class="text-area" style={{ '--digits': digits }} onWheel={onWheel}>
      <div
        ref={area}
        class={model.wraps ? 'content-pane wraps' : 'content-pane'}
        role={grid ? 'grid' : 'document'}
        {...(grid && {
          'aria-rowcount': -1,
          'aria-colcount': shownColumns(model).length + 1,
          'aria-multiselectable': true,
          'aria-readonly': true,
        })}
        aria-label="Content"
        aria-busy={!viewport.isSettled}
        tabIndex={0}
        onKeyDown={(event) => dispatch(event, (grid ? gridBindings : textBindings)(model))}
        onMouseDown={onMouseDown}
        onContextMenu={onContextMenu}
      >
        {grid ? (
          <GridSheet {...sheet} grid={grid} room={room.cells} cellWidth={room.cellWidth} />
        ) : (
          <TextSheet {...sheet} colours={colours} />
        )}
      </div>
      <span ref={probe} class="probe" aria-hidden="true">
        {ruler}
      </span>
      <Scrollbar
        count={total - firstKey}
        visible={bottom - top}
        top={top - firstKey}
        onScroll={(key, isEnd) => (isEnd ? navigator.scrollToEnd() : navigator.scrollToKey(firstKey + key))}
      >
        {[...places].map((place) => (
          <div class="found" style={{ top: `${(100 * place) / markPlaces}%` }} />
        ))}
      </Scrollbar>
    </div>
  );
}
