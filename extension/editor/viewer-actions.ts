/** What the host does for the viewer, beyond passing its requests on. */
import { type Uri, window, workspace } from 'vscode';
import type { Writing } from '../commands/writing';
import { changeHints } from '../hints';
import { act } from '../notify';
import { documentLimit } from '../settings';
import { forLabel, shorten } from '../text/inert';
import { encodings } from './encodings';
import { findHistory } from './find-history';
import type { PageParams, PageRequest, PageResult } from './messages';
import { openInEditor } from './open-in-editor';
import { copy, copyCells, openRecord, saveMatching } from './take-away';
import type { EditorSettings, ViewerPageRequests } from './viewer-messages';

type ViewerRequest = Extract<PageRequest, { method: keyof ViewerPageRequests }>;

export function answerViewer(writing: Writing, source: Uri, request: ViewerRequest): Promise<unknown> {
  const { client } = writing;
  switch (request.method) {
    case 'openInEditor':
      return act(openInEditor(client, source, request.params));
    case 'findHistory':
      return findHistory(request.params.latest);
    case 'copy':
      return act(copy(client, source, request.params));
    case 'copyCells':
      return act(copyCells(client, source, request.params));
    case 'saveMatching':
      return act(saveMatching(writing, source, request.params));
    case 'openRecord':
      return act(openRecord(client, source, request.params));
    case 'pickColumns':
      return pickColumns(request.params);
    case 'chooseTimeFormat':
      changeHints(source, { timeFormat: request.params });
      return Promise.resolve(null);
    case 'pickEncoding':
      return pickEncoding(request.params.current);
  }
}

async function pickColumns({
  titles,
  picked,
}: PageParams<'pickColumns'>): Promise<PageResult<'pickColumns'>> {
  const shown = new Set(picked);
  const items = titles.map((title, index) => ({
    label: forLabel(shorten(title, 200)),
    description: String(index + 1),
    picked: shown.has(index),
    index,
  }));
  const options = {
    matchOnDescription: true,
    placeHolder: picked ? 'Select the columns to show' : 'Go to a column',
  };
  const chosen = await window.showQuickPick(items, { ...options, canPickMany: picked !== undefined });
  return chosen ? [chosen].flat().map(({ index }) => index) : null;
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
