import assert from 'node:assert/strict';
import fc from 'fast-check';
import { faultOf, queryIn } from '../../../../extension/search/query';
import { compile } from '../../../../src/operations/search/query';

describe('A query', () => {
  it('is read from an argument with a pattern, and from no other', () => {
    const query = { pattern: 'a', regex: true, ignoreCase: false, wholeWord: false };
    assert.deepEqual(queryIn({ pattern: 'a', regex: true, wholeWord: 'yes', other: 1 }), query);
    for (const value of [undefined, null, 'a', [], { pattern: 1 }]) assert.equal(queryIn(value), undefined);
  });

  it('is refused by the input box exactly when the library refuses it', () => {
    const patterns = fc.string({ unit: fc.constantFrom(...'ap1"-,\\()[]{}?*<>'), maxLength: 6 });
    fc.assert(
      fc.property(fc.record({ pattern: patterns, regex: fc.boolean() }), (query) => {
        if (faultOf(query) === undefined) assert.doesNotThrow(() => compile(query));
        else assert.throws(() => compile(query));
      }),
    );
  });
});
