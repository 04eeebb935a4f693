/** The commands of the page's menus that the host carries out, and that have no other home. */
import { Disposable } from 'vscode';
import { commandTargets } from '../commands/inputs';
import { command } from '../commands/register';
import { changeHints, hintsOf } from '../hints';
import { askForPassword } from '../password';
import type { Target } from '../target';
import { pickEncoding } from './viewer-actions';

export function registerMenuCommands(): Disposable {
  return Disposable.from(
    command('gzlens.enterPassword', async (args) => {
      const target = await oneFile(args, 'The File That Needs a Password');
      if (target) await askForPassword(target.source);
    }),
    command('gzlens.chooseNameEncoding', async (args) => {
      const source = (await oneFile(args, 'The Archive Whose Names Are Garbled'))?.source;
      const choice =
        source && (await pickEncoding(hintsOf(source)?.nameEncoding, 'Select the encoding of the names'));
      if (source && choice) changeHints(source, { nameEncoding: choice.encoding });
    }),
  );
}

async function oneFile(args: unknown[], title: string): Promise<Target | undefined> {
  return (await commandTargets(args, { title, canSelectMany: false })).at(0);
}
