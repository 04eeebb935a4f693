/** The viewer's commands, by their ids in the manifest. */
import { useEffect } from 'preact/hooks';
import { onHostEvent } from '../host';
import { type Actions, useActions } from '../use-actions';
import { goToEdge, selectAll } from './keys';
import { chooseEncoding, copy, toggleHex } from './model/actions';
import { filterByPhrase, setFilters, togglePause, toggleQueryFilter } from './model/filtering';
import { findNext, toggleOption } from './model/finding';
import { toggleLevel } from './model/times';
import type { ViewerModel } from './model/viewer-model';
import { remember } from './use-history';

/** What the commands need of the component, beyond its model. */
export interface ViewerControls {
  find: () => void;
  goTo: () => void;
  filterByTime: () => void;
  showHeader: () => void;
  openInTextEditor: () => void;
  toggleFollow: () => void;
  /** Brings the focus to the text. A box that is about to open then takes it from there. */
  takeFocus: () => void;
}

/** Commands that came while the page was still loading. A click shows that the user has gone on to something else. */
let early: string[] | undefined = [];
onHostEvent((event) => {
  if (event.type === 'action') early?.push(event.name);
});
window.addEventListener('pointerdown', () => (early = undefined));

export function useCommands(model: ViewerModel, controls: ViewerControls): void {
  const withQuery = (run: () => void) => (): void => {
    remember(model.options.query.pattern);
    run();
  };
  const step = (backwards: boolean) => (): void => {
    if (model.options.query.pattern === '') controls.find();
    else withQuery(() => findNext(model, backwards))();
  };
  const commands: Record<string, () => void> = {
    find: controls.find,
    findNext: step(false),
    findPrevious: step(true),
    toggleMatchCase: () => toggleOption(model, 'ignoreCase'),
    toggleWholeWord: () => toggleOption(model, 'wholeWord'),
    toggleRegex: () => toggleOption(model, 'regex'),
    showMatching: withQuery(() => toggleQueryFilter(model, false)),
    hideMatching: withQuery(() => toggleQueryFilter(model, true)),
    showWithSelection: () => filterByPhrase(model, false),
    hideWithSelection: () => filterByPhrase(model, true),
    toggleFilters: () => togglePause(model),
    clearFilters: () => setFilters(model, []),
    filterByTime: controls.filterByTime,
    toggleErrors: () => toggleLevel(model, 'error'),
    goTo: controls.goTo,
    goToStart: () => goToEdge(model, 'start', false),
    goToEnd: () => goToEdge(model, 'end', false),
    copy: () => copy(model),
    selectAll: () => selectAll(model),
    toggleWordWrap: () => model.choose({ wrap: !model.wraps }),
    toggleHex: () => toggleHex(model),
    toggleFollow: controls.toggleFollow,
    changeEncoding: () => void chooseEncoding(model),
    showHeader: controls.showHeader,
    openInTextEditor: controls.openInTextEditor,
  };

  const actions: Actions = {};
  for (const [name, run] of Object.entries(commands)) {
    actions[`viewer.${name}`] = () => {
      // These two hand the focus to a part of VS Code.
      if (!document.hasFocus() && name !== 'changeEncoding' && name !== 'openInTextEditor')
        controls.takeFocus();
      run();
    };
  }
  useActions(actions);

  const missed = early;
  early = undefined;
  useEffect(() => {
    for (const name of missed ?? []) actions[name]?.(undefined);
  }, []);
}
