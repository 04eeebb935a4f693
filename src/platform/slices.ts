/**
 * A synchronous call on a small file takes a few microseconds, and a trip to libuv's threads takes ten times that. So
 * work on many files makes synchronous calls, in slices, between which other requests and cancellations get their turn.
 */
import { nextTurn } from './timers';

const sliceMilliseconds = 5;

let sliceEnd = 0;

/** Await this between two pieces of synchronous work. It lets the event loop turn once the slice is used up. */
export function pauseIfDue(): Promise<void> | undefined {
  if (performance.now() < sliceEnd) return undefined;
  return nextTurn().then(() => {
    sliceEnd = performance.now() + sliceMilliseconds;
  });
}
