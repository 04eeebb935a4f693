import { CancellationTokenSource, Disposable, type Uri, type WebviewPanel, workspace } from 'vscode';
import { messageOf } from '../notify';
import type { OpenFiles } from '../open-files';
import { pageTarget } from '../target';
import type { Answers } from './answers';
import { notePageFocus } from './menu-focus';
import type { HostEvent, HostReply, PageMessage, PageRequest, Selection } from './messages';

/** The host's end of one page. It lives as long as the panel; the page itself is unloaded while hidden. */
export class Page {
  /** Once it is, `panel` throws at any use. */
  isClosed = false;
  /** Resolves when the page has first loaded, or has gone out of view. */
  readonly started: Promise<void>;
  private readonly running = new Map<number, CancellationTokenSource>();
  private loaded = false;
  /** Whether the page has loaded since it was last hidden. */
  private isReady = false;
  private selection: Selection | undefined;
  /** Commands that came before the page could take them. */
  private actions: HostEvent[] = [];

  constructor(
    /** That of its tab. */
    readonly source: Uri,
    readonly panel: WebviewPanel,
    private readonly answers: Answers,
    files: OpenFiles,
  ) {
    this.started = new Promise((resolve) => {
      panel.webview.onDidReceiveMessage(() => resolve());
      panel.onDidChangeViewState(() => {
        if (!panel.visible) resolve();
      });
      panel.onDidDispose(resolve);
    });
    const file = pageTarget(source).source;
    const subscriptions = Disposable.from(
      files.hold(file),
      files.onDidChange((changed) => {
        if (changed === file.toString()) this.post({ type: 'changed' });
      }),
      workspace.onDidChangeConfiguration((event) => {
        const sections = ['gzlens.documentLimit', 'gzlens.timeFormats', 'editor'];
        if (sections.some((section) => event.affectsConfiguration(section))) this.post({ type: 'changed' });
      }),
      panel.onDidChangeViewState(() => {
        if (panel.visible) return;
        this.isReady = false;
        this.actions = [];
      }),
      panel.webview.onDidReceiveMessage((message: PageMessage) => this.receive(message)),
    );
    panel.onDidDispose(() => {
      this.isClosed = true;
      this.loaded = false;
      this.cancelAll();
      subscriptions.dispose();
    });
  }

  /** Selects some content, now or as soon as the page has loaded. */
  reveal(selection: Selection): void {
    this.selection = this.loaded && this.panel.visible ? undefined : selection;
    this.post({ type: 'reveal', selection });
  }

  /** Has the page carry out a command. A context menu passes the `context` of what was clicked. */
  act(name: string, context: unknown): void {
    const action = { type: 'action', name, context } as const;
    if (this.isReady) this.post(action);
    else this.actions.push(action);
  }

  private receive(message: PageMessage): void {
    switch (message.type) {
      case 'ready':
        // Ids start again with each load, so nothing that the last page asked for may still be answered.
        this.cancelAll();
        this.loaded = this.isReady = true;
        if (this.selection) this.reveal(this.selection);
        for (const action of this.actions.splice(0)) this.post(action);
        break;
      case 'focus':
        notePageFocus(message.hasFocus);
        break;
      case 'request':
        void this.run(message.id, message);
        break;
      case 'cancel':
        this.running.get(message.id)?.cancel();
    }
  }

  private async run(id: number, request: PageRequest): Promise<void> {
    const cancellation = new CancellationTokenSource();
    this.running.set(id, cancellation);
    const reply = (message: HostReply): void => {
      if (this.running.get(id) === cancellation) this.post(message);
    };
    try {
      const value = await this.answers.answer(pageTarget(this.source), request, {
        token: cancellation.token,
        onProgress: (progress) => reply({ type: 'progress', id, value: progress }),
      });
      reply({ type: 'result', id, value });
    } catch (error) {
      reply({ type: 'failure', id, message: messageOf(error) });
    } finally {
      if (this.running.get(id) === cancellation) this.running.delete(id);
      cancellation.dispose();
    }
  }

  private cancelAll(): void {
    for (const cancellation of this.running.values()) cancellation.cancel();
    this.running.clear();
  }

  private post(message: HostReply | HostEvent): void {
    if (this.loaded) void this.panel.webview.postMessage(message);
  }
}
