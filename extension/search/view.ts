import { commands, type Disposable, window } from 'vscode';
import type { OpenFiles } from '../open-files';
import type { Target } from '../target';
import { forNotification } from '../text/inert';
import type { WorkerClient } from '../worker-client';
import type { FileQuery } from './query';
import { summary } from './results';
import { Search } from './search';
import { ResultTree } from './tree';

const viewId = 'gzlens.searchResults';
/** `running` or `ended`. Without it the view is hidden, and so cannot activate the extension. */
const stateKey = 'gzlens.searchState';

/** Each redraw sends every expanded row to the window again. */
const redrawMilliseconds = 200;

/** The side bar's view of the latest search. */
export class SearchView implements Disposable {
  private readonly tree = new ResultTree();
  private readonly view = window.createTreeView(viewId, {
    treeDataProvider: this.tree,
    showCollapseAll: true,
  });
  private search: Search | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly client: WorkerClient,
    private readonly files: OpenFiles,
  ) {}

  /** Replaces the search that is showing, and resolves when the new one ends. */
  async start(scope: Target[], query: FileQuery): Promise<void> {
    const search = new Search(this.client, this.files, scope, query);
    this.replace(search);
    await commands.executeCommand('setContext', stateKey, 'running');
    try {
      if (this.search === search) await commands.executeCommand(`${viewId}.focus`);
      await window.withProgress({ location: { viewId } }, () =>
        search.run(() => (this.timer ??= setTimeout(() => this.redraw(), redrawMilliseconds))),
      );
    } finally {
      if (this.search === search) {
        this.redraw();
        await commands.executeCommand('setContext', stateKey, 'ended');
      }
    }
  }

  async refresh(): Promise<void> {
    if (this.search) await this.start(this.search.scope, this.search.given);
  }

  /** What has been found stays. */
  cancel(): void {
    this.search?.cancel();
  }

  async clear(): Promise<void> {
    this.replace(undefined);
    await commands.executeCommand('setContext', stateKey, undefined);
  }

  dispose(): void {
    this.replace(undefined);
    this.view.dispose();
    this.tree.dispose();
  }

  private replace(search: Search | undefined): void {
    this.cancel();
    this.search = search;
    this.redraw();
  }

  private redraw(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const { search } = this;
    this.view.message = search && forNotification(summary(search.query, search));
    this.tree.show(search);
  }
}
