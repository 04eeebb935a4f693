import assert from 'node:assert/strict';
import { axisOf, barsOf } from '../../../../src/content/log/bars';
import { addHistogram, emptyHistogram, histogramOf } from '../../../../src/content/log/histogram';
import { noon } from '../../../fixtures/logs';

describe("A log's bars", () => {
  it('count every record once, in round widths, however long the log is', () => {
    const all = emptyHistogram();
    for (let hour = 0; hour < 100; hour++)
      addHistogram(
        all,
        histogramOf(Array.from({ length: 3600 }, (_, at) => noon + (hour * 3600 + at) * 1000)),
      );
    assert.ok(all.counts.size <= 8192);
    const axis = axisOf(all, 120)!;
    assert.deepEqual(axis, { start: noon, width: 3_600_000, length: 100 });
    assert.deepEqual(barsOf(all, axis), Array(100).fill(3600));
  });

  it('leave out a stray date that would squeeze all others into one bar', () => {
    const clocks = [0, ...Array.from({ length: 600 }, (_, at) => noon + at * 1000)];
    assert.deepEqual(axisOf(histogramOf(clocks), 60), { start: noon, width: 10_000, length: 60 });
  });
});
