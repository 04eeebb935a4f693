/** Takes text out of the viewer: to the clipboard, to a file, or one record to a document. */
import { env, type Uri } from 'vscode';
import { askWhereToSave, type Writing } from '../commands/writing';
import { openDocument } from '../documents/open';
import { diskFile } from '../logs/set-uri';
import { fileRef, targetName } from '../target';
import { memberDocumentName } from '../text/names';
import { formatNumber } from '../text/quantities';
import { type WorkerClient, WorkerError } from '../worker-client';
import type { PageParams } from './messages';

/** In characters. The text crosses to the window in one message. */
const copyLimit = 10_000_000;

export function copy(client: WorkerClient, source: Uri, params: PageParams<'copy'>): Promise<void> {
  const { entry, layers, ...range } = params;
  return toClipboard(
    client.request('text', { ...range, file: fileRef({ source, entry, layers }), limit: copyLimit }),
  );
}

export function copyCells(client: WorkerClient, source: Uri, params: PageParams<'copyCells'>): Promise<void> {
  const { entry, layers, ...range } = params;
  return toClipboard(
    client.request('cells', { ...range, file: fileRef({ source, entry, layers }), limit: copyLimit }),
  );
}

async function toClipboard(text: Promise<string>): Promise<void> {
  try {
    await env.clipboard.writeText(await text);
  } catch (error) {
    if (!(error instanceof WorkerError) || error.kind !== 'too-large') throw error;
    throw new WorkerError(
      'too-large',
      `Nothing was copied: the selection is over the limit of ${formatNumber(copyLimit)} characters. Select less, or use "gzlens cat".`,
    );
  }
}

export async function saveMatching(
  writing: Writing,
  source: Uri,
  params: PageParams<'saveMatching'>,
): Promise<void> {
  const { entry, layers, ...request } = params;
  const onDisk = diskFile(source) ?? source;
  const name = memberDocumentName(targetName({ source: onDisk, entry, layers }), null);
  const target = await askWhereToSave(
    'Save Matching Lines As (a suffix such as .gz compresses them)',
    'Save',
    onDisk,
    name.replace(/(\.[a-z]\w*)?$/i, '.filtered$&'),
  );
  if (target)
    await writing.write('saveLines', target, { ...request, file: fileRef({ source, entry, layers }) });
}

export async function openRecord(
  client: WorkerClient,
  source: Uri,
  params: PageParams<'openRecord'>,
): Promise<void> {
  const { entry, layers, offset, length, isJson } = params;
  await openDocument(client, { source, entry, layers, excerpt: { offset, length }, formatted: isJson });
}
