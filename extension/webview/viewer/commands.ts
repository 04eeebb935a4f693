/** The viewer's commands, by their ids in the manifest. */
import { useEffect } from 'preact/hooks';
import type { ColumnFilter } from '../../../worker/protocol';
import { onHostEvent } from '../host';
import { type Actions, useActions } from '../use-actions';
import { goToEdge, selectAll } from './keys';
import { chooseEncoding, copy, saveMatching, showTable, toggleHex } from './model/actions';
import { chooseColumns, filterByCell, goToColumn, hideColumns } from './model/columns';
import { filterByPhrase, setFilters, togglePause, toggleQueryFilter } from './model/filtering';
import { findNext, toggleOption } from './model/finding';
import type { Grid } from './model/grid';
import { toggleLevel } from './model/times';
import type { ViewerModel } from './model/viewer-model';
import { remember } from './use-history';

/** What the commands need of the component, beyond its model. */
export interface ViewerControls {
  find: () => void;
  goTo: () => void;
  filterByTime: () => void;
  /** With a filter, the box changes that one. */
  filterByColumn: (filter?: ColumnFilter) => void;
  summarizeColumn: () => void;
  changeLayout: () => void;
  toggleRecord: () => void;
  showHeader: () => void;
  openInTextEditor: () => void;
  toggleFollow: () => void;
  /** Brings the focus to the text. A box that is about to open then takes it from there. */
  takeFocus: () => void;
}

/** The commands that hand the focus to a part of VS Code. */
const leavesPage = ['changeEncoding', 'openInTextEditor', 'chooseColumns', 'goToColumn', 'saveMatching'];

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
  const withGrid = (run: (grid: Grid) => unknown) => (): void => {
    if (model.table.grid) run(model.table.grid);
    else model.tell('This content was not detected as a table. “Toggle Table” reads it as one.');
  };
  const filter = (exclude: boolean) => (): void => {
    const { isFinding, query } = model.options;
    if (model.shownGrid && !(isFinding && query.pattern)) filterByCell(model, exclude);
    else withQuery(() => toggleQueryFilter(model, exclude))();
  };
  const commands: Record<string, () => void> = {
    find: controls.find,
    findNext: step(false),
    findPrevious: step(true),
    toggleMatchCase: () => toggleOption(model, 'ignoreCase'),
    toggleWholeWord: () => toggleOption(model, 'wholeWord'),
    toggleRegex: () => toggleOption(model, 'regex'),
    showMatching: filter(false),
    hideMatching: filter(true),
    showWithSelection: () => filterByPhrase(model, false),
    hideWithSelection: () => filterByPhrase(model, true),
    toggleFilters: () => togglePause(model),
    clearFilters: () => setFilters(model, []),
    filterByTime: controls.filterByTime,
    toggleErrors: () => toggleLevel(model, 'error'),
    saveMatching: () => saveMatching(model),
    toggleTable: () => showTable(model, !model.shownGrid),
    showTable: () => showTable(model, true),
    changeTableLayout: withGrid(controls.changeLayout),
    toggleRecord: controls.toggleRecord,
    showWithCell: () => filterByCell(model, false),
    hideWithCell: () => filterByCell(model, true),
    filterByColumn: withGrid(() => controls.filterByColumn()),
    summarizeColumn: withGrid(controls.summarizeColumn),
    hideColumn: withGrid(() => hideColumns(model)),
    chooseColumns: withGrid((grid) => chooseColumns(model, grid)),
    goToColumn: withGrid((grid) => goToColumn(model, grid)),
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
      if (!document.hasFocus() && !leavesPage.includes(name)) controls.takeFocus();
      run();
    };
  }
  useActions(actions);

  const missed = early;
  early = undefined;
  useEffect(() => {
    // Up may be pressed as soon as the find box opens, so its history is fetched ahead.
    remember('');
    for (const name of missed ?? []) actions[name]?.(undefined);
  }, []);
}
