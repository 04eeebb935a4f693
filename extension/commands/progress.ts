import { type CancellationToken, ProgressLocation, window } from 'vscode';
import type { Progress } from '../../worker/protocol';
import { forNotification } from '../text/inert';

/** Moves the bar to `fraction`, from 0 to 1. It never moves back, as it would when a request is retried. */
export type Advance = (fraction: number, message?: string) => void;

/** Runs `work` behind a notification with a progress bar and a Cancel button. */
export async function withProgress<T>(
  title: string,
  work: (advance: Advance, token: CancellationToken) => Promise<T>,
): Promise<T> {
  const options = {
    location: ProgressLocation.Notification,
    title: forNotification(title),
    cancellable: true,
  };
  return window.withProgress(options, (progress, token) => {
    let reached = 0;
    return work((fraction, message = '') => {
      const step = fraction > reached ? fraction - reached : 0;
      reached += step;
      progress.report({ increment: 100 * step, message: forNotification(message) });
    }, token);
  });
}

/** The same for one request to the worker. */
export function withRequestProgress<T>(
  title: string,
  send: (options: { token: CancellationToken; onProgress: (progress: Progress) => void }) => Promise<T>,
): Promise<T> {
  return withProgress(title, (advance, token) =>
    send({ token, onProgress: ({ done, total }) => advance(done / Math.max(total, 1)) }),
  );
}
