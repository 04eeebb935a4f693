/** What the page can do to the entries of an archive. Each asks what it has to, and then makes one change. */
import { posix } from 'node:path';
import { Uri, window, workspace, WorkspaceEdit } from 'vscode';
import type { FileRef } from '../../worker/protocol';
import { askWhereToSave, type Writing } from '../commands/writing';
import { openEntry } from '../documents/open';
import type { EntryAction } from '../editor/messages';
import { ask } from '../notify';
import { withPassword } from '../password';
import { documentsInTabs, entryUri, fileName, fileRef, type Target, targetName } from '../target';
import { forLabel } from '../text/inert';
import { type WorkerClient, WorkerError } from '../worker-client';
import { withDropped } from './dropped';
import type { ZipChanges } from './zip-changes';

/** Resolves to the path that the page should select, if that is another. */
export async function changeEntry(
  client: WorkerClient,
  zips: ZipChanges,
  source: Uri,
  { kind, entry, isFolder, version, dropped }: EntryAction,
): Promise<string | undefined> {
  const folder = isFolder ? entry : entry.slice(0, Math.max(0, entry.lastIndexOf('/')));
  const name = posix.basename(entry);
  const defaultUri = Uri.joinPath(source, '..');
  const add = async (inputs: FileRef[]): Promise<string> => {
    await addFiles(zips, source, folder, inputs);
    return posix.join(folder, inputs[0].name);
  };
  if (dropped) return withDropped(dropped, add);
  if (kind === 'add' || kind === 'replace') {
    const title = kind === 'add' ? `Add to ${folder || fileName(source)}` : `Replace ${name} With`;
    const chosen = await window.showOpenDialog({
      title: forLabel(title),
      openLabel: kind === 'add' ? 'Add' : 'Replace',
      canSelectMany: kind === 'add',
      defaultUri,
    });
    const inputs = chosen?.map((uri) => fileRef({ source: uri, layers: 0 }));
    if (!inputs) return undefined;
    if (kind === 'add') return add(inputs);
    await zips.apply(source, { kind, entry, input: inputs[0] }, version);
    return undefined;
  }
  if (kind === 'remove') {
    const question = `Delete ${isFolder ? `${entry} and all that is in it` : entry} from ${fileName(source)}? This cannot be undone.`;
    if (await ask(question, 'Delete')) await zips.apply(source, { kind, entry }, version);
    return undefined;
  }
  const path = await askForPath(
    { rename: 'Rename or Move', mkdir: 'New Folder', create: 'New File' }[kind],
    kind === 'rename' ? entry : folder && `${folder}/`,
  );
  if (path === undefined) return undefined;
  if (kind === 'rename') await rename(zips, source, entry, path, version);
  else if (kind === 'mkdir') await zips.apply(source, { kind, entry: path });
  else
    await zips.apply(source, {
      kind: 'write',
      entry: path,
      content: new Uint8Array(0),
      create: true,
      overwrite: false,
    });
  if (kind === 'create') await openEntry(client, { source, entry: path, layers: 0 });
  return path;
}

async function rename(
  zips: ZipChanges,
  source: Uri,
  entry: string,
  to: string,
  version: string,
): Promise<void> {
  const from = entryUri(source, entry);
  const hasTab = documentsInTabs().some(
    ({ query, path }) => query === from.query && `${path}/`.startsWith(`${from.path}/`),
  );
  if (!hasTab) return zips.apply(source, { kind: 'rename', entry, to, replace: false }, version);
  // VS Code then moves the tabs along, with their unsaved changes.
  const edit = new WorkspaceEdit();
  edit.renameFile(from, entryUri(source, to));
  if (!(await workspace.applyEdit(edit))) throw new Error(`${entry} could not be renamed to ${to}.`);
}

export async function addFiles(
  zips: ZipChanges,
  source: Uri,
  folder: string,
  inputs: FileRef[],
): Promise<void> {
  try {
    await zips.apply(source, { kind: 'add', folder, inputs, replace: false });
  } catch (error) {
    if (!(error instanceof WorkerError && error.kind === 'exists')) throw error;
    if (await ask(`${error.message} Nothing has been added.`, 'Replace'))
      await zips.apply(source, { kind: 'add', folder, inputs, replace: true });
  }
}

export async function saveEntry(writing: Writing, entry: Target): Promise<void> {
  const target = await askWhereToSave('Save Entry As', 'Save', entry.source, targetName(entry));
  if (target)
    await withPassword(entry.source, () => writing.write('saveEntry', target, { file: fileRef(entry) }));
}

async function askForPath(title: string, value: string): Promise<string | undefined> {
  const partsOf = (text: string): string[] =>
    text.split(/[/\\]/).filter((part) => part !== '' && part !== '.');
  const start = value.lastIndexOf('/') + 1;
  const typed = await window.showInputBox({
    title,
    prompt: 'Its path in the zip.',
    value,
    valueSelection: [start, value.length - posix.extname(value.slice(start)).length],
    validateInput: (text) => (partsOf(text).includes('..') ? 'A path in a zip cannot have "..".' : undefined),
  });
  return partsOf(typed ?? '').join('/') || undefined;
}
