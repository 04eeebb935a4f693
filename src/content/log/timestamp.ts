/** The numbers of one timestamp, and the moment that they stand for. */
import { day, instantOfLocalClock, localClockOf, minute, type Moment } from './moment';

/** The index of each number in `Timestamp.values`. */
export const fields = { year: 0, month: 1, day: 2, hour: 3, minute: 4, second: 5, microsecond: 6 } as const;

const monthLengths = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** One object is filled again for each line, since a log has millions. */
export class Timestamp {
  /** The year is 0 if the text has none. */
  readonly values = new Int32Array(7);
  /** Minutes east of UTC, if the text has a zone. */
  zone: number | undefined;
  /** Whole seconds since 1970, if the text is such a number. Only the microseconds are set beside it. */
  epoch: number | undefined;

  private lastDate = { key: 0, yearEnd: 0, clock: 0 };

  get hasYear(): boolean {
    return this.epoch !== undefined || this.values[fields.year] > 0;
  }

  /** Whether the month has such a day. February 29 counts unless the year is known to lack it. */
  get isReal(): boolean {
    const { values } = this;
    const month = values[fields.month];
    const date = values[fields.day];
    if (this.epoch !== undefined) return true;
    if (month === 2 && date === 29) return values[fields.year] % 4 === 0;
    return date <= monthLengths[month - 1];
  }

  clear(): void {
    const { values } = this;
    values[fields.year] = values[fields.hour] = values[fields.minute] = 0;
    values[fields.second] = values[fields.microsecond] = 0;
    this.zone = this.epoch = undefined;
  }

  /** @param yearEnd A midnight. A date with no year is the last such date before it. */
  toMoment(yearEnd: number): Moment {
    const { values, zone, epoch } = this;
    const fraction = values[fields.microsecond] / 1000;
    if (epoch !== undefined) {
      const instant = epoch * 1000;
      return { clock: localClockOf(instant) + fraction, instant: instant + fraction };
    }
    const seconds = (values[fields.hour] * 60 + values[fields.minute]) * 60 + values[fields.second];
    const clock = this.midnight(yearEnd) + seconds * 1000;
    const instant = zone === undefined ? instantOfLocalClock(clock) : clock - zone * minute;
    return { clock: clock + fraction, instant: instant + fraction };
  }

  private midnight(yearEnd: number): number {
    const { values } = this;
    const key = (values[fields.year] * 16 + values[fields.month]) * 32 + values[fields.day];
    if (key !== this.lastDate.key || yearEnd !== this.lastDate.yearEnd) {
      const [year, month, date] = values;
      const clock = year > 0 ? Date.UTC(year, month - 1, date) : lastDateBefore(yearEnd, month, date);
      this.lastDate = { key, yearEnd, clock };
    }
    return this.lastDate.clock;
  }
}

function lastDateBefore(end: number, month: number, date: number): number {
  for (let year = new Date(end).getUTCFullYear(); ; year--) {
    const clock = Date.UTC(year, month - 1, date);
    if (clock < end && new Date(clock).getUTCDate() === date) return clock;
  }
}

/** The `yearEnd` for a file that was last written at an instant. Its writer's zone may be a day ahead of ours. */
export function yearEndAfter(instant: number): number {
  return (Math.floor(instant / day) + 2) * day;
}
