import type { CancellationToken } from 'vscode';
import type { Params } from '../../worker/protocol';
import { changeEntry, saveEntry } from '../archives/entry-actions';
import type { ZipChanges } from '../archives/zip-changes';
import type { Writing } from '../commands/writing';
import { openDocument, openEntry, showAsText } from '../documents/open';
import { act, notifyFailure } from '../notify';
import { askForPassword } from '../password';
import { fileRef, type Target } from '../target';
import type { WorkerClient } from '../worker-client';
import { describePage } from './describe';
import { type ForwardedMethod, forwardedMethods, type PageRequest } from './messages';
import { runCommand } from './page-commands';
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
        return describePage(client, start, request.params, options.token);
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
      case 'openAsItIs':
        return act(start.entry ? openEntry(client, { ...start, layers: 0 }) : showAsText(source));

      case 'command':
        return act(runCommand(client, source, request.params));
      default:
        return answerViewer(client, source, request);
    }
  }
}

function isForwarded(request: PageRequest): request is Extract<PageRequest, { method: ForwardedMethod }> {
  return (forwardedMethods as readonly string[]).includes(request.method);
}
