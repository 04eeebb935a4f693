import { type CancellationToken, commands, type Uri } from 'vscode';
import type { Params } from '../../worker/protocol';
import { layerLimit } from '../documents/address';
import { openDocument, showAsText } from '../documents/open';
import { notifyFailure } from '../notify';
import { documentLimit } from '../settings';
import { fileRef } from '../target';
import type { WorkerClient } from '../worker-client';
import type { ForwardedMethod, PageFile, PageRequest } from './messages';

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
      return describe(client, source, request.params.layers, options.token);
    case 'scan':
    case 'problems':
    case 'members':
    case 'member':
    case 'preview': {
      const { layers, ...rest } = request.params;
      const params: Params<ForwardedMethod> = { ...rest, file: fileRef({ source, layers }) };
      return client.request(request.method, params, options);
    }
    case 'openDocument':
      return act(openDocument(client, { ...request.params, source }));
    case 'openAsItIs':
      return act(showAsText(source));
    case 'openLimitSetting':
      return act(commands.executeCommand('workbench.action.openSettings', 'gzlens.documentLimit'));
    case 'verify':
      return act(commands.executeCommand('gzlens.verify', source, { layers: request.params.layers }));
  }
}

async function describe(
  client: WorkerClient,
  source: Uri,
  chosenLayers: number | undefined,
  token: CancellationToken,
): Promise<PageFile> {
  // From the outside in, since the file may have been replaced by one with fewer layers than were chosen.
  for (let layers = 0; ; layers++) {
    const description = await client.request('describe', { file: fileRef({ source, layers }) }, { token });
    if (description.contentFormat !== 'gzip' || layers >= (chosenLayers ?? layerLimit)) {
      return { ...description, layers, documentLimit: documentLimit() };
    }
  }
}

/** An action often hides the page, so its failure is told in a notification. */
async function act(action: PromiseLike<unknown>): Promise<null> {
  await action.then(undefined, notifyFailure);
  return null;
}
