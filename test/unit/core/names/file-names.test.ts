import assert from 'node:assert/strict';
import { diskName, DistinctNames } from '../../../../src/core/names/file-names';

describe('names on a disk', () => {
  it('change only as far as the system needs', () => {
    const onWindows = {
      CON: '_CON',
      'nul.tar.gz': '_nul.tar.gz',
      'COM¹ .txt': '_COM¹ .txt',
      'console.txt': 'console.txt',
      'C:': 'C_',
      'a.txt:stream': 'a.txt_stream',
      '..\\up': '.._up',
      'dots. .': 'dots',
      '...': '__',
    };
    for (const [stored, name] of Object.entries(onWindows))
      assert.deepEqual([diskName(stored, 'win32'), diskName(stored, 'linux')], [name, stored]);
    assert.deepEqual([diskName('..', 'linux'), diskName('a\x1b\x7f', 'linux')], ['__', 'a__']);
  });

  it('are cut only past the limit of the system', () => {
    const name = `${'語'.repeat(100)}.txt`;
    assert.deepEqual([diskName(name, 'win32'), diskName(name, 'linux')], [name, `${'語'.repeat(75)}.txt`]);
  });

  it('differ where case and composition do not count, and still fit when numbered', () => {
    const names = new DistinctNames();
    const long = `${'x'.repeat(251)}.txt`;
    assert.deepEqual(
      ['é.txt', 'E\u0301.txt', long, long].map((name) => names.claim(name)),
      ['é.txt', 'E\u0301 (2).txt', long, `${'x'.repeat(226)} (2).txt`],
    );
  });
});
