/** Ways to wait: for the event loop's next turn, for some time, or for an event. */
import { setImmediate as nextTurn } from 'node:timers/promises';

export { EventEmitter, once } from 'node:events';
export { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';

const sliceMilliseconds = 10;

/** Returns a function for a loop that may never wait by itself. Awaiting it gives other work a turn now and then. */
export function pausing(): () => Promise<void> | undefined {
  let due = Date.now() + sliceMilliseconds;
  return () => {
    const now = Date.now();
    if (now < due && now >= due - sliceMilliseconds) return undefined;
    due = now + sliceMilliseconds;
    return nextTurn();
  };
}
