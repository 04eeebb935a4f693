// Names that mean something else on Windows, given to the CLI. `npm run test:windows` runs these.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { gzlens } from '../fixtures/cli';
import { member } from '../fixtures/gzip';
import { useScratch } from '../fixtures/scratch';
import { zip } from '../fixtures/zip';

describe('names on Windows', () => {
  const scratch = useScratch();
  const run = (...args: string[]) => gzlens(args, { cwd: scratch.path() });

  it('are changed with a warning when a file cannot have them, and no entry is lost', () => {
    scratch.write('a.zip', zip({ CON: '1', 'a:b': '2', Readme: '3', README: '4' }));
    const { status, err } = run('extract', 'a.zip', '-o', 'out');
    const contents = readdirSync(scratch.path('out')).map((name) =>
      readFileSync(scratch.path(`out/${name}`), 'utf8'),
    );
    assert.deepEqual([status, contents.sort()], [2, ['1', '2', '3', '4']]);
    for (const name of ['CON', 'a:b', 'README']) assert.match(err, new RegExp(`${name}.* was written as`));
  });

  it('with wildcards are expanded, which cmd leaves to the program', () => {
    scratch.write('app.log', 'hit 0\n');
    scratch.write('app.log.1.gz', member('hit 1\n'));
    scratch.write('other.gz', member('hit 2\n'));
    const { status, out } = run('grep', 'hit', 'app.log*');
    assert.deepEqual([status, out], [0, 'app.log:hit 0\napp.log.1.gz:hit 1\n']);
    const none = run('verify', 'none*');
    assert.equal(none.status, 1);
    assert.match(none.err, /none\*/);
  });

  it('of entries may be typed with backslashes', () => {
    scratch.write('a.zip', zip({ 'dir/a.txt': 'found' }));
    const { status, out } = run('cat', 'a.zip', '--entry', 'dir\\a.txt');
    assert.deepEqual([status, out], [0, 'found']);
  });

  it('of devices are written through, so NUL makes no file', () => {
    scratch.write('a.txt', 'text');
    for (const target of ['NUL', 'nul', '\\\\.\\NUL']) {
      const { status, err } = run('compress', 'a.txt', '-o', target);
      assert.deepEqual([status, scratch.names()], [0, ['a.txt']], err);
    }
  });
});
