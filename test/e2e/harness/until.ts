import { setTimeout as sleep } from 'node:timers/promises';

const POLL_INTERVAL_MS = 50;
const FIRST_ATTEMPT_MS = 2_000;

/** How long any one wait may take. Only a test that fails waits this long, so it is set for a very busy machine. */
export const PATIENCE_MS = Number(process.env.GZLENS_PATIENCE_MS ?? 120_000);

type Falsy = false | 0 | '' | null | undefined;

/**
 * Polls until `condition` gives a truthy value, and returns that value. A condition that throws counts as
 * not yet met, so it may hold assertions; the last error is reported if time runs out.
 */
export async function until<T>(
  condition: () => T | Falsy | Promise<T | Falsy>,
  description: string,
  timeoutMs = PATIENCE_MS,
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

/**
 * Like `until`, for an action that VS Code may drop, and that is then started over. `attempt` is told how long to wait
 * for each of its steps. That time grows, since on a busy machine a short attempt would never get to its end.
 */
export function retry<T>(
  attempt: (timeout: number) => Promise<T | Falsy>,
  description: string,
  timeoutMs = 2 * PATIENCE_MS,
): Promise<T> {
  const start = Date.now();
  return until(() => attempt(FIRST_ATTEMPT_MS + (Date.now() - start) / 2), description, timeoutMs);
}
