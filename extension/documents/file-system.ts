import {
  commands,
  Disposable,
  EventEmitter,
  type FileChangeEvent,
  FileChangeType,
  FilePermission,
  type FileStat,
  FileSystemError,
  type FileSystemProvider,
  FileType,
  type Uri,
} from 'vscode';
import { messageOf, notify } from '../notify';
import type { OpenFiles } from '../open-files';
import { documentLimit } from '../settings';
import { contentRef, documentsInTabs, documentTarget, fileRef, type Target } from '../target';
import { forNotification } from '../text/inert';
import { type WorkerClient, WorkerError } from '../worker-client';
import { documentSize } from './open';

/** Serves `gzlens:` documents. It hands VS Code bytes, and VS Code decodes them. */
export class DocumentFileSystem implements FileSystemProvider, Disposable {
  private readonly changes = new EventEmitter<FileChangeEvent[]>();
  readonly onDidChangeFile = this.changes.event;

  private readonly stamps = new Map<string, { version: string; mtime: number }>();
  /** Documents whose text is out of date, once the user has been told. */
  private readonly stale = new Set<string>();
  private readonly listener: Disposable;

  constructor(
    private readonly client: WorkerClient,
    private readonly files: OpenFiles,
  ) {
    this.listener = files.onDidChange((source) => {
      for (const uri of documentsInTabs()) {
        const target = documentTarget(uri);
        if (target?.source.toString() === source) void this.refresh(uri, target);
      }
    });
  }

  stat(uri: Uri): Promise<FileStat> {
    return this.serve(uri, async (target) => {
      const { version } = await this.client.request('describe', { file: fileRef({ ...target, layers: 0 }) });
      const size = await documentSize(this.client, target);
      const mtime = this.timeOf(target.source, version);
      return { type: FileType.File, ctime: 0, mtime, size, permissions: FilePermission.Readonly };
    });
  }

  readFile(uri: Uri): Promise<Uint8Array> {
    return this.serve(uri, async (target) => {
      await documentSize(this.client, target);
      this.stale.delete(uri.toString());
      return this.client.request('read', { ...contentRef(target), limit: documentLimit() });
    });
  }

  /** Every document in a tab is watched already. */
  watch(): Disposable {
    return Disposable.from();
  }

  readDirectory(): [] {
    return [];
  }

  readonly createDirectory = refuseWrite;
  readonly writeFile = refuseWrite;
  readonly delete = refuseWrite;
  readonly rename = refuseWrite;

  dispose(): void {
    this.listener.dispose();
    this.changes.dispose();
  }

  private async serve<T>(uri: Uri, work: (target: Target) => Promise<T>): Promise<T> {
    const target = documentTarget(uri);
    if (!target) throw FileSystemError.FileNotFound(uri);
    try {
      return await this.files.during([target.source], () => work(target));
    } catch (error) {
      // VS Code may show this message in a notification of its own.
      const message = forNotification(messageOf(error));
      throw isNotFound(error) ? FileSystemError.FileNotFound(message) : FileSystemError.Unavailable(message);
    }
  }

  /** VS Code keeps its text unless the time advances, and a file can be replaced by an older one. */
  private timeOf(source: Uri, version: string): number {
    const known = this.stamps.get(source.toString());
    if (known?.version === version) return known.mtime;
    const mtime = Math.max(Date.now(), (known?.mtime ?? 0) + 1);
    this.stamps.set(source.toString(), { version, mtime });
    return mtime;
  }

  /** VS Code keeps the old text in silence when reading again fails, so that has to be said here. */
  private async refresh(uri: Uri, target: Target): Promise<void> {
    const key = uri.toString();
    try {
      await documentSize(this.client, target);
      this.stale.delete(key);
      this.changes.fire([{ type: FileChangeType.Created, uri }]);
    } catch (error) {
      if (isNotFound(error)) {
        this.changes.fire([{ type: FileChangeType.Deleted, uri }]);
      } else if (!this.stale.has(key)) {
        this.stale.add(key);
        notify('warning', `${messageOf(error)} The open document is out of date.`, {
          'Show Overview': () => commands.executeCommand('gzlens.showOverview', uri),
        });
      }
    }
  }
}

function isNotFound(error: unknown): boolean {
  return error instanceof WorkerError && error.kind === 'not-found';
}

function refuseWrite(uri: Uri): never {
  throw FileSystemError.NoPermissions(uri);
}
