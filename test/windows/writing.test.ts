// Writing, where Windows differs. `npm run test:windows` runs these.
import assert from 'node:assert/strict';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { gzlens } from '../fixtures/cli';
import { useScratch } from '../fixtures/scratch';

describe('writing on Windows', () => {
  const scratch = useScratch();

  it('makes no file for NUL', () => {
    scratch.write('a', 'text');
    for (const target of [['NUL'], ['nul', '--append'], ['.\\NUL', '--force', '--format', 'zip']]) {
      const { status, err } = gzlens(['compress', 'a', '-o', ...target], { cwd: scratch.path() });
      assert.deepEqual([status, err, scratch.names()], [0, '', ['a']]);
    }
  });

  it('says that a target is in use, and leaves it as it was', () => {
    const target = scratch.write('a.gz', 'old');
    const descriptor = openSync(target, 'r');
    const { status, err } = gzlens(['compress', scratch.write('a', 'text'), '--force', '-o', target]);
    closeSync(descriptor);
    assert.match(err, /a\.gz: it is in use by another program/);
    assert.deepEqual([status, readFileSync(target, 'utf8'), scratch.names()], [1, 'old', ['a', 'a.gz']]);
  });
});
