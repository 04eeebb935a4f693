/**
 * Which times each stretch of a log covers. A stretch has its earliest and its latest time, not only its first, so a
 * range finds every record however the log is ordered. A log that is in order is merely read less.
 */
import type { Problem } from '../../base/problem';
import type { SplitState } from '../../core/text/sections';
import type { RecordHead } from './records';
import { addSummary, emptySummary, type LogSummary } from './summary';
import { joinSpans, overlaps, type TimeRange, type TimeSpan } from './time-range';

const stretchSize = 1024 * 1024;

/** The start of a line, with all that is needed to read on from there. */
export interface LineStart {
  split: SplitState;
  line: number;
  carried?: RecordHead;
}

/** Lines that follow each other. Without `start` they begin with the content, and without `end` they end with it. */
export interface Run {
  start: LineStart | undefined;
  /** A content offset. */
  end: number | undefined;
}

export interface Stretch extends Run {
  end: number;
  span: TimeSpan | undefined;
}

/** It is plain data, so that it can be stored. */
export interface TimeIndex {
  stretches: Stretch[];
  /** The first line that is not indexed. */
  next: LineStart | undefined;
  summary: LogSummary;
  /** The damage in the indexed lines, which a read that skips them must still report. */
  problems: Problem[];
}

export function emptyTimeIndex(): TimeIndex {
  return { stretches: [], next: undefined, summary: emptySummary(), problems: [] };
}

export function offsetOf(start: LineStart | undefined): number {
  return start?.split.offset ?? 0;
}

/** Adds the lines from `index.next` up to `next`. */
export function extendIndex(index: TimeIndex, summary: LogSummary, next: LineStart): void {
  const last = index.stretches.at(-1);
  const end = offsetOf(next);
  if (last && last.end - offsetOf(last.start) < stretchSize)
    Object.assign(last, { end, span: joinSpans(last.span, summary.span) });
  else index.stretches.push({ start: index.next, end, span: summary.span });
  addSummary(index.summary, summary);
  index.next = next;
}

/** The indexed runs that may hold a record of the range. */
export function runsIn(index: TimeIndex, range: TimeRange): Stretch[] {
  const runs: Stretch[] = [];
  for (const { start, end, span } of index.stretches) {
    if (!span || !overlaps(span, range)) continue;
    const last = runs.at(-1);
    if (last?.end === offsetOf(start)) Object.assign(last, { end, span: joinSpans(last.span, span) });
    else runs.push({ start, end, span });
  }
  return runs;
}
