import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { constants, deflateRawSync } from 'node:zlib';
import { renamePatiently } from '../../../src/platform/output/rename';
import { until } from '../../e2e/harness/until';
import { gzlens, startGzlens } from '../../fixtures/cli';
import { numberedLines } from '../../fixtures/content';
import { join, member, openMember } from '../../fixtures/gzip';
import { useScratch } from '../../fixtures/scratch';

describe('gzlens grep', () => {
  const scratch = useScratch();
  const grep = (args: string, input?: Buffer) =>
    gzlens(['grep', ...args.split(' ')], { cwd: scratch.path(), input });

  if (spawnSync('grep', ['--version']).stdout?.includes('GNU')) {
    it("prints what GNU grep prints for the content, with grep's exit status", () => {
      mkdirSync(scratch.path('plain'));
      for (const [name, text] of Object.entries({
        a: numberedLines(120),
        b: `${numberedLines(60, 7)}\nGet 404`,
      })) {
        scratch.write(name, name === 'a' ? member(text) : text);
        scratch.write(`plain/${name}`, text);
      }
      // prettier-ignore
      const cases = [
        '404 a', '-n 404 a b', '-c 404 a b', '-l Get a b', '-i -c get b', '-F -c . a', '-w -n 7 a b', '-v -n 200 a b',
        '-vc 200 b', '-m 2 -n 404 a b', '-m 2 -c GET a', '-n -A 1 404 a b', '-B 2 404 a', '-n -C 3 404 a b', '-C 0 404 a',
        '-m 1 -A 9 -n status a', '-v -C 1 -n 200 b', '-n ^$ b', 'absent a', '-c absent a', '-m 0 GET a', '404 a gone', '( a',
      ];
      for (const args of cases) {
        const theirs = spawnSync('grep', [args.includes('-F') ? '-F' : '-E', ...args.split(' ')], {
          cwd: scratch.path('plain'),
        });
        const ours = grep(args);
        assert.deepEqual([ours.status, ours.out], [theirs.status, theirs.stdout.toString()], args);
      }
    });
  }

  it('matches before a CRLF and in UTF-16, from standard input too', () => {
    const file = member(Buffer.from('\ufeffone\r\ncafé\r\n', 'utf16le'));
    assert.equal(grep('-n é$', file).out, '2:café\n');
    assert.equal(grep('-l é$ -', file).out, '(standard input)\n');
  });

  it('searches a damaged file as far as it decodes and exits with 2, as for a usage error', () => {
    scratch.write('cut.gz', openMember('found\n'));
    const { status, out, err } = grep('found cut.gz');
    assert.deepEqual([status, out], [2, 'found\n']);
    assert.match(err, /^gzlens: cut.gz: Member 1 ends early/);
    assert.equal(grep('found -', join(member('found\n'), 'junk')).status, 0);
    for (const args of ['--unknown x', '-m x y', '--encoding klingon x cut.gz'])
      assert.equal(grep(args).status, 2);
  });
});

describe('gzlens cat --follow', () => {
  const scratch = useScratch();
  let child: ReturnType<typeof startGzlens>;
  afterEach(async () => {
    if (child.kill()) await once(child, 'exit');
  });

  function follow(...args: string[]) {
    const seen = { out: '', err: '' };
    child = startGzlens(['cat', '--follow', 'a.gz', ...args], { cwd: scratch.path() });
    child.stdout.on('data', (chunk) => (seen.out += chunk));
    child.stderr.on('data', (chunk) => (seen.err += chunk));
    return { seen, shows: (out: string) => until(() => seen.out === out, JSON.stringify(out)) };
  }

  it('writes appended members, and each flush of a member that is still open', async () => {
    const path = scratch.write('a.gz', member('0\n1\n'));
    const { seen, shows } = follow('--line', '2');
    await shows('1\n');
    appendFileSync(path, join(member('2\n'), openMember('3\n')));
    await shows('1\n2\n3\n');
    appendFileSync(path, deflateRawSync('4\n', { finishFlush: constants.Z_SYNC_FLUSH }));
    await shows('1\n2\n3\n4\n');
    assert.equal(seen.err, '');

    appendFileSync(path, member('after a crash\n'));
    await shows('1\n2\n3\n4\nafter a crash\n');
    await until(() => /Member 3 ends early .* may have crashed/.test(seen.err), 'the problem');
  });

  it('says that the file was rotated, cut or deleted, and goes on with the next', async () => {
    const path = scratch.write('a.gz', member('1\n'));
    const { seen, shows } = follow();
    await shows('1\n');
    appendFileSync(path, member('2\n'));
    // On Windows the follower holds no handle, and so cannot read a file that was replaced.
    if (process.platform === 'win32') await shows('1\n2\n');
    // Windows refuses the rename for the moment in which the follower reads.
    await renamePatiently(scratch.write('new', member('3\n', { name: 'a long name' })), path);
    await shows('1\n2\n3\n');
    writeFileSync(path, member('4\n'));
    await shows('1\n2\n3\n4\n');
    rmSync(path);
    await until(() => seen.err.includes('deleted'), 'the message');
    writeFileSync(path, member('5\n'));
    await shows('1\n2\n3\n4\n5\n');
    assert.match(
      seen.err,
      /^gzlens: a.gz was replaced.*\ngzlens: a.gz was cut.*\ngzlens: a.gz was deleted.*\n$/,
    );
  });
});
