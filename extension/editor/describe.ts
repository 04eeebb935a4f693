import type { CancellationToken } from 'vscode';
import { isContainerKind } from '../../worker/protocol';
import { hintsOf } from '../hints';
import { documentLimit, timeFormats } from '../settings';
import { fileName, fileRef, type Target } from '../target';
import type { WorkerClient } from '../worker-client';
import type { PageFile, PageParams } from './messages';
import { editorSettings } from './viewer-actions';

/** From the outside in, since the file may have been replaced by one with fewer layers than were chosen. */
export async function describePage(
  client: WorkerClient,
  start: Target,
  { place, since }: PageParams<'describe'>,
  token: CancellationToken,
): Promise<Omit<PageFile, 'layout'>> {
  const { source } = start;
  const { entry, layers: chosen = Infinity } = place ?? { entry: start.entry };
  let isAllGzip = true;
  for (let layers = entry ? 1 : 0; ; layers++) {
    const content = { entry, layers };
    const description = await client.request(
      'describe',
      { file: fileRef({ source, ...content }), since: since?.stamp },
      { token },
    );
    const { format, contentKind, archive, isAtLimit, refusal } = description;
    isAllGzip &&= format === 'gzip';
    if (isContainerKind(contentKind) && !archive && !isAtLimit && refusal === undefined && layers < chosen)
      continue;
    const hasOtherLayers = since !== undefined && since.entry === entry && since.layers !== layers;
    return {
      ...description,
      change: hasOtherLayers ? 'replaced' : description.change,
      content,
      name: fileName(source),
      isAllGzip,
      reading: JSON.stringify([hintsOf(source)?.revision ?? 0, timeFormats()]),
      documentLimit: documentLimit(),
      editor: editorSettings(source),
    };
  }
}
