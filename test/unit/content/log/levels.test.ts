import assert from 'node:assert/strict';
import { findLevel } from '../../../../src/content/log/levels';

describe('The level of a log line', () => {
  it('is its first level word in capitals', () => {
    assert.deepEqual(findLevel('12:00 WARN an ERROR came'), { level: 'warning', start: 6, end: 10 });
  });

  it('may be in small letters where brackets or a key introduce it', () => {
    for (const line of ['[error] a', '[core:crit] a', 'level=error', '{"severity": "Fatal"}']) {
      assert.equal(findLevel(line)?.level, 'error', line);
    }
  });

  it('is not a word of prose, a part of a word, or far into the line', () => {
    for (const line of ['no error here', 'INFORMATION', 'MY_ERROR', `${' '.repeat(300)}ERROR`]) {
      assert.equal(findLevel(line), undefined, line);
    }
  });
});
