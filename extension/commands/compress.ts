/** Compress… and Append…: the commands that take files of any kind. */
import { commands, FileType, type QuickPickItem, Uri, window, workspace } from 'vscode';
import { type FileRef, formatNamed, type WriterFormat, writtenFormatNamed } from '../../worker/protocol';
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

interface FormatItem extends QuickPickItem {
  format: WriterFormat | 'zip';
  level?: number;
  suffix: string;
}

const formats: FormatItem[] = [
  { label: 'gzip', description: 'level 6', format: 'gzip', suffix: '.gz' },
  { label: 'gzip, fastest', description: 'level 1', format: 'gzip', level: 1, suffix: '.gz' },
  { label: 'gzip, smallest', description: 'level 9', format: 'gzip', level: 9, suffix: '.gz' },
  {
    label: 'BGZF',
    description: 'gzip in blocks, for bgzip, tabix and samtools',
    format: 'bgzf',
    suffix: '.gz',
  },
  { label: 'zstd', description: 'level 3', format: 'zstd', suffix: '.zst' },
  { label: 'zstd, smallest', description: 'level 19', format: 'zstd', level: 19, suffix: '.zst' },
  { label: 'zip', description: 'files and folders, each an entry', format: 'zip', suffix: '.zip' },
  { label: 'zlib', description: 'level 6', format: 'zlib', suffix: '.zlib' },
];

export async function compress(writing: Writing, args: unknown[]): Promise<void> {
  const chosen = withoutEntries(
    await commandTargets(args, { title: 'Files to Compress', openLabel: 'Compress' }, true),
  );
  if (chosen.length === 0) return;
  const types = await Promise.all(chosen.map(async ({ source }) => (await workspace.fs.stat(source)).type));
  const offered = formats.filter(
    ({ format }) => format === 'zip' || !types.some((type) => type & FileType.Directory),
  );
  const picked = await window.showQuickPick(offered, { title: 'Compress', placeHolder: 'Choose a format' });
  if (!picked) return;
  const [{ source }] = chosen;
  const name = (chosen.length === 1 ? fileName(source) : 'archive') + picked.suffix;
  const target = await askWhereToSave('Save the Compressed File', 'Compress', source, name);
  const settled = target && (await settleFormat(picked, fileName(target)));
  if (!settled) return;
  await writing.write('compress', target, {
    inputs: refsOf(chosen),
    format: settled.format,
    level: settled.level,
  });
}

/** Asks when the name that the user typed stands for another format than the one that they picked. */
async function settleFormat(
  picked: FormatItem,
  name: string,
): Promise<Pick<FormatItem, 'format' | 'level'> | undefined> {
  const [named, written] = [formatNamed(name), writtenFormatNamed(name)];
  if (named === undefined || named === picked.format) return picked;
  // BGZF is gzip too, so either of the two names takes it with no question.
  if (written === 'bgzf' && picked.format === 'gzip') return { ...picked, format: written };
  if (written === 'gzip' && picked.format === 'bgzf') return picked;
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
  const { format } = await writing.describe({ source: target, layers: 0 });
  if (format === 'zip') return addFiles(zips, target, '', refsOf(inputs));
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
