/** Handles the requests about logs. */
import { describeSet } from '../src/open/rotated/listing';
import { findTime } from '../src/operations/view/find-time';
import { clockAt, indexTimes, logFacts, timelineOf } from '../src/operations/view/timeline';
import type { LogRequests } from './log-protocol';
import type { OpenFiles } from './open-files';
import type { Handlers } from './task';

export function createLogHandlers(files: OpenFiles): Handlers<keyof LogRequests> {
  return {
    logFacts: async (params, { signal }) => logFacts(await files.view(params, signal)),
    indexTimes: async (params, { signal, report }) =>
      indexTimes(await files.view(params, signal), signal, report),
    timeline: async (params, { signal }) => timelineOf(await files.view(params, signal), params),
    findTime: async (params, { signal }) => findTime(await files.view(params, signal), params.bound, signal),
    clockAt: async (params, { signal }) => clockAt(await files.view(params, signal), params.offset, signal),
    rotatedSet: ({ path }) => describeSet(path),
  };
}
