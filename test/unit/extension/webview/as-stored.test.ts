import assert from 'node:assert/strict';
import { asStored } from '../../../../extension/webview/viewer/text/as-stored';

const json = { quotes: false, firstLine: 1, decimalComma: false, comments: false };
const csv = { ...json, delimiter: ',', quotes: true } as const;

function finds(pattern: string, dialect: typeof json, stored: string, ignoreCase = false): boolean {
  const query = asStored({ pattern, ignoreCase, regex: false }, dialect);
  assert.equal(query.regex, true);
  return new RegExp(query.pattern, ignoreCase ? 'iu' : 'u').test(stored);
}

describe('a query in a table', () => {
  it('finds a quote whether or not it is doubled', () => {
    const stored = ['"a ""b"" (c)"', 'a "b" (c)', 'a b (c)'];
    assert.deepEqual(
      stored.map((text) => finds('"b" (c)', csv, text)),
      [true, true, false],
    );
  });

  it('finds what JSON has escaped or spaced', () => {
    assert.ok(finds('Zürich 😀', json, String.raw`"Z\u00fcrich \uD83D\uDE00"`));
    assert.ok(finds('zürich', json, String.raw`"Z\u00dcRICH"`, true));
    assert.ok(!finds('Zürich', json, String.raw`"Z\u00dcrich"`));
    assert.ok(finds('C:\\a/b', json, String.raw`"C:\\a\/b"`));
    assert.ok(finds('{"a":1,"b":2}', json, '{"a": 1, "b": 2}'));
  });

  it('stays as it is if there is one way to store it, or if it is a regular expression', () => {
    for (const query of [{ pattern: 'a.b é' }, { pattern: '"', regex: true }])
      assert.equal(asStored(query, csv), query);
  });
});
