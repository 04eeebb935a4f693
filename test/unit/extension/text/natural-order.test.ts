import assert from 'node:assert/strict';
import { compareNaturally } from '../../../../extension/text/natural-order';

describe('natural order', () => {
  for (const [what, expected] of Object.entries({
    'numbers by value': ['part1.gz', 'Part2.gz', 'part10.gz'],
    'the newest rotated log first': ['app.log.gz', 'app.log.1.gz', 'app.log.2.gz', 'app.log.10.gz'],
  })) {
    it(`puts ${what}`, () => {
      assert.deepEqual(expected.toReversed().sort(compareNaturally), expected);
    });
  }
});
