import { posix } from 'node:path';
import { commands, type Disposable, EventEmitter, ThemeColor, ThemeIcon, TreeItem, window } from 'vscode';
import type { EntryChange, EntryComparison } from '../../worker/protocol';
import type { Target } from '../target';
import { forNotification, visible } from '../text/inert';
import { compareNaturally } from '../text/natural-order';
import { formatNumber } from '../text/quantities';
import { entriesVerdict } from './verdict';

const viewId = 'gzlens.changes';
/** Without it the view is hidden, and so cannot activate the extension. */
const stateKey = 'gzlens.hasChanges';
export const openChangeCommand = 'gzlens.changes.open';

/** VS Code draws a list slowly beyond this. */
const mostRows = 10_000;

/** A row of the view. `entries` has the entry in each archive that holds it. */
export interface ChangeRow extends EntryChange {
  entries: [Target | undefined, Target | undefined];
}

const looks: Record<EntryChange['kind'], { word: string; icon: string; colour: string }> = {
  added: { word: 'added', icon: 'diff-added', colour: 'charts.green' },
  removed: { word: 'removed', icon: 'diff-removed', colour: 'charts.red' },
  changed: { word: 'changed', icon: 'diff-modified', colour: 'charts.blue' },
  unread: { word: 'not compared', icon: 'warning', colour: 'list.warningForeground' },
};

/** The panel's list of the entries in which two archives differ. */
export class ChangesView implements Disposable {
  private rows: ChangeRow[] = [];
  private readonly redraws = new EventEmitter<undefined>();
  private readonly view = window.createTreeView<ChangeRow>(viewId, {
    treeDataProvider: {
      onDidChangeTreeData: this.redraws.event,
      getChildren: (parent) => (parent ? [] : this.rows),
      getTreeItem: itemOf,
    },
  });

  async show(
    archives: [Target, Target],
    names: [string, string],
    comparison: EntryComparison,
  ): Promise<void> {
    const { changes } = comparison;
    this.rows = changes
      .toSorted((a, b) => compareNaturally(a.path, b.path))
      .slice(0, mostRows)
      .map((change) => ({
        ...change,
        entries: [entryIn(archives[0], change.treePaths[0]), entryIn(archives[1], change.treePaths[1])],
      }));
    const cut = changes.length > mostRows ? ` The first ${formatNumber(mostRows)} are listed.` : '';
    this.view.message = forNotification(entriesVerdict(names, comparison) + cut);
    this.redraws.fire(undefined);
    await commands.executeCommand('setContext', stateKey, true);
    await commands.executeCommand(`${viewId}.focus`);
  }

  async clear(): Promise<void> {
    this.rows = [];
    this.redraws.fire(undefined);
    await commands.executeCommand('setContext', stateKey, false);
  }

  dispose(): void {
    this.view.dispose();
    this.redraws.dispose();
  }
}

function entryIn({ source, entry }: Target, path: string | null): Target | undefined {
  return path === null ? undefined : { source, entry: entry ? `${entry}/${path}` : path, layers: 0 };
}

function itemOf(row: ChangeRow): TreeItem {
  const { kind, path, isFolder, remark } = row;
  const { word, icon, colour } = looks[kind];
  const folder = posix.dirname(path);
  const item = new TreeItem(visible(posix.basename(path)) + (isFolder ? '/' : ''));
  item.description = visible([folder !== '.' && folder, word, remark].filter(Boolean).join(' · '));
  item.tooltip = visible([path, word, remark].filter(Boolean).join(' · '));
  item.iconPath = new ThemeIcon(icon, new ThemeColor(colour));
  if (!isFolder) item.command = { title: 'Open Diff', command: openChangeCommand, arguments: [row] };
  return item;
}
