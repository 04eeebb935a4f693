import { commands, type QuickPickItem, type Uri, window } from 'vscode';
import type { Description } from '../../worker/protocol';
import { changeHints } from '../hints';
import { askForPassword } from '../password';
import { fileRef } from '../target';
import type { WorkerClient } from '../worker-client';
import { encodingName } from './encodings';
import type { PageParams } from './messages';
import { pickEncoding } from './viewer-actions';

type Offer = QuickPickItem & { name: string; formats?: string[] };

const offers: Offer[] = [
  {
    name: 'saveContent',
    label: 'Save Content As…',
    description: 'decompressed, in one file',
    formats: ['gzip', 'zstd', 'zlib', 'deflate'],
  },
  { name: 'extract', label: 'Extract…', description: 'each member or entry to its own file' },
  {
    name: 'saveMembers',
    label: 'Save Members As…',
    description: 'some members, still compressed',
    formats: ['gzip', 'zstd'],
  },
  { name: 'append', label: 'Append…', description: 'add files at the end', formats: ['gzip', 'zstd', 'zip'] },
  { name: 'compress', label: 'Compress…', description: 'other files, into a new one' },
  {
    name: 'concatenate',
    label: 'Concatenate Files…',
    description: 'with other files, or into one member',
    formats: ['gzip', 'zstd'],
  },
  { name: 'recover', label: 'Recover…', description: 'write a healthy copy', formats: ['gzip'] },
  {
    name: 'chooseDictionary',
    label: 'Choose Dictionary…',
    description: 'that it was compressed with',
    formats: ['zstd', 'zlib', 'deflate'],
  },
  { name: 'password', label: 'Enter Password…', description: 'for encrypted entries', formats: ['zip'] },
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

function offersFor({ format, archive }: Description, isInner: boolean): Offer[] {
  const suited = offers.filter(
    ({ name, formats = [format] }) =>
      formats.includes(format) &&
      !(name === 'append' && archive?.format === 'tar') &&
      !(isInner && ['append', 'concatenate'].includes(name)),
  );
  const current = archive?.nameEncoding
    ? `now ${encodingName(archive.nameEncoding)}`
    : 'where they are not Unicode';
  return archive
    ? [...suited, { name: 'names', label: 'Change the Encoding of Names…', description: current }]
    : suited;
}
