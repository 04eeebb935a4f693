/** Hands what the viewer shows to the text editor. */
import { Range, type Uri, workspace } from 'vscode';
import type { DocumentChoice } from '../../worker/protocol';
import { withProgress } from '../commands/progress';
import { documentUri, showAsText } from '../documents/open';
import { notify } from '../notify';
import { documentLimit } from '../settings';
import { fileRef, targetName } from '../target';
import { formatNumber, formatSize } from '../text/quantities';
import type { WorkerClient } from '../worker-client';
import type { PageParams } from './messages';

export async function openInEditor(
  client: WorkerClient,
  source: Uri,
  { entry, layers, ...shown }: PageParams<'openInEditor'>,
): Promise<void> {
  const target = { source, entry, layers };
  const limit = documentLimit();
  const choice = await withProgress(`Opening ${targetName(target)} in the text editor`, (_, token) =>
    client.request('chooseDocument', { ...shown, file: fileRef(target), limit }, { token }),
  );
  const { kind, excerpt, encoding, start, end } = choice;
  const lines = linesOf(choice);
  const remark = [excerpt?.filters && 'filtered', lines].filter(Boolean).join(', ');
  // All of a plain file opens as the file itself, so that it can be edited.
  const isItself = !excerpt && (await client.request('describe', { file: fileRef(target) })).isPlain;
  const uri = isItself ? source : await documentUri(client, { ...target, excerpt }, remark);
  // This fails for unsaved text, and for what VS Code takes for binary. The editor then opens as it would by itself.
  if (encoding !== 'utf8')
    await workspace.openTextDocument(uri, { encoding }).then(undefined, () => undefined);
  const selection = new Range(start.line, start.character, end.line, end.character);
  await showAsText(uri, { preview: false, selection });

  if (kind !== 'around' || !lines) return;
  const all = excerpt?.filters ? 'The filtered lines are' : 'The content is';
  notify(
    'info',
    `Opened a part of ${targetName(target)}: ${lines}. ${all} more than the ${formatSize(limit)} that a text ` +
      'editor is given (gzlens.documentLimit). The viewer shows and searches all of it.',
  );
}

function linesOf({ lines }: DocumentChoice): string | undefined {
  if (!lines) return undefined;
  const { first, last } = lines;
  return first === last
    ? `in line ${formatNumber(first)}`
    : `lines ${formatNumber(first)} to ${formatNumber(last)}`;
}
