/** The requests about logs. They are a part of `protocol.ts`, and are imported from there. */
import type { Axis } from '../src/content/log/bars';
import type { Level } from '../src/content/log/levels';
import type { Bound } from '../src/content/log/time-range';
import type { FoundTime } from '../src/operations/view/find-time';
import type { LogFacts, Timeline, TimeProgress } from '../src/operations/view/timeline';
import type { Call } from './file-ref';
import type { Sought, View } from './viewer-protocol';

export type { Axis, Bound, FoundTime, Level, LogFacts, Timeline };

export interface LogRequests {
  /** Tells from the start of the content whether it is a log. Fails for a pattern of the user's that is not valid. */
  logFacts: Call<View, LogFacts>;

  /** Reads the time of every line, going on from where that last stopped, or from the cache. */
  indexTimes: Call<View, TimeProgress, TimeProgress>;

  /** The bars for as much as `indexTimes` has read, and as `find` has found for the same query and filters. */
  timeline: Call<View & Sought & { bars: number }, Timeline>;

  /** The earliest record that is not before a time, or null if all are. Reads the times as far as that takes. */
  findTime: Call<View & { bound: Bound }, FoundTime | null>;

  /** The time that the record at a content offset shows. */
  clockAt: Call<View & { offset: number }, number | null>;

  /** A name that stands for a file's rotated log, such as `app.log`, and how many files that has. */
  rotatedSet: Call<{ path: string }, { name: string; fileCount: number }>;
}
