/** The common case, one healthy member of text, skips the page: its tab is swapped for the document. */
import { CancellationTokenSource, type Uri } from 'vscode';
import type { FileRef, Summary } from '../../worker/protocol';
import { documentUri } from '../documents/open';
import { openMode } from '../settings';
import { fileRef, pageTarget } from '../target';
import type { WorkerClient } from '../worker-client';

const smallContent = 4 * 1024 * 1024;

/** The document that should stand in for a file's page, if any. It never waits for the scan of a large file. */
export async function documentInsteadOfPage(client: WorkerClient, source: Uri): Promise<Uri | undefined> {
  const mode = openMode();
  // The page shows a compressed SVG as a picture.
  if (mode === 'overview' || (mode === 'auto' && /\.svgz$/i.test(source.path))) return undefined;
  const target = pageTarget(source);
  const file = fileRef(target);
  try {
    const { abilities, contentKind, compressedSize } = await client.request('describe', { file });
    if (abilities.kind !== 'stream' || abilities.joinsFiles || contentKind !== 'text') return undefined;
    // Text that is stored, not deflated, is a little larger inside the file than outside.
    const mayBeSmall = compressedSize <= 1.25 * smallContent;
    if (mode === 'auto' && !(mayBeSmall && (await isOneSmallHealthyMember(client, file)))) return undefined;
    return await documentUri(client, target);
  } catch {
    // The page meets the same failure, and has room to explain it.
    return undefined;
  }
}

/** Answers no at the first report that rules it out, as the tab is blank meanwhile. */
function isOneSmallHealthyMember(client: WorkerClient, file: FileRef): Promise<boolean> {
  const cancellation = new CancellationTokenSource();
  return new Promise<boolean>((resolve, reject) => {
    const judge = ({ done, memberCount, size, errorCount, warningCount }: Summary): void => {
      if (memberCount > 1 || size > smallContent || errorCount + warningCount > 0) resolve(false);
      else if (done) resolve(memberCount === 1);
    };
    client.request('scan', { file }, { token: cancellation.token, onProgress: judge }).then(judge, reject);
  }).finally(() => {
    cancellation.cancel();
    cancellation.dispose();
  });
}
