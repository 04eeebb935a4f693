import assert from 'node:assert/strict';
import { entriesOf } from '../../../../extension/webview/viewer/model/entries';
import type { Problem } from '../../../../src/base/problem';
import type { Mark } from '../../../../worker/protocol';
import { row } from './rows';

const problem = { severity: 'error', message: 'Damaged.' } as Problem;

function entries(rowCount: number, marks: Mark[]) {
  const rows = Array.from({ length: rowCount }, (_, index) => row(10 * index, 10));
  return entriesOf({ rows, marks, last: true });
}

describe('The entries of a page', () => {
  it('have a divider above the row in which a member starts', () => {
    const marks = [
      { offset: 10, member: 2 },
      { offset: 25, member: 3 },
    ];
    assert.deepEqual(
      entries(3, marks).map(({ above }) => above),
      [[], [marks[0]], [marks[1]]],
    );
  });

  it('have damage after the last byte before it', () => {
    const marks = [10, 15, 20].map((offset) => ({ offset, problem }));
    const [, second] = entries(2, marks);
    assert.deepEqual([second.above, second.below], [[marks[0]], marks.slice(1)]);
  });

  it('have ticks in place of dividers among tiny members, and keep their damage', () => {
    const members = [0, 1, 2, 3, 4].map((index) => ({ offset: 10 * index, member: index + 1 }));
    const crowded = entries(5, [...members, { offset: 40, problem }]);
    assert.deepEqual(
      crowded.map(({ tick }) => tick),
      [1, 2, 3, 4, 5],
    );
    assert.deepEqual(
      crowded.flatMap(({ above }) => above),
      [{ offset: 40, problem }],
    );
    assert.equal(entries(50, members).flatMap(({ above }) => above).length, 5);
  });

  it('have only a few of the marks that pile up on one row', () => {
    assert.equal(entries(1, Array<Mark>(100).fill({ offset: 5, problem }))[0].below.length, 4);
  });

  it('are none without rows', () => {
    assert.deepEqual(entries(0, [{ offset: 0, member: 1 }]), []);
  });
});
