/**
 * Cuts a block of whole lines into records. A record is a line with a timestamp and the lines without one that follow
 * it. Before a log's first timestamp, each line is a record of its own, with no time.
 */
import { findLevel, type Level } from './levels';
import { day, type Moment } from './moment';
import { TimeReader, type TimeRules } from './time-reader';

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

export interface LogRecord {
  /** The indexes of its first line and of the line after its last. */
  from: number;
  to: number;
  time: Moment | undefined;
  level: Level | undefined;
  /** Whether its first line lies in an earlier block. */
  isCarried: boolean;
}

/** A time that falls back this far shows that dates with no year were put in the wrong one. */
const nearlyAYear = 300 * day;

/** A block is read as strings of about this size, since a much longer one takes many times as long to allocate. */
const pieceSize = 32 * 1024;

export class BlockRecords {
  readonly records: LogRecord[] = [];
  /** Where each line starts, and then where the block ends. */
  readonly lineStarts: number[] = [];
  readonly lineEnds: number;
  /** Whether a date with no year is nearly a year before that of the record above it. */
  losesYear = false;

  private readonly reader: TimeReader;
  /** The time of the record that is under way. */
  private latest: Moment | undefined;

  /** @param findsLevels Whether records get their level, which takes longer than their time. */
  constructor(
    private readonly bytes: Buffer,
    private readonly lineEnd: string,
    private readonly context: LogContext,
    private readonly findsLevels = false,
  ) {
    const code = lineEnd.charCodeAt(0);
    this.reader = TimeReader.of(context.rules);
    this.latest = context.carried;
    for (let from = 0, to; from < bytes.length; from = to) {
      to = bytes.indexOf(code, from + pieceSize) + 1 || bytes.length;
      this.addLines(bytes.toString('latin1', from, to), from);
    }
    this.lineEnds = this.lineStarts.length - Number(bytes.length > 0 && bytes.at(-1) !== code);
    this.lineStarts.push(bytes.length);
  }

  /** The records that hold some lines, which are given as a search's hits: a start, an end and a line index each. */
  holding(hits: number[], among = this.records): LogRecord[] {
    let next = 2;
    return among.filter(({ from, to }) => {
      while (next < hits.length && hits[next] < from) next += 3;
      return next < hits.length && hits[next] < to;
    });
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

  /** The lines of some records, in the form of a search's hits. A line's end is that of its text. */
  linesOf(records: LogRecord[]): number[] {
    const { bytes, lineStarts, lineEnds } = this;
    const lines: number[] = [];
    for (const { from, to } of records) {
      for (let line = from; line < to; line++) {
        const start = lineStarts[line];
        let end = lineStarts[line + 1] - Number(line < lineEnds);
        if (line < lineEnds && end > start && bytes[end - 1] === 0x0d) end--;
        lines.push(start, end, line);
      }
    }
    return lines;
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
      if (time && latest && latest.clock - time.clock > nearlyAYear && !reader.hadYear) this.losesYear = true;
      if (time ?? !latest) {
        const level = this.findsLevels ? findLevel(text, start, end)?.level : undefined;
        records.push({ from: line, to: line + 1, time, level, isCarried: false });
        this.latest = time;
      } else if (line === 0) {
        records.push({ from: 0, to: 1, time: latest, level: this.context.carried?.level, isCarried: true });
      } else {
        records[records.length - 1].to++;
      }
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
