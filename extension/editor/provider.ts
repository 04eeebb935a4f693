import { setTimeout as sleep } from 'node:timers/promises';
import {
  commands,
  type CustomDocument,
  type CustomReadonlyEditorProvider,
  Disposable,
  type ExtensionContext,
  ProgressLocation,
  Uri,
  type WebviewPanel,
  window,
} from 'vscode';
import type { Comparer } from '../compare/comparer';
import { DiffTakeOver } from '../compare/take-over';
import { notifyFailure } from '../notify';
import type { OpenFiles } from '../open-files';
import { allTabs, editorViewType, fileName, optionalViewType, pageSource, viewTypeFor } from '../target';
import { forNotification } from '../text/inert';
import type { WorkerClient } from '../worker-client';
import type { Answers } from './answers';
import { openingHtml, pageHtml } from './html';
import type { Selection } from './messages';
import { NaturalEditors } from './natural-editors';
import { Page } from './page';
import { documentInsteadOfPage } from './straight-to-text';
import { activeTabOf, swapForDocument } from './swap';

const overviewsKey = 'overviews';

/** A tab that is about to be swapped for another stays empty this long before it says that it is opening. */
const quietMilliseconds = 200;
/** How long the two pages of a diff wait for the diff of their contents, before they load. */
const diffMilliseconds = 1000;

/** `gzlens.editor`: shows a file's page, or hands over to its document. */
export class OverviewEditor implements CustomReadonlyEditorProvider {
  private readonly pages = new Set<Page>();
  /** Files whose page stays a page. It is stored, as a restored tab looks just like a new click. */
  private readonly overviews: Set<string>;
  private readonly naturalEditors = new NaturalEditors();
  private readonly diffs: DiffTakeOver;

  constructor(
    private readonly context: ExtensionContext,
    private readonly client: WorkerClient,
    private readonly files: OpenFiles,
    private readonly answers: Answers,
    comparer: Comparer,
  ) {
    this.diffs = new DiffTakeOver(comparer, ({ group }) =>
      [...this.pages]
        .filter(({ panel }) => panel.visible && panel.viewColumn === group.viewColumn)
        .map(({ source }) => source),
    );
    this.overviews = new Set(context.workspaceState.get<string[]>(overviewsKey));
    this.forgetClosed([...this.overviews]);
  }

  /** The page in the active tab, if that tab is ours. */
  get activePage(): Page | undefined {
    const pages = [...this.pages];
    // A page that has only just been opened is not yet called active.
    return pages.find(({ panel }) => panel.active) ?? pages.find((page) => activeTabOf(page)?.group.isActive);
  }

  register(): Disposable {
    return Disposable.from(
      this.diffs,
      this.naturalEditors,
      ...[editorViewType, optionalViewType].map((viewType) =>
        window.registerCustomEditorProvider(viewType, this, { supportsMultipleEditorsPerDocument: true }),
      ),
      window.tabGroups.onDidChangeTabs(({ closed }) =>
        this.forgetClosed(closed.flatMap((tab) => pageSource(tab)?.toString() ?? [])),
      ),
    );
  }

  /** Does what a click on a `.gz` does, for a file of any name. */
  async open(source: Uri): Promise<void> {
    this.naturalEditors.overrule(source);
    await commands.executeCommand('vscode.openWith', source, viewTypeFor(source), { preview: false });
  }

  /** Shows a file's page, whatever `gzlens.open` says. */
  async show(source: Uri, selection?: Selection): Promise<Page | undefined> {
    this.remember(source);
    const pagesOfSource = (): Page[] =>
      [...this.pages].filter((page) => page.source.toString() === source.toString());
    const existing = pagesOfSource().at(0);
    if (selection) existing?.reveal(selection);
    await commands.executeCommand(
      'vscode.openWith',
      source,
      existing?.panel.viewType ?? viewTypeFor(source),
      {
        viewColumn: existing?.panel.viewColumn,
        preview: false,
      },
    );
    if (selection && !existing) pagesOfSource().at(0)?.reveal(selection);
    return pagesOfSource().at(0);
  }

  openCustomDocument(uri: Uri): CustomDocument {
    return { uri, dispose: () => undefined };
  }

  resolveCustomEditor({ uri }: CustomDocument, panel: WebviewPanel): void {
    const page = new Page(uri, panel, this.answers, this.files);
    this.pages.add(page);
    panel.onDidDispose(() => this.pages.delete(page));
    panel.onDidChangeViewState(() => void this.diffs.check());
    // The first webview of a window takes seconds to start, and can show nothing until then.
    const title = forNotification(`Opening ${fileName(uri)}`);
    void window.withProgress({ location: ProgressLocation.Window, title }, () => page.started);
    const timer = setTimeout(() => {
      if (!page.isClosed) panel.webview.html = openingHtml();
    }, quietMilliseconds);
    // Not awaited: a tab cannot be swapped until this call has returned.
    this.fill(page)
      .finally(() => clearTimeout(timer))
      .catch(notifyFailure);
  }

  private async fill(page: Page): Promise<void> {
    const { source, panel } = page;
    const staysPage = (): boolean => this.overviews.has(source.toString());
    if (!staysPage() && (await this.naturalEditors.handOver(page))) return;
    const document = staysPage() ? undefined : await documentInsteadOfPage(this.client, source);
    if (document && !page.isClosed) {
      await whenVisible(panel);
      if (!staysPage() && (await swapForDocument(page, document))) return;
    }
    if (!activeTabOf(page)) await Promise.race([this.diffs.check(), sleep(diffMilliseconds)]);
    if (page.isClosed) return;

    if (activeTabOf(page)) this.remember(source);
    const bundleFolder = Uri.joinPath(this.context.extensionUri, 'dist');
    panel.webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [bundleFolder] };
    panel.webview.html = pageHtml(panel.webview, bundleFolder);
  }

  private remember(source: Uri): void {
    this.overviews.add(source.toString());
    this.store();
  }

  private forgetClosed(sources: string[]): void {
    if (sources.length === 0) return;
    const open = new Set(allTabs().map((tab) => pageSource(tab)?.toString()));
    for (const source of sources) if (!open.has(source)) this.overviews.delete(source);
    this.store();
  }

  private store(): void {
    void this.context.workspaceState.update(overviewsKey, [...this.overviews]);
  }
}

/** Resolves when the panel shows, or is closed. */
async function whenVisible(panel: WebviewPanel): Promise<void> {
  if (panel.visible) return;
  await new Promise<void>((resolve) => {
    panel.onDidDispose(resolve);
    panel.onDidChangeViewState(() => {
      if (panel.visible) resolve();
    });
  });
}
