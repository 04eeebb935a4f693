import assert from 'node:assert/strict';
import { optionsFrom } from '../../../../extension/webview/viewer/model/options';

describe("The viewer's stored options", () => {
  const query = { pattern: 'error', ignoreCase: true };

  it('make the query a filter where `filter` is set, once', () => {
    const options = optionsFrom({ isFinding: true, query, filter: true });
    assert.deepEqual(options, {
      isFinding: true,
      query,
      filters: [{ kind: 'text', ...query }],
      pausesFilters: false,
    });
    assert.deepEqual(optionsFrom({ ...options, filters: [] }).filters, []);
  });

  it('give no filter for a closed find box, an empty query or an invalid one', () => {
    for (const stored of [
      { isFinding: false, query },
      { isFinding: true, query: { pattern: '' } },
      { isFinding: true, query: { pattern: '(', regex: true } },
    ])
      assert.deepEqual(optionsFrom({ ...stored, filter: true }).filters, []);
  });
});
