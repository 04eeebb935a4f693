/** The times that a user asks for. */
import { excerpt } from '../../base/display';
import { misuse } from '../../base/errors';
import { localClockOf, type Moment } from './moment';
import { TimePattern } from './time-pattern';
import { Timestamp } from './timestamp';

export interface RangeOptions {
  /** Only records from this time on. Text with no zone is read on the log's own clock. */
  since?: string | Date;
  /** Only records before this time. */
  until?: string | Date;
}

/** A time with no zone is compared with the clock that a line shows, and one with a zone with the true instant. */
export interface Bound {
  scale: keyof Moment;
  time: number;
}

/** It includes `since`, and not `until`. */
export interface TimeRange {
  since?: Bound;
  until?: Bound;
}

/** The earliest and the latest of some moments, on each scale. */
export interface TimeSpan {
  first: Moment;
  last: Moment;
  /** The most that one of them lies behind one that was written before it. It is 0 if they are in order. */
  lag: number;
}

const times = [' %H:%M:%S%p%z', ' %H:%M%p%z', ''];
const sources = [
  ...['%Y-%m-%d', '%Y/%m/%d'].flatMap((date) => times.map((time) => date + time)),
  '%d/%b/%Y:%H:%M:%S%z',
  '@%s',
];

/** Reads `2026-03-02`, `2026-03-02 14:05`, `2026-03-02T14:05:00.250+01:00` or `@1772456700`. */
export function parseBound(input: string): Bound | undefined {
  const text = input.trim().toUpperCase();
  const timestamp = new Timestamp();
  if (!sources.some((source) => new TimePattern(source).read(text, 0, timestamp) === text.length))
    return undefined;
  const scale = (timestamp.zone ?? timestamp.epoch) === undefined ? 'clock' : 'instant';
  return { scale, time: timestamp.toMoment(0)[scale] };
}

/** Returns undefined if neither bound is given, and throws for one that cannot be read. */
export function rangeOf({ since, until }: RangeOptions): TimeRange | undefined {
  if (since === undefined && until === undefined) return undefined;
  const [from, to] = [since, until].map((bound) => (bound === undefined ? undefined : toBound(bound)));
  if (from && from.scale === to?.scale && from.time > to.time)
    throw misuse('The start of the time range is after its end');
  return { since: from, until: to };
}

function toBound(given: string | Date): Bound {
  if (given instanceof Date && !Number.isNaN(given.getTime()))
    return { scale: 'instant', time: given.getTime() };
  const bound = parseBound(String(given));
  if (bound) return bound;
  const example = `${new Date(localClockOf(Date.now())).toISOString().slice(0, 10)} 14:05`;
  throw misuse(`"${excerpt(String(given))}" is not a date with an optional time, such as "${example}"`);
}

export function isInRange(moment: Moment, range: TimeRange): boolean {
  return reaches(moment, moment, range);
}

/** Whether some moment of a span could lie in the range. */
export function overlaps({ first, last }: TimeSpan, range: TimeRange): boolean {
  return reaches(first, last, range);
}

/**
 * Tells from the first and the last of some records whether all of them are in the range, or none. Undefined means
 * that each must be read.
 */
export function allOrNone(first: Moment, last: Moment, lag: number, range: TimeRange): boolean | undefined {
  const earliest = { clock: first.clock - lag, instant: first.instant - lag };
  const latest = { clock: last.clock + lag, instant: last.instant + lag };
  if (!reaches(earliest, latest, range)) return false;
  return (isInRange(earliest, range) && isInRange(latest, range)) || undefined;
}

/** How far a moment lies behind another, on the scale where that is more. */
export function lagBehind(moment: Moment, other: Moment): number {
  return Math.max(other.clock - moment.clock, other.instant - moment.instant);
}

function reaches(first: Moment, last: Moment, { since, until }: TimeRange): boolean {
  if (since && (since.scale === 'clock' ? last.clock : last.instant) < since.time) return false;
  return !until || (until.scale === 'clock' ? first.clock : first.instant) < until.time;
}

/** The moments of `b` were written after those of `a`. */
export function joinSpans(a: TimeSpan | undefined, b: TimeSpan | undefined): TimeSpan | undefined {
  if (!a || !b) return a ?? b;
  const pick = (choose: typeof Math.min, x: Moment, y: Moment): Moment => ({
    clock: choose(x.clock, y.clock),
    instant: choose(x.instant, y.instant),
  });
  return {
    first: pick(Math.min, a.first, b.first),
    last: pick(Math.max, a.last, b.last),
    lag: Math.max(a.lag, b.lag, lagBehind(b.first, a.last)),
  };
}
