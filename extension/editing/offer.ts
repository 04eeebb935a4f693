/**
 * Offers Edit Content for a read-only document: in its title bar, and when someone types in it.
 *
 * VS Code tells no extension of an attempt to type. It would show a message of ours only if every `gzlens:` URI were
 * read-only, and the entries of a zip are not. Taking over its `type` command would break Vim emulators. So the
 * manifest binds the keys that usually start an edit, for just the documents that are listed here.
 */
import { commands, Disposable, window, workspace } from 'vscode';
import { command } from '../commands/register';
import { notify } from '../notify';
import { documentTarget, fileName } from '../target';
import type { Edits } from './edits';
import { refusalOf } from './planner';

/** The keys of one word make one offer. */
const pauseMilliseconds = 1500;

export function registerOffer(edits: Edits): Disposable {
  const listLocked = (): void => {
    const locked = workspace.textDocuments.filter(({ uri }) => {
      const target = documentTarget(uri);
      return target && refusalOf(target) === undefined && !edits.of(uri);
    });
    const uris = locked.map(({ uri }) => uri.toString());
    if (uris.join() !== listed) void commands.executeCommand('setContext', 'gzlens.lockedDocuments', uris);
    listed = uris.join();
  };

  const offer = async (): Promise<void> => {
    const uri = window.activeTextEditor?.document.uri;
    if (!uri || !documentTarget(uri)) return;
    const isRepeat = lastKey.uri === uri.toString() && performance.now() - lastKey.time < pauseMilliseconds;
    lastKey = { uri: uri.toString(), time: performance.now() };
    if (!isRepeat) {
      notify('info', `${fileName(uri)} is read-only until you choose to edit it.`, {
        'Edit Content': () => commands.executeCommand('gzlens.edit', uri),
        Settings: () => commands.executeCommand('workbench.action.openSettings', 'gzlens.editByDefault'),
      });
    }
    // An edit of nothing has VS Code say at the cursor that the editor is read-only, as the key would have.
    await commands.executeCommand('default:compositionType', { text: '' });
  };

  let listed: string | undefined;
  let lastKey = { uri: '', time: 0 };
  listLocked();
  return Disposable.from(
    command('gzlens.offerEdit', offer),
    workspace.onDidOpenTextDocument(listLocked),
    workspace.onDidCloseTextDocument(listLocked),
    edits.onDidChange(listLocked),
  );
}
