import assert from 'node:assert/strict';
import fc from 'fast-check';
import { numberIn, shortDecimal } from '../../../../src/content/table/values';

describe('shortDecimal', () => {
  const read = (text: string, mark = '.') =>
    shortDecimal(Buffer.from(`7${text}7`), 1, text.length + 1, mark.charCodeAt(0));

  it('reads plain numbers, and leaves all other forms to the text', () => {
    assert.deepEqual([read('-12.5'), read('0,3', ','), read('007')], [-12.5, 0.3, 7]);
    for (const text of ['', '-', '.', '1.2.3', '1,5', '1e3', ' 1', '"1"', '9007199254740993'])
      assert.ok(Number.isNaN(read(text)), text);
  });

  it('never disagrees with the number that the text gives', () => {
    const cells = fc.stringMatching(/^-?\d{1,9}[.,]?\d{0,8}$/);
    fc.assert(
      fc.property(cells, fc.boolean(), (cell, decimalComma) => {
        const value = read(cell, decimalComma ? ',' : '.');
        fc.pre(!Number.isNaN(value));
        assert.equal(value, Number(numberIn(cell, decimalComma)));
      }),
      { numRuns: 5000 },
    );
  });
});
