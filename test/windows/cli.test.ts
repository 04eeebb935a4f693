// What the CLI must do on Windows alone. `npm run test:windows` runs these.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, closeSync, openSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { until } from '../e2e/harness/until';
import { gzlens, script, startGzlens } from '../fixtures/cli';
import { member } from '../fixtures/gzip';
import { useScratch } from '../fixtures/scratch';

describe('the CLI on Windows', () => {
  const scratch = useScratch();

  it('passes every byte through the pipes and redirections of cmd', () => {
    const bytes = Buffer.from('a\nb\r\n\x1a\0\xff', 'latin1');
    scratch.write('in', bytes);
    const cli = `"${process.execPath}" "${script}"`;
    scratch.write(
      'run.cmd',
      `@${cli} compress - -o - < in | ${cli} cat - > out\r\n@${cli} compress out -o -`,
    );
    const { status, stdout } = spawnSync('cmd', ['/c', 'run.cmd'], { cwd: scratch.path() });
    assert.deepEqual([status, gunzipSync(stdout)], [0, bytes]);
  });

  it('says that a file which another program has open is in use, and leaves it as it was', () => {
    scratch.write('a.txt', 'new');
    const target = scratch.write('a.gz', member('old'));
    const held = openSync(target, 'r');
    const { status, err } = gzlens(['compress', 'a.txt', '-o', 'a.gz', '--force'], { cwd: scratch.path() });
    closeSync(held);
    assert.match(err, /a\.gz: .*(in use|another program)/);
    assert.deepEqual([status, scratch.names(), readFileSync(target)], [1, ['a.gz', 'a.txt'], member('old')]);
  });

  it('follows a log that is renamed away, renamed over and deleted', async () => {
    const path = scratch.write('a.gz', member('1\n'));
    const child = startGzlens(['cat', '--follow', path]);
    const exit = once(child, 'exit');
    let out = '';
    child.stdout.on('data', (chunk) => (out += chunk));
    const shows = (text: string) => until(() => out === text, JSON.stringify(text), 30_000);
    try {
      await shows('1\n');
      appendFileSync(path, member('2\n'));
      renameSync(path, scratch.path('a.1.gz'));
      scratch.write('a.gz', member('3\n'));
      await shows('1\n2\n3\n');
      // The follower may be in the middle of a read, which a held handle would outlast.
      const next = scratch.write('new', member('4\n'));
      await until(() => (renameSync(next, path), true), 'the rename', 10_000);
      await shows('1\n2\n3\n4\n');
      rmSync(path);
      // During a read, Wine puts the deletion off, and would then delete a new file of that name instead.
      await until(() => !readdirSync(dirname(path)).includes('a.gz'), 'the deletion', 10_000);
      scratch.write('a.gz', member('5\n'));
      await shows('1\n2\n3\n4\n5\n');
    } finally {
      child.kill();
      await exit;
    }
  });
});
