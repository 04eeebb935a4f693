import { commands, type Disposable, window } from 'vscode';
import { afterPageMenu } from '../editor/menu-focus';
import type { MenuContext } from '../editor/messages';
import { notifyFailure } from '../notify';
import { pageSource, pageTarget } from '../target';

/** Registers a command and reports its failure, since VS Code would show the message with its links live. */
export function command(id: string, run: (args: unknown[]) => Promise<void>): Disposable {
  return commands.registerCommand(id, async (...given: unknown[]) => {
    const args = fromPageMenu(given) ?? given;
    await afterPageMenu(given[0]);
    await run(args).catch(notifyFailure);
  });
}

/** A menu of the page passes what was clicked, but no file. This gives the arguments that a program would pass. */
function fromPageMenu([context]: unknown[]): unknown[] | undefined {
  const subject = (context as Partial<MenuContext> | null | undefined)?.gzlensSubject;
  const tab = window.tabGroups.activeTabGroup.activeTab;
  const uri = subject && tab && pageSource(tab);
  return uri && [pageTarget(uri).source, subject];
}
