import type { RefObject, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Colours } from '../../../worker/protocol';
import { Scrollbar } from '../list/scrollbar';
import { dispatch, isMac, textBindings } from './keys';
import { MarkLine } from './mark-line';
import { phraseAtCaret } from './model/finding';
import type { ViewerModel } from './model/viewer-model';
import { dragSelection, pointAt } from './pointer';
import { hexOffset } from './text/hex';
import { TextLineView } from './text-line';

const ruler = 'x'.repeat(100);
/** In character cells, beside the digits of the gutter; viewer.css has the same figure. */
const gutterPadding = 4;
/** How many places on the scrollbar can have a mark. */
const markPlaces = 300;

interface TextAreaProps {
  model: ViewerModel;
  area: RefObject<HTMLDivElement | null>;
  colours: Colours | undefined;
}

/** The rows in view, and the scrollbar. */
export function TextArea({ model, area, colours }: TextAreaProps): VNode {
  const { viewport, navigator, surroundings } = model;
  const { lines = [], hidden = 0 } = viewport.frame ?? {};
  const probe = useRef<HTMLSpanElement>(null);
  const [room, setRoom] = useState({ cells: 0, lines: 0, lineHeight: 19 });

  // The gutter and the width only grow, so that the text does not shift about while it scrolls.
  const widest = useRef({ digits: 3, cells: 0 }).current;
  widest.digits = Math.max(widest.digits, String(lines.at(-1)?.entry.row.line ?? 0).length);
  widest.cells = Math.max(widest.cells, ...lines.map(({ entry }) => entry.row.text.length));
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
        });
    };
    const observer = new ResizeObserver(measure);
    for (const element of [area.current, probe.current]) if (element) observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    const width = Math.max(Math.floor(room.cells) - digits - gutterPadding - 1, 10);
    if (room.lines > 0) model.surround({ width, height: room.lines });
  }, [room, digits]);

  const revealed = useRef(0);
  useLayoutEffect(() => {
    if (revealed.current !== navigator.caretReveals && area.current && revealCaret(area.current)) {
      revealed.current = navigator.caretReveals;
    }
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
    dragSelection(model, element, event);
  };

  // VS Code reads the attribute when this same event reaches the window, which is before the next drawing.
  const onContextMenu = (event: MouseEvent): void => {
    if (!area.current) return;
    if (event.button === 2 || event.ctrlKey) pointAt(model, area.current, event);
    const can = [
      phraseAtCaret(model) && 'phrase',
      model.options.filters.length > 0 && 'filters',
      model.isLog && 'times',
    ];
    area.current.dataset.vscodeContext = JSON.stringify({
      gzlensMenu: 'text',
      gzlensCan: can.filter(Boolean).join(' '),
      preventDefaultContextMenuItems: true,
    });
  };

  const { top, bottom } = viewport.range();
  const total = Math.max(viewport.store.source.extent().estimate, bottom);
  const found = model.isFiltered ? [] : (model.search.findings?.marks ?? []);
  const places = new Set(found.map((offset) => Math.floor((markPlaces * offset) / total)));
  const cells = model.wraps || model.isHex ? 0 : widest.cells + digits + gutterPadding;

  return (
    <div class="text-area" style={{ '--digits': digits }} onWheel={onWheel}>
      <div
        ref={area}
        class={model.wraps ? 'content-pane wraps' : 'content-pane'}
        role="document"
        aria-label="Content"
        aria-busy={!viewport.isSettled}
        tabIndex={0}
        onKeyDown={(event) => dispatch(event, textBindings(model))}
        onMouseDown={onMouseDown}
        onContextMenu={onContextMenu}
      >
        <div class="sheet" style={{ minWidth: `max(100%, ${cells}ch)` }}>
          <div style={{ marginTop: `${-Math.round(hidden * room.lineHeight)}px` }}>
            {lines.map((line) =>
              'runs' in line ? (
                <TextLineView
                  key={`${line.entry.key} ${line.start}`}
                  model={model}
                  line={line}
                  colours={colours?.[line.entry.row.offset]}
                />
              ) : (
                <MarkLine
                  key={JSON.stringify(line.mark)}
                  content={model.content}
                  version={surroundings.extent.version}
                  mark={line.mark}
                  isWithin={line.mark.offset > line.entry.key && line.entry.above.includes(line.mark)}
                />
              ),
            )}
          </div>
        </div>
      </div>
      <span ref={probe} class="probe" aria-hidden="true">
        {ruler}
      </span>
      <Scrollbar
        count={total}
        visible={bottom - top}
        top={top}
        onScroll={(key, isEnd) => (isEnd ? navigator.scrollToEnd() : navigator.scrollToKey(key))}
      >
        {[...places].map((place) => (
          <div class="found" style={{ top: `${(100 * place) / markPlaces}%` }} />
        ))}
      </Scrollbar>
    </div>
  );
}

/** Scrolls sideways to the caret. False if it is not drawn yet. */
function revealCaret(area: HTMLElement): boolean {
  const caret = area.querySelector('.caret')?.getBoundingClientRect();
  const gutter = area.querySelector('.gutter')?.getBoundingClientRect();
  if (!caret || !gutter) return false;
  const { right } = area.getBoundingClientRect();
  if (caret.left < gutter.right || caret.left > right - 8)
    area.scrollLeft += caret.left - (gutter.right + right) / 2;
  return true;
}
