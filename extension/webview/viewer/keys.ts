/** The viewer's keys. VS Code listens on the window, so a key that is stopped here never reaches the workbench. */
import { copy } from './model/actions';
import { closeFind, findNext } from './model/finding';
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
  const { ctrlKey, metaKey, altKey, shiftKey, key, code } = event;
  // Option on a Mac, and layouts that are not Latin, give other characters for the same keys.
  const letter = /^[a-z]$/i.test(key) ? key.toUpperCase() : /^Key(.)$/.exec(code)?.[1];
  const parts = [ctrlKey && 'Ctrl', metaKey && 'Meta', altKey && 'Alt', shiftKey && 'Shift', letter ?? key];
  const action = event.isComposing ? undefined : bindings[parts.filter(Boolean).join('+')];
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  action();
}

/** Those that work wherever the focus is in the page. */
export function pageBindings(model: ViewerModel, open: { find: () => void; goTo: () => void }): Bindings {
  const isTyping = document.activeElement instanceof HTMLInputElement;
  const hasOwnText = isTyping || getSelection()?.isCollapsed === false;
  const next = (): void => findNext(model, false);
  const previous = (): void => findNext(model, true);
  return {
    [`${primary}+F`]: open.find,
    'Ctrl+G': open.goTo,
    F3: next,
    'Shift+F3': previous,
    ...(isMac && { 'Meta+G': next, 'Meta+Shift+G': previous }),
    'Alt+Z': () => model.choose({ wrap: !model.wraps }),
    ...(!hasOwnText && {
      [`${primary}+C`]: () => copy(model),
      'Ctrl+Insert': () => copy(model),
      [`${primary}+A`]: () => {
        model.search.current = undefined;
        model.navigator.select(everything);
      },
    }),
    ...(!isTyping && edgeBindings(model)),
  };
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
    else navigator.goTo(() => edge.key, { column: edge.column });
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
    'Ctrl+ArrowUp': () => navigator.scrollBy(-1),
    'Ctrl+ArrowDown': () => navigator.scrollBy(1),
    ' ': () => navigator.scrollBy(page),
    'Shift+ ': () => navigator.scrollBy(-page),
    Escape: escapeAction(model),
  };
}

function edgeBindings(model: ViewerModel): Bindings {
  const start = (extend: boolean): void => model.navigator.goTo(() => 0, { extend });
  const end = (extend: boolean): void => model.navigator.goToEnd(extend);
  return withShift(model, {
    'Ctrl+Home': start,
    'Ctrl+End': end,
    ...(isMac && { 'Meta+ArrowUp': start, 'Meta+ArrowDown': end }),
  });
}

/** Each move also extends the selection when Shift is held. The next search then starts from the caret. */
function withShift(model: ViewerModel, moves: Record<string, (extend: boolean) => void>): Bindings {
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
