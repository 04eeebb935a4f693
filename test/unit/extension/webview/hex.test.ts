import assert from 'node:assert/strict';
import { hexOffset, hexRow } from '../../../../extension/webview/viewer/text/hex';
import { row } from './rows';

describe('A row in hex', () => {
  it('has two halves of digits, then the printable characters', () => {
    assert.equal(
      hexRow(row(0, 16, { text: '0123456789\0\n\x7f\xff ~' })).text,
      '30 31 32 33 34 35 36 37  38 39 00 0a 7f ff 20 7e  0123456789.... ~',
    );
  });

  it('keeps its characters in their column when it is short', () => {
    assert.equal(hexRow(row(0, 1, { text: 'A' })).text, `${'41'.padEnd(50)}A`);
  });

  it('marks a match among both the digits and the characters', () => {
    const { text, matches } = hexRow(
      row(0, 10, { text: '0123456789', matches: [{ index: 3, start: 7, end: 9 }] }),
    );
    assert.deepEqual(
      matches?.map(({ start, end }) => text.slice(start, end)),
      ['37  38', '78'],
    );
  });

  it('has an offset of at least eight digits, also past 4 GiB', () => {
    assert.deepEqual([16, 2 ** 36 + 16].map(hexOffset), ['00000010', '1000000010']);
  });
});
