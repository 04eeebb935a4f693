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
  Uri,
  workspace,
} from 'vscode';
import type { FailureKind } from '../../worker/protocol';
import type { EntrySystem, EntryTarget } from '../archives/entry-system';
import { documentAt, type Edits } from '../editing/edits';
import type { Saving } from '../editing/saving';
import { hintsOf } from '../hints';
import { messageOf, notify } from '../notify';
import type { OpenFiles } from '../open-files';
import { documentLimit } from '../settings';
import {
  contentRef,
  documentsInTabs,
  documentTarget,
  fileRef,
  isEntry,
  isInFolder,
  type Target,
} from '../target';
import { forNotification } from '../text/inert';
import { type WorkerClient, WorkerError } from '../worker-client';
import { documentSize } from './open';

/**
 * Serves `gzlens:` URIs. It hands VS Code bytes, and VS Code decodes them. The entries of a zip can be written, and so
 * can a member that is being edited.
 */
export class DocumentFileSystem implements FileSystemProvider, Disposable {
  private readonly changes = new EventEmitter<FileChangeEvent[]>();
  readonly onDidChangeFile = this.changes.event;
  private readonly stamps = new Map<string, { version: string; mtime: number }>();
  /** Documents whose text is out of date, once the user has been told. */
  private readonly stale = new Set<string>();
  private readonly folders = new Set<Uri>();
  private readonly listener: Disposable;

  constructor(
    private readonly client: WorkerClient,
    private readonly files: OpenFiles,
    private readonly entries: EntrySystem,
    private readonly edits: Edits,
    private readonly saving: Saving,
  ) {
    const onFileChange = files.onDidChange((source) => {
      for (const uri of [...documentsInTabs(), ...this.folders]) {
        const target = documentTarget(uri);
        if (target?.source.toString() === source) void this.refresh(uri, target);
      }
    });
    this.listener = Disposable.from(
      onFileChange,
      edits.onDidChange((uri) => this.changes.fire([{ type: FileChangeType.Changed, uri }])),
    );
  }

  stat(uri: Uri): Promise<FileStat> {
    return this.serve(uri, async (target) => {
      const { version, ...stat } = await (isEntry(target)
        ? this.entries.stat(uri, target)
        : this.statDocument(uri, target));
      return { ...stat, ctime: 0, mtime: this.timeOf(target.source, version) };
    });
  }

  readFile(uri: Uri): Promise<Uint8Array> {
    return this.serve(uri, async (target) => {
      if (isEntry(target)) return this.entries.readFile(uri, target);
      await documentSize(this.client, target);
      this.stale.delete(uri.toString());
      return this.client.request('read', { ...contentRef(target), limit: documentLimit() });
    });
  }

  /** Every document in a tab is watched already, which leaves an archive that is open as a folder. */
  watch(uri: Uri): Disposable {
    const target = documentTarget(uri);
    if (target?.entry !== '') return Disposable.from();
    this.folders.add(uri);
    return Disposable.from(this.files.hold(target.source), new Disposable(() => this.folders.delete(uri)));
  }

  readDirectory(uri: Uri): Promise<[string, FileType][]> {
    return this.serve(uri, (target) =>
      isEntry(target)
        ? this.entries.readDirectory(uri, target)
        : Promise.reject(FileSystemError.FileNotADirectory(uri)),
    );
  }

  writeFile(uri: Uri, content: Uint8Array, flags: { create: boolean; overwrite: boolean }): Promise<void> {
    return this.edits.of(uri)
      ? this.serve(uri, (target) => this.saving.save(uri, target, content))
      : this.change(uri, (target) => this.entries.writeFile(uri, target, content, flags));
  }

  createDirectory(uri: Uri): Promise<void> {
    return this.change(uri, ({ source, entry }) =>
      this.entries.changes.apply(source, { kind: 'mkdir', entry }),
    );
  }

