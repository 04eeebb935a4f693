/** The commands that write new files from one compressed file. */
import { window } from 'vscode';
import { type MemberChoice, parseMemberChoice } from '../../worker/protocol';
import { ask, messageOf } from '../notify';
import { offerPassword } from '../password';
import { fileRef, type Target, targetName } from '../target';
import { forNotification } from '../text/inert';
import { memberDocumentName, withInfix } from '../text/names';
import { WorkerError } from '../worker-client';
import { askForFolder } from './ask-folder';
import { fileTargets } from './inputs';
import { askWhereToSave, type Writing } from './writing';

export async function extract(writing: Writing, args: unknown[]): Promise<void> {
  const chosen = await oneTarget(args, 'Extract');
  if (!chosen) return;
  const { only } = (args[1] ?? {}) as { only?: unknown };
  const folder = await askForFolder(`Extract ${targetName(chosen)} Into`, chosen.source);
  if (!folder) return;
  await offerPassword(writing.client, chosen);
  const params = { file: fileRef(chosen), only: typeof only === 'string' ? only : undefined };
  try {
    await writing.write('extract', folder, params);
  } catch (error) {
    if (!(error instanceof WorkerError && error.kind === 'exists')) throw error;
    if (await ask(`${error.message} Nothing has been written.`, 'Replace Existing Files'))
      await writing.write('extract', folder, { ...params, force: true });
  }
}

export async function saveContent(writing: Writing, args: unknown[]): Promise<void> {
  const chosen = await oneTarget(args, 'Save Content');
  if (!chosen) return;
  const file = fileRef(chosen);
  const members = await askForMembers('Save Content', chosen);
  if (!members) return;
  const name = memberDocumentName(file.name, null);
  const target = await askWhereToSave(
    'Save Content As',
    'Save',
    chosen.source,
    name === file.name ? `${name}.out` : name,
  );
  if (target)
    await writing.write('saveContent', target, { file, members: members === 'all' ? undefined : members });
}

export async function saveMembers(writing: Writing, args: unknown[]): Promise<void> {
  const chosen = await oneTarget(args, 'Save Members');
  const members = chosen && (await askForMembers('Save Members', chosen));
  if (!members) return;
  const name = withInfix(targetName(chosen), 'part');
  const target = await askWhereToSave('Save Members As', 'Save', chosen.source, name);
  if (!target) return;
  await writing.write('saveMembers', target, {
    file: fileRef(chosen),
    members: members === 'all' ? [{ first: 1 }] : members,
  });
}

export async function recover(writing: Writing, args: unknown[]): Promise<void> {
  const chosen = await oneTarget(args, 'Recover');
  if (!chosen) return;
  const name = withInfix(targetName(chosen), 'recovered');
  const target = await askWhereToSave('Save the Recovered File', 'Recover', chosen.source, name);
  if (target) await writing.write('recover', target, { file: fileRef(chosen) });
}

async function oneTarget(args: unknown[], title: string): Promise<Target | undefined> {
  return (await fileTargets(args, { title, canSelectMany: false })).at(0);
}

async function askForMembers(title: string, { member }: Target): Promise<MemberChoice | 'all' | undefined> {
  const parse = (text: string): MemberChoice | 'all' =>
    text.trim() === '' ? 'all' : parseMemberChoice(text);
  const text = await window.showInputBox({
    title,
    prompt: 'Which members? Leave it empty for all.',
    placeHolder: 'For example 1,3-5,9-',
    value: member?.toString(),
    validateInput(typed) {
      try {
        parse(typed);
        return undefined;
      } catch (error) {
        return forNotification(messageOf(error));
      }
    },
  });
  return text === undefined ? undefined : parse(text);
}
