import assert from 'node:assert/strict';
import {
  describeDestination,
  type Destination,
  parseDestination,
} from '../../../../extension/webview/viewer/text/destination';

describe('A destination', () => {
  const cases: [string, Destination][] = [
    ['1,000,000,000', { line: 1e9 }],
    [' :12:8 ', { line: 12, column: 8 }],
    ['0', { line: 1 }],
    ['@4096', { offset: 4096 }],
    ['0x1_0000_00FF', { offset: 2 ** 32 + 255 }],
    ['@1.5MiB', { offset: 1.5 * 2 ** 20 }],
    ['5 GB', { offset: 5e9 }],
    ['2k', { offset: 2048 }],
    ['99.5%', { percent: 99.5 }],
  ];
  for (const [text, destination] of cases) {
    it(`is read from "${text}"`, () => assert.deepEqual(parseDestination(text), destination));
  }

  it('is not read from anything else', () => {
    for (const text of ['', '@', '-1', '1.5', '101%', '0xg', 'end', '@99999999999999999999']) {
      assert.equal(parseDestination(text), undefined, text);
    }
  });

  it('is described in words', () => {
    assert.deepEqual(
      [{ line: 1200, column: 3 }, { offset: 4096 }, { percent: 50 }].map(describeDestination),
      ['line 1,200, column 3', 'byte offset 4,096', '50% of the content'],
    );
  });
});

describe('A time in the Go To box', () => {
  it('has a date, or seconds so that it is not a line and a column', () => {
    const clock = Date.UTC(2026, 2, 2, 14, 5);
    assert.deepEqual(parseDestination('2026-03-02 14:05'), { time: { scale: 'clock', time: clock } });
    assert.deepEqual(parseDestination('2026-03-02T15:05+01:00'), { time: { scale: 'instant', time: clock } });
    assert.deepEqual(parseDestination('14:05'), { line: 14, column: 5 });
    assert.equal(parseDestination('25:05:00'), undefined);
    assert.equal(
      describeDestination(parseDestination(' 9:05:00')!, clock),
      'the time 2026-03-02 09:05:00, on the day in view',
    );
  });
});
