import type { Event } from 'vscode';

/** VS Code reacts to a changed file within moments, but promises nothing. */
const patienceMilliseconds = 2000;

/** Resolves after the next event that passes the test, or after a while without one. */
export function nextEvent<T>(event: Event<T>, test: (value: T) => boolean): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      listener.dispose();
      // Whoever fired the event finishes first.
      setTimeout(resolve);
    };
    const timer = setTimeout(end, patienceMilliseconds);
    const listener = event((value) => {
      if (test(value)) end();
    });
  });
}
