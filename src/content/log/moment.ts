/** Points in time, as a log writes them. All numbers are milliseconds. */

export const minute = 60_000;
export const day = 24 * 60 * minute;

export interface Moment {
  /** The date and time as they are written, counted as if they were UTC. For an epoch, it is local time. */
  clock: number;
  /** The time since 1970. A timestamp with no zone is taken as local time. */
  instant: number;
}

export const localClockOf = withOffset((instant) => -new Date(instant).getTimezoneOffset() * minute);

export const instantOfLocalClock = withOffset((clock) => {
  const local = new Date(new Date(clock).toISOString().slice(0, -1));
  return local.getTime() - clock;
});

/** Zones change only at quarters of an hour, so the slow look-up is done once for each. */
function withOffset(offsetAt: (time: number) => number): (time: number) => number {
  let known = { quarter: NaN, offset: 0 };
  return (time) => {
    const quarter = Math.floor(time / (15 * minute)) * 15 * minute;
    if (quarter !== known.quarter) known = { quarter, offset: offsetAt(quarter) };
    return time + known.offset;
  };
}

/** Formats a clock as "2026-03-02 14:05:00". Milliseconds show only if there are any. */
export function formatClock(clock: number): string {
  return new Date(clock)
    .toISOString()
    .replace('T', ' ')
    .replace(/(\.000)?Z$/, '');
}
