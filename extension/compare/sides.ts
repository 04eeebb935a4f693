/** Works out what each side of a comparison holds, and which document shows it. */
import { type Uri, workspace } from 'vscode';
import { isContainerKind } from '../../worker/protocol';
import { documentUri } from '../documents/open';
import { documentAt } from '../editing/edits';
import { withPassword } from '../password';
import { fileRef, type Target, targetName } from '../target';
import { hasOurSuffix, isJsonName, isMedia } from '../text/names';
import { formatNumber } from '../text/quantities';
import { type WorkerClient, WorkerError } from '../worker-client';

export interface Side {
  /** With all layers of compression taken off. */
  target: Target;
  kind: 'text' | 'binary' | 'archive';
  /** Whether its text is only in an editor, where the worker cannot read it. */
  isUnsaved?: boolean;
}

export async function sideOf(client: WorkerClient, given: Target): Promise<Side> {
  const { source, entry, member, excerpt } = given;
  if (source.scheme === 'untitled' || documentAt(source)?.isDirty)
    return { target: { ...given, plain: true }, kind: 'text', isUnsaved: true };
  const isPart = member !== undefined || excerpt !== undefined;
  for (let { layers } = given; ; layers++) {
    // The worker compares members, so the body of a WARC record stands for the whole record.
    const target = { ...given, layers, body: undefined, entry: entry === '' ? undefined : entry };
    const { refusal, archive, abilities, contentKind, isAtLimit } = await withPassword(source, () =>
      client.request('describe', { file: fileRef({ ...target, plain: true }) }),
    );
    if (refusal !== undefined) throw new Error(`${targetName(target)} cannot be compared. ${refusal}`);
    if (archive && !isPart) return { target, kind: 'archive' };
    if (isContainerKind(contentKind) && !isPart && !isAtLimit) continue;
    const isPlain = !target.entry && !isContainerKind(abilities.kind);
    return {
      target: { ...target, ...(isPlain && { plain: true }) },
      kind: contentKind === 'text' ? 'text' : 'binary',
    };
  }
}

/** The document that a diff can show for a side. Undefined if it is too large, or is bytes that no editor shows. */
export async function documentOf(client: WorkerClient, side: Side): Promise<Uri | undefined> {
  const { target, kind, isUnsaved } = side;
  if (isUnsaved) return target.source;
  try {
    const uri = await documentUri(client, target);
    if (kind !== 'text' && !isMedia(uri.path)) return undefined;
    // A plain file is shown itself, so that it can be edited, unless its name would bring up our page.
    const isItself =
      target.plain && !target.excerpt && !target.formatted && !hasOurSuffix(target.source.path);
    return isItself ? target.source : uri;
  } catch (error) {
    if (error instanceof WorkerError && error.kind === 'too-large') return undefined;
    throw error;
  }
}

/**
 * The documents of both sides as formatted JSON, if either side is minified. A diff of one long line shows nothing.
 * @param documents Those of the sides as they are stored.
 */
export async function formattedDocuments(
  client: WorkerClient,
  sides: Side[],
  documents: Uri[],
): Promise<[Uri, Uri] | undefined> {
  if (!documents.some(({ path }) => isJsonName(path))) return undefined;
  if (sides.some(({ isUnsaved, target }) => isUnsaved ?? target.excerpt)) return undefined;
  const areMinified = await Promise.all(
    sides.map(({ target }) =>
      client.request('isMinifiedJson', { file: fileRef(target), member: target.member }),
    ),
  );
  if (!areMinified.includes(true)) return undefined;
  const [left, right] = await Promise.all(
    sides.map((side) => documentOf(client, { ...side, target: { ...side.target, formatted: true } })),
  );
  return left && right && [left, right];
}

/** Names for two targets that tell them apart. */
export function namesOf(targets: [Target, Target]): [string, string] {
  const withMember = (name: string, { member }: Target): string =>
    member === undefined ? name : `${name} (member ${formatNumber(member)})`;
  const pathOf = ({ source, entry }: Target): string =>
    workspace.asRelativePath(source) + (entry ? `/${entry}` : '');
  const withScheme = (target: Target): string =>
    target.source.scheme === 'file' ? targetName(target) : `${targetName(target)} (${target.source.scheme})`;
  const choices = [targetName, pathOf, withScheme].map((nameOf) =>
    targets.map((target) => withMember(nameOf(target), target)),
  );
  const [left, right] = choices.find(([first, second]) => first !== second) ?? choices[0];
  return [left, right];
}
