/** Counts events over time, in bounded memory. */
import { day, minute } from './moment';

/** Buckets are kept only where something happened, so a stray date far from the others costs one bucket. */
const maxBuckets = 8192;

/** The widths that buckets can have, in milliseconds. Each divides the next, so that buckets merge exactly. */
const widths = [1000, 5000, 15_000, minute, 5 * minute, 15 * minute, 60 * minute, 360 * minute, day];

/** It is plain data, so that it can be sent between threads and stored. */
export interface Histogram {
  width: number;
  /** The counts by the clock at which their bucket starts. */
  counts: Map<number, number>;
}

export function emptyHistogram(): Histogram {
  return { width: widths[0], counts: new Map() };
}

export function count(histogram: Histogram, clock: number, amount = 1): void {
  const { width, counts } = histogram;
  const start = Math.floor(clock / width) * width;
  counts.set(start, (counts.get(start) ?? 0) + amount);
  if (counts.size > maxBuckets) widen(histogram, widths.find((each) => each > width) ?? 2 * width);
}

export function addHistogram(histogram: Histogram, other: Histogram): void {
  if (other.width > histogram.width) widen(histogram, other.width);
  for (const [clock, amount] of other.counts) count(histogram, clock, amount);
}

/** Counts clocks that mostly come in order, with one look-up for each run of them in a second. */
export function histogramOf(clocks: number[]): Histogram {
  const histogram = emptyHistogram();
  for (let at = 0, next = 1; at < clocks.length; at = next++) {
    const second = Math.floor(clocks[at] / 1000);
    while (next < clocks.length && Math.floor(clocks[next] / 1000) === second) next++;
    count(histogram, clocks[at], next - at);
  }
  return histogram;
}

function widen(histogram: Histogram, width: number): void {
  const { counts } = histogram;
  Object.assign(histogram, { width, counts: new Map() });
  for (const [clock, amount] of counts) count(histogram, clock, amount);
}
