import { type CancellationToken, commands, env } from 'vscode';
import type { Params } from '../../worker/protocol';
import { changeEntry, saveEntry } from '../archives/entry-actions';
import type { ZipChanges } from '../archives/zip-changes';
import type { Writing } from '../commands/writing';
import { openDocument, openEntry, showAsText } from '../documents/open';
import { act, notify, notifyFailure } from '../notify';
import { askForPassword } from '../password';
import { documentLimit } from '../settings';
import { withPassword } from '../password';
import { fileRef, type Target } from '../target';
import type { WorkerClient } from '../worker-client';
import { describePage } from './describe';
import { type ForwardedMethod, forwardedMethods, type PageRequest } from './messages';
import type { SavedLayouts } from './saved-layouts';
import { answerViewer } from './viewer-actions';

interface AnswerOptions {
  token: CancellationToken;
  onProgress: (value: unknown) => void;
}

/** Answers the requests of pages. */
export class Answers {
  constructor(
    private readonly client: WorkerClient,
    private readonly writing: Writing,
    private readonly zips: ZipChanges,
    private readonly layouts: SavedLayouts,
  ) {}

  /** @param start What the page was opened on. */
  async answer(start: Target, request: PageRequest, options: AnswerOptions): Promise<unknown> {
    const { client } = this;
    const { source } = start;
    if (isForwarded(request)) {
      const { entry, layers, ...rest } = request.params;
      const params: Params<ForwardedMethod> = { ...rest, file: fileRef({ source, entry, layers }) };
      return client.request(request.method, params, options);
    }
    switch (request.method) {
      case 'describe':
        return {
          // A 7z may need its password even to be listed.
          ...(await withPassword(source, () => describePage(client, start, request.params, options.token))),
          layout: this.layouts.of(source),
        };
      case 'openDocument':
        return act(openDocument(client, { ...request.params, source }));
      case 'openEntry':
        return act(openEntry(client, { ...request.params, source }));
      case 'saveEntry':
        return act(saveEntry(this.writing, { ...request.params, source }));
      case 'changeEntry':
        return (await changeEntry(client, this.zips, source, request.params).catch(notifyFailure)) ?? null;
      case 'askForPassword':
        return act(askForPassword(source));
      case 'countRotated':
        return source.scheme === 'file'
          ? (await client.request('rotatedSet', { path: source.fsPath })).fileCount
          : 0;
      case 'openAsItIs':
        return act(start.entry ? openEntry(client, { ...start, layers: 0 }) : showAsText(source));

      case 'command':
        return act(commands.executeCommand(`gzlens.${request.params.name}`, source, request.params));
      case 'image':
        return client.request(
          'read',
          { file: fileRef({ ...request.params, source }), limit: documentLimit() },
          options,
        );
      case 'copyText':
        return act(env.clipboard.writeText(request.params));
      case 'saveLayout':
        return act(this.layouts.save(source, request.params));
      case 'reportFailure':
        notify('error', request.params);
        return null;
      default:
        return answerViewer(this.writing, source, request);
    }
  }
}

function isForwarded(request: PageRequest): request is Extract<PageRequest, { method: ForwardedMethod }> {
  return (forwardedMethods as readonly string[]).includes(request.method);
}
