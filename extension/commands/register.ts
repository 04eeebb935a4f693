import { commands, type Disposable } from 'vscode';
import { notifyFailure } from '../notify';

/** Registers a command and reports its failure, since VS Code would show the message with its links live. */
export function command(id: string, run: (args: unknown[]) => Promise<void>): Disposable {
  return commands.registerCommand(id, (...args: unknown[]) => run(args).catch(notifyFailure));
}
