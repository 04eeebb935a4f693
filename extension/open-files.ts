import { Disposable, EventEmitter, RelativePattern, Uri, window, workspace } from 'vscode';
import { onDidChangeHints } from './hints';
import { diskFile, isSetUri } from './logs/set-uri';
import { documentsInTabs, documentTarget } from './target';
import type { WorkerClient } from './worker-client';

/** A file that is being written changes many times a second; it is read again at most this often. */
const refreshMilliseconds = 300;

/** The compressed files that a page or a document shows. Watches each, and frees it when its last tab closes. */
export class OpenFiles implements Disposable {
  private readonly changes = new EventEmitter<string>();
  /** Fires with the URI of a file that was changed, replaced or deleted. */
  readonly onDidChange = this.changes.event;

  private readonly watchers = new Map<string, Disposable>();
  private readonly holds = new Set<{ source: Uri }>();
  /** How many commands and reads are at work on each file. */
  private readonly users = new Map<string, number>();
  private readonly tabListener = window.tabGroups.onDidChangeTabs(() => this.update());

  private readonly hintListener = onDidChangeHints((source) => this.changes.fire(source));

  constructor(private readonly client: WorkerClient) {
    this.update();
  }

  /** Keeps a file open for a page. Pages in a diff cannot be found by their tab. */
  hold(source: Uri): Disposable {
    const hold = { source };
    this.holds.add(hold);
    this.update();
    return new Disposable(() => {
      this.holds.delete(hold);
      this.update();
    });
  }

  /** Tells of a change that we made ourselves, sooner than a watcher would. */
  announce(source: Uri): void {
    this.changes.fire(source.toString());
  }

  /** Runs `work`, then frees those of `sources` that no tab shows. */
  async during<T>(sources: Uri[], work: () => Promise<T>): Promise<T> {
    const keys = sources.map((source) => source.toString());
    for (const key of keys) this.users.set(key, (this.users.get(key) ?? 0) + 1);
    try {
      return await work();
    } finally {
      for (const key of keys) {
        const others = (this.users.get(key) ?? 0) - 1;
        if (others > 0) this.users.set(key, others);
        else this.users.delete(key);
        this.freeIfUnused(key);
      }
    }
  }

  dispose(): void {
    this.tabListener.dispose();
    this.hintListener.dispose();
    for (const watcher of this.watchers.values()) watcher.dispose();
    this.changes.dispose();
  }

  private update(): void {
    const sources = [...this.holds, ...documentsInTabs().flatMap((uri) => documentTarget(uri) ?? [])];
    const shown = new Map(sources.map(({ source }) => [source.toString(), source]));
    for (const [key, source] of shown) {
      if (!this.watchers.has(key)) this.watchers.set(key, this.watch(source));
    }
    for (const [key, watcher] of this.watchers) {
      if (shown.has(key)) continue;
      watcher.dispose();
      this.watchers.delete(key);
      this.freeIfUnused(key);
    }
  }

  private freeIfUnused(key: string): void {
    if (!this.watchers.has(key) && !this.users.has(key)) void this.forget(key);
  }

  /** Closing fails only when the worker is gone, and then it has forgotten the file too. */
  private async forget(key: string): Promise<void> {
    await this.client.close(key).catch(() => undefined);
  }

  private watch(source: Uri): Disposable {
    const key = source.toString();
    const file = diskFile(source);
    let timer: NodeJS.Timeout | undefined;
    const refresh = async (): Promise<void> => {
      timer = undefined;
      // The worker notices by itself when a file on a disk changes.
      if (!file) await this.forget(key);
      this.changes.fire(key);
    };
    const onEvent = (uri: Uri): void => {
      if (isSetUri(source) || uri.fsPath === source.fsPath)
        timer ??= setTimeout(() => void refresh(), refreshMilliseconds);
    };

    // Watching the folder works outside the workspace, survives rotation, and needs no escaping of the name.
    const watcher = workspace.createFileSystemWatcher(
      new RelativePattern(Uri.joinPath(file ?? source, '..'), '*'),
    );
    watcher.onDidChange(onEvent);
    watcher.onDidCreate(onEvent);
    watcher.onDidDelete(onEvent);
    return new Disposable(() => {
      clearTimeout(timer);
      watcher.dispose();
    });
  }
}
