import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, linkSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { entriesOf } from '../../fixtures/archives';
import { gzlens, script } from '../../fixtures/cli';
import { noise, numberedLines } from '../../fixtures/content';
import { join, member } from '../../fixtures/gzip';
import { useScratch } from '../../fixtures/scratch';
import { describeExceptOnWindows } from '../../fixtures/windows';

describeExceptOnWindows('it takes sh', 'the CLI in a shell', () => {
  const scratch = useScratch();
  const shell = (line: string) =>
    spawnSync(
      'sh',
      ['-c', `node=$0 cli=$1; gzlens() { "$node" "$cli" "$@"; }; ${line}`, process.execPath, script],
      {
        cwd: scratch.path(),
        encoding: 'utf8',
      },
    );
  const textOf = (name: string) => gunzipSync(readFileSync(scratch.path(name))).toString();

  for (const [command, status] of [
    ['cat a.gz', 1],
    ['grep . a.gz', 2],
    ['list --json a.gz', 1],
    ['compress noise -o -', 1],
    ['compress noise -o /dev/stdout', 1],
  ] as const) {
    it(`fails when the last write of "${command}" is cut short`, () => {
      scratch.write('a.gz', join(member(numberedLines(100)), ...Array(20).fill(member('x\n'))));
      scratch.write('noise', noise(5000));
      const result = shell(`ulimit -f 1; gzlens ${command} > out`);
      assert.match(
        result.stderr,
        /^gzlens: Cannot write .*: the file would be larger than the system allows\n$/,
      );
      assert.equal(result.status, status);
    });
  }

  it('refuses a folder on standard input', () => {
    const { status, stderr } = shell('gzlens compress -o a.gz < .');
    assert.deepEqual([status, stderr], [1, 'gzlens: Cannot read standard input: it is a folder\n']);
    assert.deepEqual(scratch.names(), []);
  });

  it('writes through a descriptor, after what its file holds', () => {
    scratch.write('log.gz', member('0\n'));
    symlinkSync('/dev/stdout', scratch.path('link'));
    const { stderr } = shell(`
      echo 1 | gzlens compress -o /dev/stdout --force >> log.gz
      echo 2 | gzlens compress -o link >> log.gz
      echo 3 | gzlens compress -o /dev/fd/3 --append 3>> log.gz`);
    assert.deepEqual([stderr, textOf('log.gz')], ['', '0\n1\n2\n3\n']);
  });

  it('appends to a pipe by writing to it', () => {
    shell('mkfifo pipe; cat pipe > a.gz & echo text | gzlens compress --append -o pipe; wait');
    assert.equal(textOf('a.gz'), 'text\n');
    assert.ok(statSync(scratch.path('pipe')).isFIFO());
  });

  it("keeps recover's report out of the data on /dev/stdout", () => {
    const { bytes, err } = gzlens(['recover', scratch.write('a.gz', member('text')), '-o', '/dev/stdout']);
    assert.deepEqual(bytes, member('text'));
    assert.match(err, /Wrote \/dev\/stdout/);
  });

  it('warns when it parts a file from its hard links', () => {
    linkSync(scratch.write('a.gz', member('old')), scratch.path('b.gz'));
    const { status, stderr } = shell('printf new | gzlens compress -o a.gz --force');
    assert.match(stderr, /^gzlens: warning: a\.gz had 1 other hard link/);
    assert.deepEqual([status, textOf('a.gz'), textOf('b.gz')], [2, 'new', 'old']);
  });

  it('zips names that are not UTF-8 as their bytes, from a folder or as arguments', async function () {
    // Other systems allow no such names.
    if (!existsSync('/proc/self/cmdline')) this.skip();
    const { stderr } = shell(`
      mkdir d; printf 1 > "d/$(printf 'caf\\350')"; printf 22 > "d/$(printf 'caf\\351')"
      gzlens compress d -o a.zip; gzlens compress d/* -o a.zip --append --force`);
    assert.equal(stderr, '');
    assert.deepEqual(
      (await entriesOf(scratch.path('a.zip'))).map(({ size }) => size),
      [0, 1, 2],
    );
    assert.ok(readFileSync(scratch.path('a.zip')).includes(Buffer.from('d/caf\xe9', 'latin1')));
  });
});