  delete(uri: Uri, { recursive }: { recursive: boolean }): Promise<void> {
    return this.change(uri, (target) => this.entries.remove(target, recursive));
  }

  rename(from: Uri, to: Uri, { overwrite }: { overwrite: boolean }): Promise<void> {
    return this.change(from, async (target) => {
      const { source, entry } = target;
      const other = documentTarget(to);
      if (other && isEntry(other) && other.source.toString() === source.toString()) {
        await this.entries.changes.apply(source, {
          kind: 'rename',
          entry,
          to: other.entry,
          replace: overwrite,
        });
      } else {
        // All archives share this provider, so VS Code takes a move between two of them for a rename.
        await workspace.fs.copy(from, to, { overwrite });
        await this.entries.remove(target, true);
      }
    });
  }

  dispose(): void {
    this.listener.dispose();
    this.changes.dispose();
  }

  private async statDocument(uri: Uri, target: Target): ReturnType<EntrySystem['stat']> {
    const describing = this.client.request('describe', {
      file: fileRef({ source: target.source, layers: 0, plain: target.plain }),
    });
    // VS Code stats before it writes. If that showed another size it would offer to overwrite whatever is there by
    // now, and if it failed the save would never reach us. So unsaved text keeps the size that it started from.
    const edit = documentAt(uri)?.isDirty ? this.edits.of(uri) : undefined;
    const { version } = await (edit ? describing.catch(() => edit.basis) : describing);
    const size = edit?.basis.size ?? (await documentSize(this.client, target));
    const permissions = this.edits.answerIsWritable(uri) ? undefined : FilePermission.Readonly;
    return { type: FileType.File, size, version, permissions };
  }

  private change(uri: Uri, work: (target: EntryTarget) => Promise<void>): Promise<void> {
    return this.serve(uri, (target) =>
      isEntry(target) && isInFolder(uri) ? work(target) : Promise.reject(FileSystemError.NoPermissions(uri)),
    );
  }

  private async serve<T>(uri: Uri, work: (target: Target) => Promise<T>): Promise<T> {
    const target = documentTarget(uri);
    if (!target) throw FileSystemError.FileNotFound(uri);
    try {
      return await this.files.during([target.source], () => work(target));
    } catch (error) {
      if (error instanceof FileSystemError) throw error;
      // VS Code may show this message in a notification of its own.
      const message = forNotification(messageOf(error));
      if (kindOf(error) === 'not-found') throw FileSystemError.FileNotFound(message);
      throw kindOf(error) === 'exists'
        ? FileSystemError.FileExists(message)
        : FileSystemError.Unavailable(message);
    }
  }

  /** VS Code keeps its text unless the time advances, and a file can be replaced by an older one. */
  private timeOf(source: Uri, fileVersion: string): number {
    const version = `${fileVersion} ${hintsOf(source)?.revision ?? 0}`;
    const known = this.stamps.get(source.toString());
    if (known?.version === version) return known.mtime;
    const mtime = Math.max(Date.now(), (known?.mtime ?? 0) + 1);
    this.stamps.set(source.toString(), { version, mtime });
    return mtime;
  }

  /** VS Code keeps the old text in silence when reading again fails, so that has to be said here. */
  private async refresh(uri: Uri, target: Target): Promise<void> {
    const key = uri.toString();
    if (target.entry === '') {
      // The Explorer reads its folders again only when it hears of a file that it does not know.
      this.changes.fire([{ type: FileChangeType.Created, uri: Uri.joinPath(uri, `.gzlens-${Date.now()}`) }]);
      return;
    }
    try {
      await (isEntry(target) ? this.entries.stat(uri, target) : documentSize(this.client, target));
      this.stale.delete(key);
      this.changes.fire([FileChangeType.Created, FileChangeType.Changed].map((type) => ({ type, uri })));
    } catch (error) {
      if (kindOf(error) === 'not-found') {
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

function kindOf(error: unknown): FailureKind | undefined {
  return error instanceof WorkerError ? error.kind : undefined;
}
