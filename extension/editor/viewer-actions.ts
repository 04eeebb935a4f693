/** What the host does for the viewer, beyond passing its requests on. */
import { env, type Uri, window, workspace } from 'vscode';
import { changeHints } from '../hints';
import { act } from '../notify';
import { documentLimit } from '../settings';
import { fileRef } from '../target';
import { formatNumber } from '../text/quantities';
import { type WorkerClient, WorkerError } from '../worker-client';
import { encodings } from './encodings';
import { findHistory } from './find-history';
import type { PageParams, PageRequest, PageResult } from './messages';
import { openInEditor } from './open-in-editor';
import type { EditorSettings, ViewerPageRequests } from './viewer-messages';

/** In characters. The text crosses to the window in one message. */
const copyLimit = 10_000_000;

type ViewerRequest = Extract<PageRequest, { method: keyof ViewerPageRequests }>;

export function answerViewer(client: WorkerClient, source: Uri, request: ViewerRequest): Promise<unknown> {
  switch (request.method) {
    case 'openInEditor':
      return act(openInEditor(client, source, request.params));
    case 'findHistory':
      return findHistory(request.params.latest);
    case 'copy':
      return act(copy(client, source, request.params));
    case 'chooseTimeFormat':
      changeHints(source, { timeFormat: request.params });
      return Promise.resolve(null);
    case 'pickEncoding':
      return pickEncoding(request.params.current);
  }
}

async function copy(client: WorkerClient, source: Uri, params: PageParams<'copy'>): Promise<void> {
  const { entry, layers, ...range } = params;
  try {
    const file = fileRef({ source, entry, layers });
    await env.clipboard.writeText(await client.request('text', { ...range, file, limit: copyLimit }));
  } catch (error) {
    if (!(error instanceof WorkerError) || error.kind !== 'too-large') throw error;
    throw new WorkerError(
      'too-large',
      `Nothing was copied: the selection is over the limit of ${formatNumber(copyLimit)} characters. Select less, or use "gzlens cat".`,
    );
  }
}

export async function pickEncoding(
  current: string | undefined,
  placeHolder = 'Select the encoding to read the content in',
): Promise<PageResult<'pickEncoding'>> {
  const items = [
    { label: 'Detect from Content', description: '', encoding: undefined },
    ...Object.entries(encodings).map(([encoding, { name, script }]) => ({
      label: name,
      description: script,
      encoding,
    })),
  ].map((item) =>
    item.encoding === current ? { ...item, description: `${item.description} (current)` } : item,
  );
  const picked = await window.showQuickPick(items, {
    placeHolder,
    matchOnDescription: true,
  });
  return picked ? { encoding: picked.encoding } : null;
}

/** The font itself reaches the page in VS Code's style variables. */
export function editorSettings(source: Uri): EditorSettings {
  const settings = workspace.getConfiguration('editor', source);
  const positive = (key: string, fallback: number): number => {
    const value = settings.get(key);
    return typeof value === 'number' && value > 0 ? value : fallback;
  };
  // As in the text editor, a small height is a multiple of the font's size.
  const height = positive('lineHeight', 1.35);
  return {
    wordWrap: settings.get<string>('wordWrap', 'off') !== 'off',
    documentLimit: documentLimit(),
    tabSize: Math.ceil(positive('tabSize', 4)),
    lineHeight: Math.max(Math.round(height < 8 ? height * positive('fontSize', 14) : height), 8),
  };
}
