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

describe('The level of a structured log line', () => {
  it('is that of its key, wherever that stands and whatever the message says', () => {
    const padding = 'x'.repeat(300);
    for (const [line, level] of [
      [`{"msg":"ERROR ${padding}","level":"info"}`, 'info'],
      [`ts=1 msg="an ERROR" level=warn`, 'warning'],
      ['{"level":50,"msg":"a"}', 'error'],
      ['E0302 12:00:00.000001 1 a.go:1] INFO', 'error'],
      ['\x1b[31mERROR\x1b[0m a', 'error'],
    ])
      assert.equal(findLevel(line)?.level, level, line);
  });
});
