import { type Uri, window } from 'vscode';
import { changeHints } from './hints';
import { fileName, fileRef, type Target } from './target';
import { forLabel, forNotification } from './text/inert';
import { type WorkerClient, WorkerError } from './worker-client';

/** Several reads may need it at once, and share one question. */
const asking = new Map<string, Promise<boolean>>();

/** Resolves to whether one was given. */
export function askForPassword(source: Uri, reason?: string): Promise<boolean> {
  const key = source.toString();
  const ask = async (): Promise<boolean> => {
    const password = await window.showInputBox({
      title: forLabel(`Password for ${fileName(source)}`),
      prompt: `${reason ? `${forNotification(reason)} ` : ''}It is kept in memory only, until this window closes.`,
      password: true,
      ignoreFocusOut: true,
    });
    asking.delete(key);
    if (password) changeHints(source, { password });
    return Boolean(password);
  };
  const answer = asking.get(key) ?? ask();
  asking.set(key, answer);
  return answer;
}

/** Runs `work` again with each new password, until it succeeds or the user gives none. */
export async function withPassword<T>(source: Uri, work: () => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!needsPassword(error) || !(await askForPassword(source, error.message))) throw error;
    }
  }
}

/** Before work on a whole archive. Without a password it goes on, and reports the entries that it could not read. */
export async function offerPassword(client: WorkerClient, target: Target): Promise<void> {
  await withPassword(target.source, () => client.request('checkPassword', { file: fileRef(target) })).catch(
    () => undefined,
  );
}

function needsPassword(error: unknown): error is WorkerError {
  return error instanceof WorkerError && error.kind === 'password';
}
