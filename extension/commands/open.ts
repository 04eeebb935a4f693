import { commands } from 'vscode';
import { openDocument } from '../documents/open';
import type { OverviewEditor } from '../editor/provider';
import { notify } from '../notify';
import type { OpenFiles } from '../open-files';
import { editorViewType } from '../target';
import { type WorkerClient, WorkerError } from '../worker-client';
import { commandTargets } from './inputs';

/** Open With Gzip Lens: what a click on a `.gz` does, for a file of any name. */
export async function open(args: unknown[]): Promise<void> {
  for (const { source } of await commandTargets(args, { title: 'Open With Gzip Lens' }, true)) {
    await commands.executeCommand('vscode.openWith', source, editorViewType, { preview: false });
  }
}

/** From a member's document, this also selects that member; from an excerpt, it goes to where that starts. */
export async function showOverview(editor: OverviewEditor, args: unknown[]): Promise<void> {
  for (const target of await commandTargets(args, { title: 'Show Overview' }, true)) {
    const { source, layers, member, excerpt } = target;
    if (excerpt && member === undefined) await editor.show(source, { layers, offset: excerpt.offset });
    else await editor.show(source, member !== undefined || layers > 0 ? { layers, member } : undefined);
  }
}

export async function openJoined(
  client: WorkerClient,
  files: OpenFiles,
  editor: OverviewEditor,
  args: unknown[],
): Promise<void> {
  for (const { source, layers } of await commandTargets(args, { title: 'Open All Members as Text' })) {
    try {
      await files.during([source], () => openDocument(client, { source, layers }));
    } catch (error) {
      if (!(error instanceof WorkerError && error.kind === 'too-large')) throw error;
      notify('warning', error.message, { 'Show Overview': () => editor.show(source) });
    }
  }
}
