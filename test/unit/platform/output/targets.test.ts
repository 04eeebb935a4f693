import assert from 'node:assert/strict';
import { syncFile } from '../../../../src/platform/output/sync';
import { windowsDevice } from '../../../../src/platform/output/target-path';

describe('syncing a file', () => {
  const failing = (code: string) =>
    syncFile({ sync: () => Promise.reject(Object.assign(new Error(code), { code })) });

  it('passes where the file system cannot sync, and fails where bytes were lost', async () => {
    for (const code of ['EINVAL', 'ENOTSUP', 'ENOSYS']) await failing(code);
    for (const code of ['EIO', 'ENOSPC', 'EDQUOT']) await assert.rejects(failing(code), { code });
  });
});

describe("Windows' device names", () => {
  it('are known in any folder and any case', () => {
    assert.deepEqual(['NUL', 'nul:', 'C:\\logs\\Con', 'a/COM1', '\\\\.\\pipe\\x'].map(windowsDevice), [
      '\\\\.\\NUL',
      '\\\\.\\nul',
      '\\\\.\\Con',
      '\\\\.\\COM1',
      '\\\\.\\pipe\\x',
    ]);
  });

  it('are not seen in the names of files', () => {
    for (const path of [
      'null',
      'annul',
      'nul.gz',
      'COM10',
      '\\\\.\\C:\\a.gz',
      '\\\\?\\C:\\NUL',
      '\\\\host\\share\\a',
    ])
      assert.equal(windowsDevice(path), undefined, path);
  });
});
