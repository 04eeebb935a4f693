import { setTimeout as sleep } from 'node:timers/promises';

const POLL_INTERVAL_MS = 50;

type Falsy = false | 0 | '' | null | undefined;

/**
 * Polls until `condition` gives a truthy value, and returns that value. A condition that throws counts as
 * not yet met, so it may hold assertions; the last error is reported if time runs out.
 */
export async function until<T>(
  condition: () => T | Falsy | Promise<T | Falsy>,
  description: string,
  timeoutMs = 20_000,
): Promise<T> {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    let lastError = '';
    try {
      const value = await condition();
      if (value) return value;
    } catch (error) {
      lastError = `\n${String(error)}`;
    }
    if (Date.now() >= deadline) {
      throw new Error(`Timed out after ${timeoutMs} ms waiting for: ${description}${lastError}`);
    }
    await sleep(POLL_INTERVAL_MS);
  }
}
