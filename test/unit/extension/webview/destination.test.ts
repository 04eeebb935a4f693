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
