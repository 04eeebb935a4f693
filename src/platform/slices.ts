/**
 * A synchronous call on a small file takes a few microseconds, and a trip to libuv's threads takes ten times that. So
 * work on many files makes synchronous calls, in slices, between which other requests and cancellations get their turn.
 */
import { pausing } from './timers';

/** Await this between two pieces of synchronous work. All callers on a thread share one slice. */
export const pauseIfDue = pausing();
