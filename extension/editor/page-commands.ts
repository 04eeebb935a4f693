import { commands, type Uri, window } from 'vscode';
import type { PageParams } from './messages';

const offered = [
  { name: 'saveContent', label: 'Save Content As…', description: 'decompressed, in one file' },
  { name: 'extract', label: 'Extract…', description: 'each member to its own file' },
  { name: 'saveMembers', label: 'Save Members As…', description: 'some members, still compressed' },
  { name: 'append', label: 'Append…', description: 'add files as new members' },
  { name: 'compress', label: 'Compress…', description: 'other files, into a new one' },
  { name: 'concatenate', label: 'Concatenate Files…', description: 'with other files, or into one member' },
  { name: 'recover', label: 'Recover…', description: 'write a healthy copy' },
];

/** Runs the command that the page asks for on `source`, or offers those that write. */
export async function runCommand(source: Uri, { name, ...target }: PageParams<'command'>): Promise<void> {
  const chosen = name ?? (await window.showQuickPick(offered, { placeHolder: 'Choose an action' }))?.name;
  if (chosen === undefined) return;
  // An empty list makes the command ask for its files, where it would take the page's own.
  await commands.executeCommand(`gzlens.${chosen}`, ...(chosen === 'compress' ? [[]] : [source, target]));
}
