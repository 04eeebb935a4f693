/** Selecting with the mouse. The browser's own selection would be lost with the rows that scroll away. */
import type { TextLine } from './model/layout';
import { compare, ordered, pointIn, type TextSelection, wordsOf } from './model/selection';
import type { ViewerModel } from './model/viewer-model';

type Unit = 'character' | 'word' | 'row';

/** Selects from a press until its release. */
export function dragSelection(model: ViewerModel, area: HTMLElement, press: MouseEvent): void {
  const { navigator } = model;
  const onGutter = (press.target as Element).closest('.gutter') !== null;
  const unit = onGutter || press.detail >= 3 ? 'row' : press.detail === 2 ? 'word' : 'character';
  const { anchor } = navigator.selection;
  const first = press.shiftKey ? { anchor, caret: anchor } : unitAt(model, area, press, unit);
  if (!first) return;

  model.search.current = undefined;
  trackDrag(model, area, press, (pointer) => {
    const reached = unitAt(model, area, pointer, unit);
    if (!reached) return;
    const isBackwards = compare(reached.anchor, first.anchor) < 0;
    navigator.select(
      isBackwards
        ? { anchor: first.caret, caret: reached.anchor }
        : { anchor: first.anchor, caret: reached.caret },
    );
  });
}

/** Calls `extend` until the button is released, and scrolls while the pointer is outside `area`. */
export function trackDrag(
  model: ViewerModel,
  area: HTMLElement,
  press: MouseEvent,
  extend: (pointer: MouseEvent) => void,
): void {
  let pointer = press;
  const timer = setInterval(() => {
    const { top, bottom, left, right } = area.getBoundingClientRect();
    const beyond = (at: number, low: number, high: number): number => at - Math.min(Math.max(at, low), high);
    const down = beyond(pointer.clientY, top, bottom - 8);
    const across = beyond(pointer.clientX, left, right);
    if (down === 0 && across === 0) return;
    area.scrollLeft += across;
    extend(pointer);
    model.navigator.scrollBy(down / 10);
  }, 30);

  const drag = new AbortController();
  const release = (): void => {
    clearInterval(timer);
    drag.abort();
  };
  const move = (event: MouseEvent): void => {
    pointer = event;
    if (event.buttons === 0) release();
    else extend(pointer);
  };
  window.addEventListener('mousemove', move, drag);
  window.addEventListener('mouseup', release, drag);
  extend(pointer);
}

/** A click for the context menu moves the caret, unless it falls in the selection. */
export function pointAt(model: ViewerModel, area: HTMLElement, click: MouseEvent): void {
  const point = unitAt(model, area, click, 'character');
  const [start, end] = ordered(model.navigator.selection);
  if (!point || (compare(start, point.caret) <= 0 && compare(point.caret, end) <= 0)) return;
  model.search.current = undefined;
  model.navigator.select(point);
}

function unitAt(
  model: ViewerModel,
  area: HTMLElement,
  at: MouseEvent,
  unit: Unit,
): TextSelection | undefined {
  const lines = model.viewport.frame?.lines.filter((line): line is TextLine => 'runs' in line) ?? [];
  const elements = [...area.querySelectorAll('.line > .text')].slice(0, lines.length);
  if (elements.length === 0) return undefined;
  const hit = elements.findIndex((element) => at.clientY < element.getBoundingClientRect().bottom);
  const line = lines[hit < 0 ? elements.length - 1 : hit];
  const column = hit < 0 ? line.end : (columnAt(elements[hit], at.clientX) ?? line.end);
  const { entry } = line;

  if (unit === 'row') {
    const next = model.viewport.store.beside(entry, 1);
    return {
      anchor: pointIn(entry, 0),
      caret: typeof next === 'string' ? pointIn(entry, Infinity) : pointIn(next, 0),
    };
  }
  const word = unit === 'word' ? wordsOf(entry.row.text).findLast(({ start }) => start <= column) : undefined;
  return { anchor: pointIn(entry, word?.start ?? column), caret: pointIn(entry, word?.end ?? column) };
}

/** Asks the browser where characters are, as no font keeps all of them to a grid. Nothing past the text's end. */
function columnAt(text: Element, x: number): number | undefined {
  const spans = [...text.querySelectorAll<HTMLElement>('[data-start]')];
  const span = spans.find((each) => x < each.getBoundingClientRect().right);
  const node = span?.firstChild;
  if (!span || !(node instanceof Text)) return undefined;
  const range = document.createRange();
  let low = 0;
  for (let high = node.length; low < high;) {
    const middle = Math.floor((low + high) / 2);
    range.setStart(node, middle);
    range.setEnd(node, middle + 1);
    const { left, width } = range.getBoundingClientRect();
    if (x < left + width / 2) high = middle;
    else low = middle + 1;
  }
  if (/[\udc00-\udfff]/.test(node.data.charAt(low))) low++;
  return Math.min(Number(span.dataset.start) + low, Number(span.dataset.end));
}
