import { commands, type QuickPickItem, type Uri, window } from 'vscode';
import type { Description } from '../../worker/protocol';
import { changeHints } from '../hints';
import { askForPassword } from '../password';
import { fileRef } from '../target';
import type { WorkerClient } from '../worker-client';
import { encodingName } from './encodings';
import type { PageParams } from './messages';
import { pickEncoding } from './viewer-actions';

type Offer = QuickPickItem & { name: string; suits?: (file: Description) => boolean };

const offers: Offer[] = [
  {
    name: 'saveContent',
    label: 'Save Content As…',
    description: 'decompressed, in one file',
    suits: ({ abilities }) => abilities.kind === 'stream',
  },
  { name: 'extract', label: 'Extract…', description: 'each member or entry to its own file' },
  {
    name: 'saveMembers',
    label: 'Save Members As…',
    description: 'some members, still compressed',
    suits: ({ abilities }) => abilities.canJoin,
  },
  {
    name: 'append',
    label: 'Append…',
    description: 'add files at the end',
    suits: ({ abilities, archive }) => abilities.canAppend && (!archive || abilities.canEdit),
  },
  { name: 'compress', label: 'Compress…', description: 'other files, into a new one' },
  {
    name: 'concatenate',
    label: 'Concatenate Files…',
    description: 'with other files, or into one member',
    suits: ({ abilities }) => abilities.canJoin,
  },
  {
    name: 'recover',
    label: 'Recover…',
    description: 'write a healthy copy',
    suits: ({ abilities }) => abilities.canRecover,
  },
  {
    name: 'chooseDictionary',
    label: 'Choose Dictionary…',
    description: 'that it was compressed with',
    suits: ({ abilities }) => abilities.takesDictionary,
  },
  {
    name: 'password',
    label: 'Enter Password…',
    description: 'for encrypted entries',
    suits: ({ abilities }) => abilities.takesPassword,
  },
];

/** Runs the command that the page asks for on `source`, or offers those that suit the file. */
export async function runCommand(
  client: WorkerClient,
  source: Uri,
  { name, ...target }: PageParams<'command'>,
): Promise<void> {
  const offered = async (): Promise<Offer[]> =>
    offersFor(await client.request('describe', { file: fileRef({ ...target, source }) }), target.layers > 0);
  const chosen = name ?? (await window.showQuickPick(offered(), { placeHolder: 'Choose an action' }))?.name;
  if (chosen === 'password') {
    await askForPassword(source);
  } else if (chosen === 'names') {
    const choice = await pickEncoding(undefined, 'Select the encoding of the names');
    if (choice) changeHints(source, { nameEncoding: choice.encoding });
  } else if (chosen !== undefined) {
    // An empty list makes the command ask for its files, where it would take the page's own.
    await commands.executeCommand(`gzlens.${chosen}`, ...(chosen === 'compress' ? [[]] : [source, target]));
  }
}

function offersFor(file: Description, isInner: boolean): Offer[] {
  const { archive } = file;
  const suited = offers.filter(
    ({ name, suits }) => (suits?.(file) ?? true) && !(isInner && ['append', 'concatenate'].includes(name)),
  );
  const current = archive?.nameEncoding
    ? `now ${encodingName(archive.nameEncoding)}`
    : 'where they are not Unicode';
  return archive
    ? [...suited, { name: 'names', label: 'Change the Encoding of Names…', description: current }]
    : suited;
}
