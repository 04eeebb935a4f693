/** Turns histograms into the bars of a chart. */
import type { Histogram } from './histogram';
import { day, minute } from './moment';

/** The widths that a bar can have, which are round numbers on a clock. */
const widths = [
  ...[1, 2, 5, 10, 15, 30].flatMap((count) => [count * 1000, count * minute]),
  ...[1, 2, 3, 6, 12].map((hours) => hours * 60 * minute),
  ...Array.from({ length: 20 }, (_, power) => 2 ** power * day),
].sort((a, b) => a - b);

/** The bars cover the clocks from `start` on, without a gap. */
export interface Axis {
  start: number;
  width: number;
  length: number;
}

/** The axis for at most `most` bars. A few stray dates far from all others are left off it. */
export function axisOf({ width: bucket, counts }: Histogram, most: number): Axis | undefined {
  const buckets = [...counts].sort(([a], [b]) => a - b);
  if (buckets.length === 0) return undefined;
  const total = buckets.reduce((sum, [, count]) => sum + count, 0);
  const beyondStrays = (from: [number, number][]): number => {
    let passed = 0;
    return (from.find(([, count]) => (passed += count) > total / 100) ?? from[0])[0];
  };
  const [low, high] = [beyondStrays(buckets), beyondStrays(buckets.toReversed())];
  const slack = Math.max(10 * (high - low), day);
  const near = buckets.filter(([clock]) => clock >= low - slack && clock <= high + slack);
  const [first, last] = [near[0][0], near[near.length - 1][0]];
  const lengthFor = (width: number): number => Math.floor(last / width) - Math.floor(first / width) + 1;
  const width = widths.find((each) => each % bucket === 0 && lengthFor(each) <= most) ?? bucket;
  return { start: Math.floor(first / width) * width, width, length: lengthFor(width) };
}

export function barsOf({ counts }: Histogram, { start, width, length }: Axis): number[] {
  const bars = new Array<number>(length).fill(0);
  for (const [clock, count] of counts) {
    const index = Math.floor((clock - start) / width);
    if (index >= 0 && index < length) bars[index] += count;
  }
  return bars;
}
