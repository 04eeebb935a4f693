/**
 * Cuts a block of whole lines into records. A record is a line with a timestamp and the lines without one that follow
 * it. Before a log's first timestamp, each line is a record of its own, with no time.
 */
import { type LineRange, RecordBlock } from '../record-block';
import { findLevel, type Level } from './levels';
import { day, type Moment } from './moment';
import { skip } from './time-parts';
import { isIndented, TimeReader, type TimeRules } from './time-reader';

/** What the first line of a record says of all its lines. */
export interface RecordHead extends Moment {
  level?: Level;
}

/** What is needed to read a block of a log apart from the rest. */
export interface LogContext {
  rules: TimeRules;
  /** The record that is under way where the block starts. */
  carried: RecordHead | undefined;
}

export interface LogRecord extends LineRange {
  time: Moment | undefined;
  level: Level | undefined;
  /** Whether its first line lies in an earlier block. */
  isCarried: boolean;
}

/** What makes the times of a log doubtful, each with the sentence that says so. */
export const doubtMessages = {
  year:
    'Its dates have no year, and at one place go back by nearly one. They are taken to lie in the year before the ' +
    "file's time, so if the log is longer or older than that, some are given the wrong year",
  layout:
    'Many lines in a row have times in another form than those at the start of the log. They are taken as part of ' +
    'the record above them, and get its time',
};
export type Doubt = keyof typeof doubtMessages;

export const timeNearStart = /[^\r\n]{0,100}?\d\d:\d\d:\d\d/y;
const manyUnread = 20;

/** A time that falls back this far shows that dates with no year were put in the wrong one. */
const nearlyAYear = 300 * day;

/** A block is read as strings of about this size, since a much longer one takes many times as long to allocate. */
const pieceSize = 32 * 1024;

export class BlockRecords extends RecordBlock<LogRecord> {
  readonly doubts = new Set<Doubt>();
  /** How many lines of the record that is under way seem to have a time that was not read. */
  private unreadCount = 0;

  private readonly reader: TimeReader;
  /** The time of the record that is under way. */
  private latest: Moment | undefined;

  /** @param findsLevels Whether records get their level, which takes longer than their time. */
  constructor(
    bytes: Buffer,
    private readonly lineEnd: string,
    private readonly context: LogContext,
    private readonly findsLevels = false,
  ) {
    super(bytes, lineEnd);
    const code = lineEnd.charCodeAt(0);
    this.reader = TimeReader.of(context.rules);
    this.latest = context.carried;
    for (let from = 0, to; from < bytes.length; from = to) {
      to = bytes.indexOf(code, from + pieceSize) + 1 || bytes.length;
      this.addLines(bytes.toString('latin1', from, to), from);
    }
    this.lineStarts.push(bytes.length);
  }

  /** The clock of each of some lines, which are given as hits. Lines with no time are left out. */
  clocksOf(hits: number[]): number[] {
    const clocks: number[] = [];
    for (let at = 2, index = 0; at < hits.length; at += 3) {
      while (this.records[index].to <= hits[at]) index++;
      const { time } = this.records[index];
      if (time) clocks.push(time.clock);
    }
    return clocks;
  }

  /** @param text Whole lines from the index `base` of the block on, with a character for each byte. */
  private addLines(text: string, base: number): void {
    const { records, lineStarts, reader } = this;
    for (let start = 0; start < text.length;) {
      const found = text.indexOf(this.lineEnd, start);
      const end = found < 0 ? text.length : found;
      const time = reader.read(text, start, end);
      const line = lineStarts.push(base + start) - 1;
      const { latest } = this;
      if (time && latest && latest.clock - time.clock > nearlyAYear && !reader.hadYear)
        this.doubts.add('year');
      if (time ?? !latest) {
        const level = this.findsLevels ? findLevel(text, start, end)?.level : undefined;
        records.push({ from: line, to: line + 1, time, level, isCarried: false });
        this.latest = time;
        this.unreadCount = 0;
      } else if (line === 0) {
        records.push({ from: 0, to: 1, time: latest, level: this.context.carried?.level, isCarried: true });
      } else {
        records[records.length - 1].to++;
      }
      const seemsTimed = !time && latest && !isIndented(text, start) && skip(timeNearStart, text, start) >= 0;
      if (seemsTimed && ++this.unreadCount >= manyUnread) this.doubts.add('layout');
      start = end + 1;
    }
  }
}

/** Does what `BlockRecords.clocksOf` does, but reads only those lines and the starts of their records. */
export function clocksOfLines(bytes: Buffer, hits: number[], lineEnd: string, context: LogContext): number[] {
  const reader = TimeReader.of(context.rules);
  const clocks: number[] = [];
  let clock = context.carried?.clock;
  for (let at = 0, from = 0; at < hits.length; from = hits[at], at += 3) {
    clock = lastRecordStart(bytes, [from, hits[at + 1]], lineEnd, reader)?.time.clock ?? clock;
    if (clock !== undefined) clocks.push(clock);
  }
  return clocks;
}

/**
 * Finds the last line that has a timestamp, among those that start from `from` up to `to`. It reads backwards, so it
 * usually reads one line.
 * @param from The start of a line.
 */
export function lastRecordStart(
  bytes: Buffer,
  [from, to]: [number, number],
  lineEnd: string,
  reader: TimeReader,
): { start: number; line: string; time: Moment } | undefined {
  const code = lineEnd.charCodeAt(0);
  for (let end = to; end > from;) {
    const start = end > 1 ? Math.max(from, bytes.lastIndexOf(code, end - 2) + 1) : 0;
    const line = bytes.toString('latin1', start, end);
    const time = reader.read(line, 0, line.length - Number(bytes[end - 1] === code));
    if (time) return { start, line, time };
    end = start;
  }
  return undefined;
}
