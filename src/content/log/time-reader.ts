/** Gives the time of a line of one log. The answer depends on no other line, so a log can be read from anywhere. */
import { Recent } from '../../base/recent';
import { type Layout, type LineReader, readerOf, skipNoise } from './layouts';
import type { Moment } from './moment';
import { Timestamp } from './timestamp';

/** How the times of one log are read. It is plain data, so that it can be sent to a thread and stored. */
export interface TimeRules {
  /** The layout of the log's own lines. It is absent if the start of the log has no timestamp. */
  main?: Layout;
  /** Layouts that count too, since programs share a log and change their formats. */
  others: Layout[];
  /** A time in another layout that is before this clock is data which a record quotes. */
  earliest: number;
  /** A midnight. A date with no year is the last such date before it. */
  yearEnd: number;
}

const readers = new Recent<string, TimeReader>(8);

export class TimeReader {
  private readonly timestamp = new Timestamp();
  private readonly main: LineReader | undefined;
  private readonly others: LineReader[];

  private constructor(private readonly rules: TimeRules) {
    this.main = rules.main && readerOf(rules.main);
    this.others = rules.others.map(readerOf);
  }

  static of(rules: TimeRules): TimeReader {
    const key = JSON.stringify(rules);
    return readers.get(key) ?? readers.set(key, new TimeReader(rules));
  }

  /** Whether the timestamp that was read last had a year. */
  get hadYear(): boolean {
    return this.timestamp.hasYear;
  }

  /** Reads the line between two indexes of a text that has a character for each byte. */
  read(text: string, lineStart: number, end: number): Moment | undefined {
    const { timestamp, rules } = this;
    const start = skipNoise(text, lineStart);
    if (start >= end) return undefined;
    if (isIndented(text, start) && !rules.main?.words) return undefined;
    if (this.main?.(text, start, end, timestamp)) return timestamp.toMoment(rules.yearEnd);
    if (isIndented(text, start) || !this.others.some((read) => read(text, start, end, timestamp)))
      return undefined;
    const moment = timestamp.toMoment(rules.yearEnd);
    return moment.clock >= rules.earliest ? moment : undefined;
  }
}

export function isIndented(text: string, start: number): boolean {
  const code = text.charCodeAt(start);
  return code === 0x20 || code === 0x09;
}
