import { commands, type OutputChannel, Uri, window } from 'vscode';
import { notify } from '../notify';
import type { OpenFiles } from '../open-files';
import { fileName, fileRef, type Target } from '../target';
import { visible } from '../text/inert';
import { formatCount, formatSize } from '../text/quantities';
import type { WorkerClient } from '../worker-client';
import { askForTargets, commandTargets, expandFolders } from './inputs';
import { pickOrder } from './order-picker';
import { withProgress } from './progress';

const dialog = { title: 'Files to Concatenate', openLabel: 'Add' };

/** Concatenate Files…: settles the order and the target, then has the worker write. */
export async function concatenate(
  client: WorkerClient,
  files: OpenFiles,
  output: OutputChannel,
  args: unknown[],
): Promise<void> {
  const chosen = await commandTargets(args, dialog);
  const order = chosen.length > 0 ? await settleOrder(await sourcesOf(chosen)) : undefined;
  if (!order) return;
  const target = await window.showSaveDialog({
    title: 'Save the Concatenated File',
    saveLabel: 'Concatenate',
    defaultUri: order[0].scheme === 'file' ? Uri.joinPath(order[0], '..', 'joined.gz') : undefined,
  });
  if (!target) return;
  const name = fileName(target);
  if (target.scheme !== 'file')
    throw new Error(`${name} cannot be written there. Choose a folder on a disk.`);

  const inputs = order.map((source) => fileRef({ source, layers: 0 }));
  const { memberCount, compressedSize, warnings } = await withProgress(`Writing ${name}`, (advance, token) =>
    files.during(order, () =>
      client.write(
        'concatenate',
        { inputs, target: target.fsPath },
        { token, onProgress: ({ done, total }) => advance(done / Math.max(total, 1)) },
      ),
    ),
  );

  const written = `Wrote ${name}: ${formatCount(memberCount, 'member')} from ${formatCount(order.length, 'file')}, ${formatSize(compressedSize)}.`;
  const open = { Open: () => commands.executeCommand('gzlens.open', target) };
  if (warnings.length === 0) {
    notify('info', written, open);
    return;
  }
  output.appendLine(
    `${[written, ...warnings.map((warning) => `  warning: ${warning}`)].map(visible).join('\n')}\n`,
  );
  const more =
    warnings.length > 1 ? ` The report has ${formatCount(warnings.length - 1, 'more warning')}.` : '';
  notify('warning', `${written} ${warnings[0]}${more}`, { ...open, 'Show Report': () => output.show() });
}

async function settleOrder(initial: Uri[]): Promise<Uri[] | undefined> {
  let choice = await pickOrder(initial);
  while (choice?.action === 'add') {
    const last = choice.order.at(-1);
    const added = await askForTargets({ ...dialog, defaultUri: last && Uri.joinPath(last, '..') });
    choice = await pickOrder([...choice.order, ...(await sourcesOf(added))]);
  }
  return choice?.order;
}

async function sourcesOf(targets: Target[]): Promise<Uri[]> {
  return (await expandFolders(targets)).map(({ source }) => source);
}
