import { type CancellationToken, CancellationTokenSource, ProgressLocation, window } from 'vscode';
import type { Progress } from '../../worker/protocol';
import { forNotification } from '../text/inert';

/** Moves the bar to `fraction`, from 0 to 1. It never moves back, as it would when a request is retried. */
export type Advance = (fraction: number, message?: string) => void;

/** VS Code hides notifications that come in a burst, so quick work shows only its result. */
const quietMilliseconds = 400;

/** Runs `work`, and if it takes a while, shows a notification with a progress bar and a Cancel button. */
export async function withProgress<T>(
  title: string,
  work: (advance: Advance, token: CancellationToken) => Promise<T>,
): Promise<T> {
  const cancellation = new CancellationTokenSource();
  const state = { reached: 0, message: '' };
  let show: (() => void) | undefined;
  const working = work((fraction, message = '') => {
    state.reached = Math.max(state.reached, fraction);
    state.message = message;
    show?.();
  }, cancellation.token);

  const options = {
    location: ProgressLocation.Notification,
    title: forNotification(title),
    cancellable: true,
  };
  const timer = setTimeout(() => {
    void window.withProgress(options, async (progress, token) => {
      token.onCancellationRequested(() => cancellation.cancel());
      let shown = 0;
      show = () => {
        progress.report({
          increment: 100 * (state.reached - shown),
          message: forNotification(state.message),
        });
        shown = state.reached;
      };
      show();
      await Promise.allSettled([working]);
    });
  }, quietMilliseconds);
  try {
    return await working;
  } finally {
    clearTimeout(timer);
    cancellation.dispose();
  }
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
