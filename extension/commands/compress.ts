/** Compress… and Append…: the commands that take files of any kind. */
import { commands, FileType, Uri, window, workspace } from 'vscode';
import type { CompressChoice, FileRef } from '../../worker/protocol';
import { addFiles } from '../archives/entry-actions';
import type { ZipChanges } from '../archives/zip-changes';
import { ask, notify } from '../notify';
import { fileName, fileRef, type Target } from '../target';
import { isContainerName } from '../text/names';
import { compareNaturally } from '../text/natural-order';
import { WorkerError } from '../worker-client';
import { askForTargets, commandTargets, targetsInActiveTab, withoutEntries } from './inputs';
import { withRequestProgress } from './progress';
import { askWhereToSave, pathOnDisk, type Writing } from './writing';

export async function compress(writing: Writing, args: unknown[]): Promise<void> {
  const chosen = withoutEntries(
    await commandTargets(args, { title: 'Files to Compress', openLabel: 'Compress' }, true),
  );
  if (chosen.length === 0) return;
  const types = await Promise.all(chosen.map(async ({ source }) => (await workspace.fs.stat(source)).type));
  const hasFolder = types.some((type) => type & FileType.Directory);
  const choices = await writing.client.request('compressChoices', null);
  const offered = choices.filter(({ takesFolders }) => takesFolders || !hasFolder);
  const picked = await window.showQuickPick(offered, { title: 'Compress', placeHolder: 'Choose a format' });
  if (!picked) return;
  const [{ source }] = chosen;
  const name = withSuffix(chosen.length === 1 ? fileName(source) : 'archive', picked.suffix);
  const target = await askWhereToSave('Save the Compressed File', 'Compress', source, name);
  const settled = target && (await settleFormat(writing, picked, fileName(target)));
  if (!settled) return;
  await writing.write('compress', target, {
    inputs: refsOf(chosen),
    format: settled.format,
    archive: picked.archive,
    level: settled.level,
  });
}

/** Adds a suffix without repeating its first part: `a.tar` and `.tar.gz` give `a.tar.gz`. */
function withSuffix(name: string, suffix: string): string {
  const first = suffix.slice(0, suffix.lastIndexOf('.'));
  return name + (name.toLowerCase().endsWith(first) ? suffix.slice(first.length) : suffix);
}

/** Asks when the name that the user typed stands for another format than the one that they picked. */
async function settleFormat(
  { client }: Writing,
  picked: CompressChoice,
  name: string,
): Promise<Pick<CompressChoice, 'format' | 'level'> | undefined> {
  const verdict = await client.request('judgeName', { name, format: picked.format });
  if ('format' in verdict) return { ...picked, ...verdict };
  const { named, written } = verdict;
  const anyway = `Write ${picked.format} Anyway`;
  const question = `The name ${name} stands for the ${named} format, but you chose ${picked.format}.`;
  const answer = await ask(question, ...(written ? [`Write ${written}`] : []), anyway);
  if (answer === undefined) return undefined;
  return answer === anyway || !written ? picked : { format: written };
}

/** Given one compressed file, it asks what to append to it. Given other files, it asks what to append them to. */
export async function append(writing: Writing, zips: ZipChanges, args: unknown[]): Promise<void> {
  const chosen = withoutEntries(await commandTargets(args, { title: 'Append', openLabel: 'Choose' }, true));
  if (chosen.length === 0) return;
  const [{ source }] = chosen;
  const defaultUri = Uri.joinPath(source, '..');
  const isOurs = targetsInActiveTab().some((shown) => shown.source.toString() === source.toString());
  const isTarget = chosen.length === 1 && (isOurs || isContainerName(source.path));
  const asked = await askForTargets(
    isTarget
      ? { title: `Files to Append to ${fileName(source)}`, openLabel: 'Append', defaultUri }
      : { title: 'The Compressed File to Append To', openLabel: 'Append', canSelectMany: false, defaultUri },
  );
  if (asked.length === 0) return;
  const [target, inputs] = isTarget ? [source, asked] : [asked[0].source, chosen];
  const { abilities } = await writing.describe({ source: target, layers: 0 });
  if (abilities.canEdit) return addFiles(zips, target, '', refsOf(inputs));
  try {
    const appendPlan = await withRequestProgress(`Checking ${fileName(target)}`, (options) =>
      writing.client.request('planAppend', { path: pathOnDisk(target) }, options),
    );
    await writing.write('compress', target, { inputs: refsOf(inputs), appendPlan });
  } catch (error) {
    if (!(error instanceof WorkerError && error.kind === 'damaged')) throw error;
    notify('error', error.message, { 'Recover…': () => commands.executeCommand('gzlens.recover', target) });
  }
}

function refsOf(targets: Target[]): FileRef[] {
  return targets
    .map(({ source }) => fileRef({ source, layers: 0 }))
    .sort((a, b) => compareNaturally(a.name, b.name));
}
