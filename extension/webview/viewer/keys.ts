/**
 * The keys that move the caret, select and copy. All others are VS Code's, which turns them into commands. It listens on
 * the window, so a key that is stopped here never reaches the workbench.
 */
import { copy } from './model/actions';
import { closeFind } from './model/finding';
import { sideways, toColumn, upOrDown } from './model/motions';
import { everything, isEmpty, ordered } from './model/selection';
import type { ViewerModel } from './model/viewer-model';

export const isMac = navigator.userAgent.includes('Mac');
/** For tooltips. */
export const primaryKey = isMac ? '⌘' : 'Ctrl+';
const primary = isMac ? 'Meta' : 'Ctrl';

export type Bindings = Partial<Record<string, () => void>>;

/** Runs the binding named like `Ctrl+Shift+G`, if there is one. */
export function dispatch(event: KeyboardEvent, bindings: Bindings): void {
  const action = event.isComposing ? undefined : bindings[nameOf(event)];
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  action();
}

function nameOf({ ctrlKey, metaKey, altKey, shiftKey, key, code }: KeyboardEvent): string {
  // Option on a Mac, and layouts that are not Latin, give other characters for the same keys.
  const letter = /^[a-z]$/i.test(key) ? key.toUpperCase() : /^Key(.)$/.exec(code)?.[1];
  const parts = [ctrlKey && 'Ctrl', metaKey && 'Meta', altKey && 'Alt', shiftKey && 'Shift', letter ?? key];
  return parts.filter(Boolean).join('+');
}

/** Handles a key wherever the focus is in the page. */
export function onPageKey(model: ViewerModel, event: KeyboardEvent): void {
  const name = nameOf(event);
  const isTyping = document.activeElement?.matches('input, select') === true;
  // A browser would open its own find bar for these. They still go on to VS Code.
  if (/^(Shift\+)?F3$|^(Ctrl|Meta)\+(Shift\+)?G$/.test(name)) event.preventDefault();
  // In a box these move its own caret, and on a Mac, Option types characters.
  const isOfBox = /^(Ctrl\+(Home|End)|Meta\+Arrow(Up|Down))$/.test(name) || (isMac && /^Alt\+.$/.test(name));
  if (isTyping && isOfBox) event.stopPropagation();
  if (isTyping) return;

  const start = (): void => goToEdge(model, 'start', true);
  const end = (): void => goToEdge(model, 'end', true);
  dispatch(event, {
    'Ctrl+Shift+Home': start,
    'Ctrl+Shift+End': end,
    ...(isMac && { 'Meta+Shift+ArrowUp': start, 'Meta+Shift+ArrowDown': end }),
    ...(getSelection()?.isCollapsed !== false && {
      [`${primary}+C`]: () => copy(model),
      'Ctrl+Insert': () => copy(model),
      [`${primary}+A`]: () => selectAll(model),
    }),
  });
}

export function selectAll(model: ViewerModel): void {
  model.search.current = undefined;
  model.navigator.select(everything);
}

export function goToEdge(model: ViewerModel, edge: 'start' | 'end', extend: boolean): void {
  model.search.current = undefined;
  if (edge === 'end') model.navigator.goToEnd(extend);
  else {
    const column = model.shownGrid && model.navigator.selection.caret.column;
    model.navigator.goTo(() => model.viewport.store.at(0), { extend, column });
  }
}

/** Those of the text itself. */
export function textBindings(model: ViewerModel): Bindings {
  const { navigator, viewport } = model;
  const page = Math.max(Math.floor(viewport.height) - 1, 1);
  const vertical = (lines: number, scroll: number) => (extend: boolean) =>
    navigator.moveCaret(upOrDown(lines, navigator.goal), extend, scroll);
  const horizontal = (motion: ReturnType<typeof toColumn>) => (extend: boolean) => {
    navigator.goal = {};
    navigator.moveCaret(motion, extend);
  };
  const step = (direction: 1 | -1) => (extend: boolean) => {
    const edge = ordered(navigator.selection)[direction > 0 ? 1 : 0];
    if (extend || isEmpty(navigator.selection)) horizontal(sideways(direction, false))(extend);
    else navigator.goTo(() => viewport.store.at(edge.key), { column: edge.column });
  };
  const word = isMac ? 'Alt' : 'Ctrl';
  return {
    ...withShift(model, {
      ArrowUp: vertical(-1, 0),
      ArrowDown: vertical(1, 0),
      PageUp: vertical(-page, -page),
      PageDown: vertical(page, page),
      ArrowLeft: step(-1),
      ArrowRight: step(1),
      [`${word}+ArrowLeft`]: horizontal(sideways(-1, true)),
      [`${word}+ArrowRight`]: horizontal(sideways(1, true)),
      Home: horizontal(toColumn(0)),
      End: horizontal(toColumn(Infinity)),
      'Meta+ArrowLeft': horizontal(toColumn(0)),
      'Meta+ArrowRight': horizontal(toColumn(Infinity)),
    }),
    ...sharedBindings(model),
  };
}

/** Those that text and a table have in common. */
export function sharedBindings(model: ViewerModel): Bindings {
  const { navigator, viewport } = model;
  const page = Math.max(Math.floor(viewport.height) - 1, 1);
  return {
    'Ctrl+ArrowUp': () => navigator.scrollBy(-1),
    'Ctrl+ArrowDown': () => navigator.scrollBy(1),
    ' ': () => navigator.scrollBy(page),
    'Shift+ ': () => navigator.scrollBy(-page),
    Escape: escapeAction(model),
  };
}

/** Each move also extends the selection when Shift is held. The next search then starts from the caret. */
export function withShift(model: ViewerModel, moves: Record<string, (extend: boolean) => void>): Bindings {
  const bindings: Bindings = {};
  for (const [name, move] of Object.entries(moves)) {
    for (const extend of [false, true]) {
      bindings[extend ? name.replace(/\w+$/, 'Shift+$&') : name] = () => {
        model.search.current = undefined;
        move(extend);
      };
    }
  }
  return bindings;
}

function escapeAction(model: ViewerModel): (() => void) | undefined {
  const { navigator } = model;
  const { caret } = navigator.selection;
  if (navigator.waitingFor) return () => navigator.cancel();
  if (model.options.isFinding) return () => closeFind(model);
  return isEmpty(navigator.selection) ? undefined : () => navigator.select({ anchor: caret, caret });
}
