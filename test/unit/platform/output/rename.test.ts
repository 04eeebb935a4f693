import assert from 'node:assert/strict';
import { renamePatiently } from '../../../../src/platform/output/rename';

describe('renaming', () => {
  function failingTwice(platform: NodeJS.Platform, code: string) {
    let calls = 0;
    const rename = async () => {
      if (++calls <= 2) throw Object.assign(new Error(code), { code });
    };
    return renamePatiently('a', 'b', { platform, rename }).then(() => calls);
  }

  it('waits for a file that is in use on Windows, and for nothing else', async () => {
    assert.equal(await failingTwice('win32', 'EPERM'), 3);
    await assert.rejects(failingTwice('win32', 'ENOENT'), { code: 'ENOENT' });
    await assert.rejects(failingTwice('linux', 'EPERM'), { code: 'EPERM' });
  });
});
