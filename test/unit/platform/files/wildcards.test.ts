import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expandWildcards } from '../../../../src/platform/files/wildcards';

describe('wildcards', () => {
  let folder: string;
  const expanded = (pattern: string) =>
    expandWildcards(`${folder}/${pattern}`).map((path) => path.slice(folder.length + 1));

  before(() => {
    folder = mkdtempSync(join(tmpdir(), 'gzlens-wildcards-'));
    for (const name of ['a', 'b', 'c']) mkdirSync(join(folder, name));
    for (const name of ['a/App.log', 'a/app.log.1.gz', 'a/app_log', 'a/x[1].gz', 'b/app.log.2.gz'])
      writeFileSync(join(folder, name), '');
  });
  after(() => rmSync(folder, { recursive: true }));

  it('match names in any case, and in any part of a path', () => {
    assert.deepEqual(expanded('a/app.log*'), ['a/App.log', 'a/app.log.1.gz']);
    assert.deepEqual(expanded('*/app.log.?.gz'), ['a/app.log.1.gz', 'b/app.log.2.gz']);
    assert.deepEqual(expanded('?/app_log'), ['a/app_log']);
    assert.deepEqual(expanded('a/x[1]*'), ['a/x[1].gz']);
    assert.equal(expanded('a/*.*').length, 4);
  });

  it('stay as they are when nothing matches', () => {
    assert.deepEqual(expanded('*/*.zip'), ['*/*.zip']);
  });
});
