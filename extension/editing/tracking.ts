/** Keeps each edit in step with its document, its file, its tab and the setting. */
import { Disposable, type TextDocument, type Uri, window, workspace } from 'vscode';
import { messageOf, notify } from '../notify';
import type { OpenFiles } from '../open-files';
import { editsByDefault } from '../settings';
import { documentsInTabs, documentTarget, type Target } from '../target';
import { documentAt, type Edits, readingOf } from './edits';
import { explain, type Planner, refusalOf, shownIn } from './planner';

export function trackEdits(edits: Edits, planner: Planner, files: OpenFiles): Disposable {
  /** The version and the encoding in which the setting could not make a document writable. */
  const refused = new WeakMap<TextDocument, string>();

  /** Looks for a document's text in its file as that is now. */
  const renew = async (document: TextDocument, target: Target): Promise<void> => {
    const { uri } = document;
    const [shown, reading] = [shownIn(document), readingOf(document)];
    await edits.inTurn(target.source, async () => {
      const version = await planner.versionOf(target);
      const edit = edits.of(uri);
      const attempt = `${version} ${shown.encoding}`;
      const last = edit ? `${edit.basis.version} ${edit.reading.encoding}` : refused.get(document);
      if (attempt === last || !(edit ?? editsByDefault())) return;

      const plan = await planner.plan(target, shown).catch(messageOf);
      if (edits.of(uri) !== edit || (typeof plan !== 'string' && plan.kind === 'other-text')) return;
      if (typeof plan !== 'string' && plan.kind === 'ready') {
        edits.set(uri, { basis: plan.state, reading, isAsked: edit?.isAsked === true });
      } else if (!edit) {
        refused.set(document, attempt);
      } else if (document.isDirty) {
        // The text that was typed into may be of the file's new state, so it fits the old member no longer.
        edits.set(uri, { ...edit, basis: { ...edit.basis, digest: '' } });
      } else {
        edits.set(uri, undefined);
        const reason = typeof plan === 'string' ? plan : explain(plan, target, shown.encoding);
        if (edit.isAsked) notify('warning', `${reason} Its document is read-only again.`);
      }
    });
  };

  const update = (document: TextDocument): void => {
    const { uri } = document;
    const target = documentTarget(uri);
    if (!target || refusalOf(target) !== undefined || document.isDirty) return;
    const edit = edits.of(uri);
    if (edit?.isAsked || editsByDefault()) {
      if (documentsInTabs().some((shown) => shown.toString() === uri.toString()))
        void renew(document, target);
    } else if (edit) {
      edits.set(uri, undefined);
    }
  };

  /** A document can outlive its tab by minutes, and is to be read-only when it is next opened. */
  let tabs: Uri[] = [];
  const onTabs = (): void => {
    const before = tabs;
    tabs = documentsInTabs();
    const missing = (uris: Uri[], others: Uri[]): Uri[] => {
      const known = new Set(others.map(String));
      return uris.filter((uri) => !known.has(uri.toString()));
    };
    for (const uri of missing(before, tabs))
      if (edits.of(uri) && !documentAt(uri)?.isDirty) edits.set(uri, undefined);
    for (const document of missing(tabs, before).flatMap((uri) => documentAt(uri) ?? [])) update(document);
  };

  /** VS Code keeps an encoding with the tab, so text that it restores without its tab comes in the default one. */
  const onOpen = (document: TextDocument): void => {
    const edit = edits.of(document.uri);
    if (!edit) return;
    const restoredAs = document.encoding === edit.reading.encoding ? undefined : document.encoding;
    if (restoredAs !== edit.restoredAs) edits.set(document.uri, { ...edit, restoredAs });
  };

  workspace.textDocuments.forEach(onOpen);
  onTabs();
  return Disposable.from(
    workspace.onDidOpenTextDocument(onOpen),
    workspace.onDidChangeTextDocument(({ document }) => update(document)),
    window.tabGroups.onDidChangeTabs(onTabs),
    window.onDidChangeVisibleTextEditors((editors) => editors.forEach(({ document }) => update(document))),
    files.onDidChange((source) =>
      workspace.textDocuments
        .filter(({ uri }) => documentTarget(uri)?.source.toString() === source)
        .forEach(update),
    ),
    workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration('gzlens.editByDefault')) workspace.textDocuments.forEach(update);
    }),
  );
}
