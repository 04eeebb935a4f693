/** Open Formatted, and its button in the title bar of a document that is JSON on one line. */
import { commands, Disposable, Range, type TextDocument, workspace } from 'vscode';
import { commandTargets } from '../commands/inputs';
import { command } from '../commands/register';
import type { OpenFiles } from '../open-files';
import { contentRef, documentTarget, type Target, targetName } from '../target';
import { type WorkerClient, WorkerError } from '../worker-client';
import { scheme } from './address';
import { openDocument, partName } from './open';

export function registerFormatting(client: WorkerClient, files: OpenFiles): Disposable {
  let listed: string | undefined;
  const listMinified = (): void => {
    const uris = workspace.textDocuments.filter(isMinified).map(({ uri }) => uri.toString());
    if (uris.join() !== listed) void commands.executeCommand('setContext', 'gzlens.minifiedDocuments', uris);
    listed = uris.join();
  };
  const onDocument = ({ uri }: TextDocument): void => {
    if (uri.scheme === scheme) listMinified();
  };
  listMinified();
  return Disposable.from(
    command('gzlens.openFormatted', async (args) => {
      for (const target of await commandTargets(args, { title: 'Open Formatted' }, true))
        await files.during([target.source], () => openFormatted(client, target));
    }),
    workspace.onDidOpenTextDocument(onDocument),
    workspace.onDidCloseTextDocument(onDocument),
    workspace.onDidChangeTextDocument(({ document }) => onDocument(document)),
  );
}

function isMinified(document: TextDocument): boolean {
  const target = documentTarget(document.uri);
  // The formatted copy is made from the file, so it would lack unsaved changes.
  if (!target || target.formatted || document.isDirty || document.lineCount > 2) return false;
  const isOneLine = document.lineCount === 1 || document.lineAt(1).isEmptyOrWhitespace;
  const start = document.getText(new Range(0, 0, 0, 20));
  return isOneLine && (document.languageId === 'json' ? /^\s*[[{]/ : /^\s*(\[\s*)*\{\s*"/).test(start);
}

async function openFormatted(client: WorkerClient, target: Target): Promise<void> {
  const subject = `${partName(target)} of ${targetName(target)}`;
  const verdict = await client.request('judgeJson', contentRef(target)).catch((error: unknown) => {
    const isTooLarge = error instanceof WorkerError && error.kind === 'too-large';
    throw isTooLarge ? new Error(`${subject} is too large. ${error.message}`) : error;
  });
  if (verdict === 'json-lines')
    throw new Error(
      `${subject} is JSON Lines, with a value on each line. Only a single JSON value can be formatted.`,
    );
  if (verdict === 'not-json') throw new Error(`${subject} is not JSON, so it cannot be formatted.`);
  await openDocument(client, { ...target, formatted: true });
}
