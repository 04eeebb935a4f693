/** The commands of the page's menus that the host carries out, and that have no other home. */
import { Disposable, window } from 'vscode';
import { TimePattern } from '../../worker/protocol';
import { commandTargets } from '../commands/inputs';
import { command } from '../commands/register';
import { changeHints, hintsOf } from '../hints';
import { messageOf } from '../notify';
import { askForPassword } from '../password';
import type { Target } from '../target';
import { forNotification } from '../text/inert';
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
    command('gzlens.chooseTimeFormat', async (args) => {
      const source = (await oneFile(args, 'The Log Whose Timestamps Are Not Detected'))?.source;
      const pattern = source && (await askForTimeFormat(hintsOf(source)?.timeFormat));
      if (source && pattern !== undefined) changeHints(source, { timeFormat: pattern || undefined });
    }),
  );
}

function askForTimeFormat(current: string | undefined): Thenable<string | undefined> {
  return window.showInputBox({
    title: 'Time Format',
    prompt: 'The pattern of the timestamps in this file. Leave it empty to have them detected.',
    placeHolder: '%d/%m/%Y %H:%M:%S',
    value: current?.replace('%p%z', ''),
    validateInput(pattern) {
      try {
        if (pattern) new TimePattern(pattern);
        return undefined;
      } catch (error) {
        return forNotification(messageOf(error));
      }
    },
  });
}

async function oneFile(args: unknown[], title: string): Promise<Target | undefined> {
  return (await commandTargets(args, { title, canSelectMany: false })).at(0);
}
