import { Disposable, type Memento, Uri, workspace } from 'vscode';
import { documentTarget } from '../target';

const storageKey = 'unsavedEntries';

/** Which version of its zip each open entry was read from, so that a save can notice a change in between. */
export class ReadVersions implements Disposable {
  /** By the URI of the entry. `edited` is set while its document has unsaved changes, and later reads leave it. */
  private readonly versions = new Map<string, { read: string; edited?: string }>();
  private readonly listeners = Disposable.from(
    workspace.onDidChangeTextDocument(({ document: { uri, isDirty } }) => {
      const known = this.versions.get(uri.toString());
      if (!known || isDirty === (known.edited !== undefined)) return;
      known.edited = isDirty ? known.read : undefined;
      this.store();
    }),
    workspace.onDidCloseTextDocument(({ uri }) => {
      // A change of language closes a document and opens it again.
      setTimeout(() => {
        if (!workspace.textDocuments.some((open) => open.uri.toString() === uri.toString())) this.forget(uri);
      });
    }),
  );

  /** VS Code restores unsaved text without reading its entry again, so those versions are stored. */
  constructor(private readonly storage: Memento) {
    for (const [uri, edited] of storage.get<[string, string][]>(storageKey, []))
      this.versions.set(uri, { read: edited, edited });
  }

  of(entry: Uri): string | undefined {
    const known = this.versions.get(entry.toString());
    return known?.edited ?? known?.read;
  }

  noteRead(entry: Uri, version: string): void {
    const known = this.versions.get(entry.toString());
    const isOpen = workspace.textDocuments.some(({ uri }) => uri.toString() === entry.toString());
    this.versions.set(entry.toString(), { read: version, edited: isOpen ? known?.edited : undefined });
  }

  /** Its next save goes into the zip as that is then. */
  forget(entry: Uri): void {
    if (this.versions.delete(entry.toString())) this.store();
  }

  /** Our own change is no conflict for the entries that are open, unless it gave them other content. */
  advance(before: string, after: string, replaced: string[]): void {
    for (const [uri, known] of this.versions) {
      if (replaced.includes(documentTarget(Uri.parse(uri))?.entry ?? '')) continue;
      if (known.read === before) known.read = after;
      if (known.edited === before) known.edited = after;
    }
    this.store();
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private store(): void {
    const unsaved = [...this.versions].flatMap(([uri, { edited }]) =>
      edited === undefined ? [] : [[uri, edited]],
    );
    void this.storage.update(storageKey, unsaved);
  }
}
