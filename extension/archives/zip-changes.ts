import { Disposable, type Uri, workspace } from 'vscode';
import type { ZipChange } from '../../worker/protocol';
import { withRequestProgress } from '../commands/progress';
import { pathOnDisk } from '../commands/writing';
import { notify } from '../notify';
import type { OpenFiles } from '../open-files';
import { withPassword } from '../password';
import { fileName, fileRef } from '../target';
import type { WorkerClient } from '../worker-client';

/** Sends changes to zips one at a time, and knows which version of its zip each open entry was read from. */
export class ZipChanges implements Disposable {
  private queue: Promise<unknown> = Promise.resolve();
  /** By the URI of the entry. `edited` is set while its document has unsaved changes, and later reads leave it. */
  private readonly versions = new Map<string, { read: string; edited?: string }>();
  private readonly listeners = Disposable.from(
    workspace.onDidChangeTextDocument(({ document: { uri, isDirty } }) => {
      const known = this.versions.get(uri.toString());
      if (known) known.edited = isDirty ? (known.edited ?? known.read) : undefined;
    }),
    workspace.onDidCloseTextDocument(({ uri }) => {
      // A change of language closes a document and opens it again.
      setTimeout(() => {
        if (!workspace.textDocuments.some((open) => open.uri.toString() === uri.toString())) this.forget(uri);
      });
    }),
  );

  constructor(
    private readonly client: WorkerClient,
    private readonly files: OpenFiles,
  ) {}

  noteRead(entry: Uri, version: string): void {
    this.versions.set(entry.toString(), { ...this.versions.get(entry.toString()), read: version });
  }

  /** Its next save goes into the zip as that is then. */
  forget(entry: Uri): void {
    this.versions.delete(entry.toString());
  }

  /**
   * @param basis The version that the user has seen, or the entry that says which. If another program has changed the
   * zip since, this fails with `changed`.
   */
  apply(source: Uri, change: ZipChange, basis?: string | Uri): Promise<void> {
    const applied = this.queue.then(() =>
      this.files.during([source], () => this.send(source, change, basis)),
    );
    this.queue = applied.catch(() => undefined);
    return applied;
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private async send(source: Uri, change: ZipChange, basis: string | Uri | undefined): Promise<void> {
    const known = typeof basis === 'object' ? this.versions.get(basis.toString()) : undefined;
    const expected = typeof basis === 'string' ? basis : (known?.edited ?? known?.read);
    const { before, after, warnings } = await withPassword(source, () =>
      withRequestProgress(`Writing ${fileName(source)}`, (options) =>
        this.client.write(
          'changeZip',
          { file: fileRef({ source, layers: 0 }), target: pathOnDisk(source), change, expected },
          options,
        ),
      ),
    );
    // Our own change is no conflict for the entries that are open.
    for (const entry of this.versions.values()) {
      if (entry.read === before) entry.read = after;
      if (entry.edited === before) entry.edited = after;
    }
    if (typeof basis === 'object' && !known) this.noteRead(basis, after);
    if (warnings.length > 0) notify('warning', `${warnings.join('. ')}.`);
    this.files.announce(source);
  }
}
