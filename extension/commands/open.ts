import { commands, Uri, window, workspace } from 'vscode';
import { openDocument } from '../documents/open';
import type { OverviewEditor } from '../editor/provider';
import { changeHints } from '../hints';
import { notify } from '../notify';
import type { OpenFiles } from '../open-files';
import { entryUri, fileName, fileRef, isEntry } from '../target';
import { type WorkerClient, WorkerError } from '../worker-client';
import { commandTargets, fileTargets } from './inputs';

/** Open With Gzip Lens: what a click on a `.gz` does, for a file of any name. */
export async function open(editor: OverviewEditor, args: unknown[]): Promise<void> {
  for (const target of await commandTargets(args, { title: 'Open With Gzip Lens' }, true)) {
    await editor.open(isEntry(target) ? entryUri(target.source, target.entry) : target.source);
  }
}

/** From a member's document, this also selects that member; from an excerpt, it goes to where that starts. */
export async function showOverview(editor: OverviewEditor, args: unknown[]): Promise<void> {
  for (const target of await commandTargets(args, { title: 'Show Overview' }, true)) {
    const { source, entry, layers, member, excerpt } = target;
    if (excerpt && member === undefined) await editor.show(source, { entry, layers, offset: excerpt.offset });
    else
      await editor.show(
        source,
        member !== undefined || layers > 0 || entry ? { entry, layers, member } : undefined,
      );
  }
}

/** Shows content as a table, also a small file that opened as a document. */
export async function showTable(editor: OverviewEditor, args: unknown[]): Promise<void> {
  for (const { source, entry, layers } of await commandTargets(args, { title: 'Show as a Table' }, true)) {
    const page = await editor.show(source, layers > 0 || entry ? { entry, layers } : undefined);
    page?.act('viewer.showTable', undefined);
  }
}

export async function openJoined(
  client: WorkerClient,
  files: OpenFiles,
  editor: OverviewEditor,
  args: unknown[],
): Promise<void> {
  for (const { source, entry, layers } of await fileTargets(args, { title: 'Open All as Text' })) {
    try {
      await files.during([source], () => openDocument(client, { source, entry, layers }));
    } catch (error) {
      if (!(error instanceof WorkerError && error.kind === 'too-large')) throw error;
      notify('warning', error.message, { 'Show Overview': () => editor.show(source) });
    }
  }
}

export async function openAsFolder(client: WorkerClient, files: OpenFiles, args: unknown[]): Promise<void> {
  const target = (await commandTargets(args, { title: 'Open as Folder', canSelectMany: false }, true)).at(0);
  if (!target) return;
  const { source } = target;
  // This fails with the reason for a file that is no archive.
  await files.during([source], () => client.request('stat', { file: fileRef({ source, layers: 0 }) }));
  const uri = entryUri(source, '');
  const folders = workspace.workspaceFolders ?? [];
  if (folders.some((folder) => folder.uri.toString() === uri.toString()))
    await commands.executeCommand('revealInExplorer', uri);
  else if (!workspace.updateWorkspaceFolders(folders.length, 0, { uri, name: fileName(source) }))
    throw new Error(`${fileName(source)} could not be added to the workspace.`);
}

/** Raw deflate and brotli have no signature, so only the user can say that a file is one of those. */
export async function openAs(
  format: 'Raw Deflate' | 'Brotli',
  editor: OverviewEditor,
  args: unknown[],
): Promise<void> {
  for (const { source } of await commandTargets(args, { title: `Open as ${format}` }, true)) {
    changeHints(source, { raw: format === 'Raw Deflate', brotli: format === 'Brotli' });
    await editor.show(source);
  }
}

export async function chooseDictionary(args: unknown[]): Promise<void> {
  const target = (
    await commandTargets(args, { title: 'The File That Needs a Dictionary', canSelectMany: false })
  ).at(0);
  const title = target && `The Dictionary for ${fileName(target.source)}`;
  const chosen =
    target &&
    (await window.showOpenDialog({ title, openLabel: 'Use', defaultUri: Uri.joinPath(target.source, '..') }));
  if (chosen) changeHints(target.source, { dictionaryPath: chosen[0].fsPath });
}
