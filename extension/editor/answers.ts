import { type CancellationToken, type Uri } from 'vscode';
import type { Params } from '../../worker/protocol';
import { layerLimit } from '../documents/address';
import { openDocument, showAsText } from '../documents/open';
import { notifyFailure } from '../notify';
import { documentLimit } from '../settings';
import { fileRef } from '../target';
import type { WorkerClient } from '../worker-client';
import type { ForwardedMethod, PageFile, PageParams, PageRequest } from './messages';
import { runCommand } from './page-commands';
import { copy, editorSettings, openExcerpt, pickEncoding } from './viewer-actions';

interface AnswerOptions {
  token: CancellationToken;
  onProgress: (value: unknown) => void;
}

/** Answers one request from the page that shows `source`. */
export async function answer(
  client: WorkerClient,
  source: Uri,
  request: PageRequest,
  options: AnswerOptions,
): Promise<unknown> {
  switch (request.method) {
    case 'describe':
      return describe(client, source, request.params, options.token);
    case 'scan':
    case 'problems':
    case 'members':
    case 'member':
    case 'textForm':
    case 'page':
    case 'locate':
    case 'find':
    case 'nearestMatch':
    case 'filtered': {
      const { layers, ...rest } = request.params;
      const params: Params<ForwardedMethod> = { ...rest, file: fileRef({ source, layers }) };
      return client.request(request.method, params, options);
    }
    case 'openDocument':
      return act(openDocument(client, { ...request.params, source }));
    case 'openAsItIs':
      return act(showAsText(source));
    case 'openExcerpt':
      return act(openExcerpt(client, source, request.params));
    case 'copy':
      return act(copy(client, source, request.params));
    case 'pickEncoding':
      return pickEncoding(request.params.current);
    case 'command':
      return act(runCommand(source, request.params));
  }
}

async function describe(
  client: WorkerClient,
  source: Uri,
  { layers: chosenLayers, since }: PageParams<'describe'>,
  token: CancellationToken,
): Promise<PageFile> {
  // From the outside in, since the file may have been replaced by one with fewer layers than were chosen.
  for (let layers = 0; ; layers++) {
    const params = {
      file: fileRef({ source, layers }),
      since: since?.layers === layers ? since.stamp : undefined,
    };
    const description = await client.request('describe', params, { token });
    if (description.contentFormat !== 'gzip' || layers >= (chosenLayers ?? layerLimit)) {
      const change = since && since.layers !== layers ? 'replaced' : description.change;
      return {
        ...description,
        change,
        layers,
        documentLimit: documentLimit(),
        editor: editorSettings(source),
      };
    }
  }
}

/** An action often hides the page, so its failure is told in a notification. */
async function act(action: PromiseLike<unknown>): Promise<null> {
  await action.then(undefined, notifyFailure);
  return null;
}
