import { Uri } from 'vscode';
import { fileRef, type Target } from '../target';
import { askForTargets, commandTargets, expandFolders, withoutEntries } from './inputs';
import { type OrderChoice, pickOrder } from './order-picker';
import { askWhereToSave, type Writing } from './writing';

const dialog = { title: 'Files to Concatenate', openLabel: 'Add' };

/** Concatenate Files…: settles the order and the target, then has the worker write. */
export async function concatenate(writing: Writing, args: unknown[]): Promise<void> {
  const chosen = await commandTargets(args, dialog);
  const choice = chosen.length > 0 ? await settleOrder(await sourcesOf(chosen)) : undefined;
  if (!choice) return;
  const { order, action } = choice;
  const target = await askWhereToSave(
    'Save the Concatenated File',
    'Concatenate',
    order[0],
    /zstd?$/i.test(order[0].path) ? 'joined.zst' : 'joined.gz',
  );
  if (!target) return;
  const inputs = order.map((source) => fileRef({ source, layers: 0 }));
  await writing.write('concatenate', target, { inputs, single: action === 'single' });
}

async function settleOrder(initial: Uri[]): Promise<OrderChoice | undefined> {
  let choice = await pickOrder(initial);
  while (choice?.action === 'add') {
    const last = choice.order.at(-1);
    const added = await askForTargets({ ...dialog, defaultUri: last && Uri.joinPath(last, '..') });
    choice = await pickOrder([...choice.order, ...(await sourcesOf(added))]);
  }
  return choice;
}

async function sourcesOf(targets: Target[]): Promise<Uri[]> {
  return (await expandFolders(withoutEntries(targets))).map(({ source }) => source);
}
