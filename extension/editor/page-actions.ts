/** The commands that the page carries out, so that its keys and menus are VS Code's own and can be rebound. */
import { commands, Disposable } from 'vscode';
import { contributes } from '../../package.json';
import { registerMenuCommands } from './menu-commands';
import { afterPageMenu } from './menu-focus';
import type { Page } from './page';

const pageCommand = /^gzlens\.((?:viewer|page)\..+)$/;

/** Sends each `gzlens.viewer.*` and `gzlens.page.*` command of the manifest to the active page. */
export function registerPageActions(activePage: () => Page | undefined): Disposable {
  return Disposable.from(
    registerMenuCommands(),
    ...contributes.commands.flatMap(({ command }) => {
      const name = pageCommand.exec(command)?.[1];
      if (!name) return [];
      return commands.registerCommand(command, async (context: unknown) => {
        const page = activePage();
        await afterPageMenu(context);
        page?.act(name, context);
      });
    }),
  );
}
