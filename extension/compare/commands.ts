/** The commands that compare. */
import { commands, Disposable, type Uri } from 'vscode';
import { askForTargets, targetsInActiveTab, targetsInArguments } from '../commands/inputs';
import { command } from '../commands/register';
import { type Target, targetName } from '../target';
import { type ChangeRow, type ChangesView, openChangeCommand } from './changes-view';
import type { Comparer, ShowDiff } from './comparer';

export function registerCompareCommands(comparer: Comparer, changes: ChangesView): Disposable {
  let selected: Target | undefined;
  return Disposable.from(
    command('gzlens.compare', async (args) => {
      const targets = await twoTargets(args);
      if (targets) await comparer.compare(targets);
    }),
    command('gzlens.selectForCompare', async (args) => {
      selected = targetsInArguments(args).at(0);
      await commands.executeCommand('setContext', 'gzlens.hasCompareSelection', selected !== undefined);
    }),
    command('gzlens.compareWithSelected', async (args) => {
      const other = targetsInArguments(args).at(0);
      if (selected && other) await comparer.compare([selected, other]);
    }),
    command(openChangeCommand, ([row]) => openChange(comparer, row as ChangeRow)),
    command('gzlens.changes.clear', () => changes.clear()),
  );
}

/** Takes the sides from the arguments, else the first from the active tab, and asks for what is still missing. */
async function twoTargets(args: unknown[]): Promise<[Target, Target] | undefined> {
  const targets = args.flat().some(isPart)
    ? args.flat().flatMap((side) => targetsInArguments(isPart(side) ? [side.source, side] : [side]))
    : targetsInArguments(args);
  if (targets.length > 2)
    throw new Error(`Compare Content takes two files, and ${targets.length} were given.`);
  if (targets.length === 0 && !Array.isArray(args[0])) targets.push(...targetsInActiveTab(true));
  while (targets.length < 2) {
    const first = targets.at(0);
    const title = first ? `Compare ${targetName(first)} With` : 'The First File to Compare';
    const chosen = await askForTargets({
      title,
      openLabel: 'Compare',
      canSelectMany: false,
      defaultUri: first?.source,
    });
    if (chosen.length === 0) return undefined;
    targets.push(chosen[0]);
  }
  return [targets[0], targets[1]];
}

/** Whether an argument names a part of a file, as `{ source, member }` does. */
function isPart(argument: unknown): argument is { source: Uri } {
  return typeof argument === 'object' && argument !== null && 'source' in argument;
}

async function openChange(comparer: Comparer, { entries: [before, after], kind }: ChangeRow): Promise<void> {
  const entry = after ?? before;
  if (!entry) return;
  const title = `${targetName(entry)} (${before && after ? 'changed' : kind})`;
  const showDiff: ShowDiff = (documents, remark) =>
    comparer.openDiff(documents, title, remark, { preview: true, preserveFocus: true });
  if (before && after) await comparer.compare([before, after], showDiff);
  else await comparer.showAlone(entry, after ? 'added' : 'removed', showDiff);
}
