import { window } from 'vscode';
import { forNotification } from './text/inert';
import { WorkerError } from './worker-client';

export type Severity = 'info' | 'warning' | 'error';

/** Every notification goes through here, since a message may quote a name. `actions` are its buttons. */
export function notify(
  severity: Severity,
  message: string,
  actions: Record<string, () => unknown> = {},
): void {
  const text = forNotification(message);
  const labels = Object.keys(actions);
  const answer =
    severity === 'info'
      ? window.showInformationMessage(text, ...labels)
      : severity === 'warning'
        ? window.showWarningMessage(text, ...labels)
        : window.showErrorMessage(text, ...labels);
  void answer.then((label) => label !== undefined && actions[label]());
}

/** A question that must be answered before anything else. */
export async function ask<T extends string>(question: string, ...answers: T[]): Promise<T | undefined> {
  return window.showWarningMessage(forNotification(question), { modal: true }, ...answers);
}

/** Tells why something failed, unless the user cancelled it. */
export function notifyFailure(error: unknown): void {
  if (!isCancellation(error)) notify('error', messageOf(error));
}

export function isCancellation(error: unknown): boolean {
  return error instanceof WorkerError && error.kind === 'cancelled';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs an action of the page. It often hides the page, so its failure is told in a notification. */
export async function act(action: PromiseLike<unknown>): Promise<null> {
  await action.then(undefined, notifyFailure);
  return null;
}
