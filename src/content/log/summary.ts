/** What a part of a log holds, in brief: the times that it covers, and how many records it has when. */
import { addHistogram, emptyHistogram, type Histogram, histogramOf } from './histogram';
import { type Level, levels } from './levels';
import type { BlockRecords, Doubt } from './records';
import { joinSpans, lagBehind, type TimeSpan } from './time-range';

export interface LogSummary {
  /** It is absent if no line has a time. It includes a record that started earlier and goes on in this part. */
  span?: TimeSpan;
  volume: Histogram;
  errors: Histogram;
  levelCounts: Record<Level, number>;
  doubts: Doubt[];
}

export function emptySummary(): LogSummary {
  const levelCounts = { error: 0, warning: 0, info: 0, debug: 0 };
  return { volume: emptyHistogram(), errors: emptyHistogram(), levelCounts, doubts: [] };
}

/** The block must have been read with its levels. */
export function summarise(block: BlockRecords): LogSummary {
  const { levelCounts } = emptySummary();
  const [clocks, errorClocks]: number[][] = [[], []];
  const first = { clock: Infinity, instant: Infinity };
  const last = { clock: -Infinity, instant: -Infinity };
  let lag = 0;
  for (const { time, level, isCarried } of block.records) {
    if (time) {
      lag = Math.max(lag, lagBehind(time, last));
      first.clock = Math.min(first.clock, time.clock);
      first.instant = Math.min(first.instant, time.instant);
      last.clock = Math.max(last.clock, time.clock);
      last.instant = Math.max(last.instant, time.instant);
    }
    if (isCarried) continue;
    if (level) levelCounts[level]++;
    if (time) clocks.push(time.clock);
    if (time && level === 'error') errorClocks.push(time.clock);
  }
  return {
    span: first.clock < Infinity ? { first, last, lag } : undefined,
    volume: histogramOf(clocks),
    errors: histogramOf(errorClocks),
    levelCounts,
    doubts: [...block.doubts],
  };
}

export function addSummary(summary: LogSummary, other: LogSummary): void {
  summary.span = joinSpans(summary.span, other.span);
  addHistogram(summary.volume, other.volume);
  addHistogram(summary.errors, other.errors);
  for (const level of levels) summary.levelCounts[level] += other.levelCounts[level];
  summary.doubts = [...new Set([...summary.doubts, ...other.doubts])];
}
