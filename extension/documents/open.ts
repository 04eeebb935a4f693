import { commands, type TextDocumentShowOptions, Uri, workspace } from 'vscode';
import type { BodyFacts } from '../../worker/protocol';
import { withPassword } from '../password';
import { documentLimit } from '../settings';
import { contentRef, entryUri, fileRef, isEntry, type Target, targetName } from '../target';
import {
  asJsonName,
  bodyDocumentName,
  hasOurSuffix,
  isJsonName,
  joinedDocumentName,
  memberDocumentName,
} from '../text/names';
import { formatNumber, formatSize } from '../text/quantities';
import { type WorkerClient, WorkerError } from '../worker-client';
import { encodeAddress } from './address';

/** The size of a target's content. Fails with `too-large` if a text document may not hold it. */
export async function documentSize(client: WorkerClient, target: Target): Promise<number> {
  const limit = documentLimit();
  const size = await client.request('measure', { ...contentRef(target), limit });
  if (size !== null) return size;
  throw new WorkerError(
    'too-large',
    `${partName(target)} of ${targetName(target)} is over the ${formatSize(limit)} limit for a text document (gzlens.documentLimit).`,
  );
}

export function bodyFacts(client: WorkerClient, target: Target & { member: number }): Promise<BodyFacts> {
  return client.request('body', { file: fileRef(target), member: target.member, limit: documentLimit() });
}

/** What a message calls the part of the file that a target selects. */
export function partName({ member, excerpt, body }: Target): string {
  if (excerpt) return excerpt.filters ? 'The filtered text' : 'This part';
  if (member === undefined) return 'The content';
  return `${body ? 'The body of member' : 'Member'} ${formatNumber(member)}`;
}

/**
 * The URI of a target's document. Fails where there can be no such document.
 * @param remark What the tab of an excerpt says of it, before the name's extension.
 */
export async function documentUri(client: WorkerClient, target: Target, remark = ''): Promise<Uri> {
  const file = fileRef(target);
  const { refusal, storedName } = await client.request('describe', { file });
  if (refusal !== undefined) throw new WorkerError('failed', refusal);
  await documentSize(client, target);

  // The Explorer's URI, so that an entry has one tab. What is damaged gets a read-only one.
  if (isEntry(target) && (await client.request('scan', { file })).errorCount === 0)
    return entryUri(target.source, target.entry);
  let name: string;
  if (target.excerpt) {
    // Counting the members would mean waiting for the scan.
    name = joinedDocumentName(file.name, storedName);
    if (remark) name = name.replace(/(\.[a-z]\w*(\.\d+)?)?$/i, (extension) => ` (${remark})${extension}`);
  } else if (target.member === undefined) {
    const { memberCount } = await client.request('scan', { file });
    name = (memberCount > 1 ? joinedDocumentName : memberDocumentName)(file.name, storedName);
  } else if (target.body) {
    name = bodyDocumentName(await bodyFacts(client, { ...target, member: target.member }));
  } else {
    const member = await client.request('member', { file, member: target.member });
    name = memberDocumentName(file.name, member.name);
  }
  if (target.formatted && (target.excerpt || !isJsonName(name))) name = asJsonName(name);
  return Uri.from(
    encodeAddress({ ...target, source: file.uri }, workspace.asRelativePath(target.source), name),
  );
}

/** Opens a URI in the text editor, whatever other editor claims its name. */
export async function showAsText(uri: Uri, options: TextDocumentShowOptions = {}): Promise<void> {
  await commands.executeCommand('vscode.openWith', uri, 'default', options);
}

/** Opens a target's document in a tab of its own, so that it does not replace the page that it came from. */
export async function openDocument(client: WorkerClient, target: Target): Promise<void> {
  await showAsText(await documentUri(client, target), { preview: false });
}

/** Leaves the choice of editor to VS Code, so that an image gets its preview. */
export async function openEntry(client: WorkerClient, target: Target): Promise<void> {
  const uri = await withPassword(target.source, () => documentUri(client, target));
  await (hasOurSuffix(uri.path)
    ? showAsText(uri, { preview: false })
    : commands.executeCommand('vscode.open', uri, { preview: false }));
}
