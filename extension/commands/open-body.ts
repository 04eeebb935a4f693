import { commands, workspace } from 'vscode';
import { bodyFacts, documentUri, showAsText } from '../documents/open';
import { notify } from '../notify';
import type { OpenFiles } from '../open-files';
import type { Target } from '../target';
import { formatNumber } from '../text/quantities';
import type { WorkerClient } from '../worker-client';
import { commandTargets } from './inputs';

/** The character sets whose VS Code id is not just their name without punctuation. Browsers read Latin-1 as 1252. */
const encodingIds = new Map([
  ['iso88591', 'windows1252'],
  ['latin1', 'windows1252'],
  ['big5', 'cp950'],
  ['gb2312', 'gbk'],
  ['windows31j', 'shiftjis'],
]);

/** Open Response Body: shows what a WARC member fetched, decoded, as text or as a picture. */
export async function openBody(client: WorkerClient, files: OpenFiles, args: unknown[]): Promise<void> {
  for (const { source, entry, layers, member } of await commandTargets(args, {
    title: 'Open Response Body',
  })) {
    if (member === undefined)
      throw new Error(
        "Right-click a response in a WARC file's list of members, and choose Open Response Body.",
      );
    await files.during([source], () => show(client, { source, entry, layers, member, body: true }));
  }
}

async function show(client: WorkerClient, target: Target & { member: number }): Promise<void> {
  const uri = await documentUri(client, target);
  const { isImage, charset = 'utf-8', faults, absentCodings } = await bodyFacts(client, target);
  if (isImage) {
    await commands.executeCommand('vscode.open', uri, { preview: false });
  } else {
    const name = charset.replace(/[-_]/g, '');
    // This fails for what VS Code takes for binary. The editor then says so by itself.
    await workspace
      .openTextDocument(uri, { encoding: encodingIds.get(name) ?? name })
      .then(undefined, () => undefined);
    // The text editor is named, since another editor may claim HTML or SVG and run its scripts.
    await showAsText(uri, { preview: false });
  }

  const subject = `The body of member ${formatNumber(target.member)}`;
  if (faults.length > 0) notify('warning', `${subject} is incomplete. ${faults.join(' ')}`);
  else if (absentCodings.length > 0)
    notify(
      'info',
      `${subject} is stored without the coding that its header names (${absentCodings.join(', ')}).`,
    );
}
