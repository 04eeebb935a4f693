import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { until } from '../../e2e/harness/until';
import { gzlens, startGzlens } from '../../fixtures/cli';
import { numberedLines } from '../../fixtures/content';
import { join, member } from '../../fixtures/gzip';
import { gzipCases } from '../../fixtures/gzip-cases';
import { useScratch } from '../../fixtures/scratch';
import { itExceptOnWindows } from '../../fixtures/windows';

const one = member('part one', { name: 'a.log', mtime: 1700000000 });
const two = member('part 2', { comment: 'second' });

describe('the CLI', () => {
  const scratch = useScratch();
  const run = (args: string, input?: Buffer) => gzlens(args.split(' '), { cwd: scratch.path(), input });
  beforeEach(() => {
    scratch.write('one.gz', one);
    scratch.write('both.gz', join(one, two));
    scratch.write('junk.gz', join(one, two, 'signed'));
    scratch.write('bad.gz', member('abc', { crc: 1 }));
  });

  for (const { title, file, content, problems = [], exit } of gzipCases) {
    it(`exits with ${exit} for ${title}, and writes all that decodes`, () => {
      scratch.write('case.gz', file);
      const { status, bytes, err } = run('cat case.gz');
      assert.deepEqual(
        [status, bytes, err.split('\n').length - 1],
        [exit, Buffer.from(content), problems.length],
      );
      assert.equal(run('verify - --engine pako', file).status, exit);
    });
  }

  it('lists members as JSON', () => {
    const { status, out } = run('list junk.gz --json');
    assert.equal(status, 2);
    // prettier-ignore
    assert.deepEqual(JSON.parse(out), {
      file: 'junk.gz', format: 'gzip', size: 14, memberCount: 2,
      members: [
        { number: 1, offset: 0, compressedSize: 34, size: 8, name: 'a.log', comment: null, mtime: 1700000000,
          os: 3, crc32: one.readUInt32LE(26).toString(16).padStart(8, '0'), status: 'ok' },
        { number: 2, offset: 34, compressedSize: 33, size: 6, name: null, comment: 'second', mtime: null,
          os: 3, crc32: two.readUInt32LE(25).toString(16).padStart(8, '0'), status: 'ok' },
      ],
      problems: [{ kind: 'trailing-bytes', severity: 'warning', offset: 67, length: 6, member: null,
        message: '6 bytes after the last member, at offset 67, are not gzip data' }],
    });
  });

  it('lists members as a table, from standard input too', () => {
    const { out } = run('list -', join(one, two));
    assert.match(out, /^ +1 +0 +34 +8 +\w{8} +2023-11-14 22:13:20 +ok +a\.log$/m);
    assert.match(out, /^ +2 +34 +33 +6 +\w{8} +not set +ok +# second\nOK, 2 members, 14 bytes\n$/m);
  });

  itExceptOnWindows(
    'a file name cannot hold control characters',
    'lets no stored name or file name control the terminal',
    () => {
      const name = '\x1b[2Jx\u009b\u202e\n';
      scratch.write(name, member('a', { name, comment: name, crc: 1 }));
      for (const command of ['list', 'list --json', 'verify', 'verify --json', 'cat', 'concat -o out.gz']) {
        const { out, err } = run(`${command} ${name}`);
        assert.ok(err.includes('\\x1b[2Jx\\x9b\\u202e\\x0a'), command);
        assert.ok(![...'\x1b\u009b\u202e'].some((character) => (out + err).includes(character)), command);
      }
    },
  );

  it('writes one member or a range', () => {
    assert.equal(run('cat both.gz --member 2').out, 'part 2');
    assert.equal(run('cat both.gz --offset 5 --length 7').out, 'onepart');
    assert.equal(run('cat - --member 2 --offset 5', join(one, two)).out, '2');
    assert.equal(run('cat both.gz --member 3').err, 'gzlens: There is no member 3: the file has 2\n');
    assert.match(run('cat both.gz --member 0').err, /Give a whole number from 1/);
  });

  it('writes lines as they are stored, from a file or a pipe', () => {
    const file = join(member('a\r\nb'), member('b\nc\n', { crc: 1 }), member('d\ne'));
    scratch.write('lines.gz', file);
    const ranges = {
      '--lines 1': [0, 'a\r\n'],
      '--line 2 --lines 1': [0, 'bb\n'],
      '--line 2 --lines 3': [1, 'bb\nc\nd\n'],
      '--line 4': [0, 'd\ne'],
      '--line 6': [0, ''],
      '--line 2 --lines 0': [0, ''],
      '--line 2 --length 1': [0, 'b'],
      '--offset 4 --lines 1': [0, 'b\n'],
      '--member 3 --line 2': [0, 'e'],
      '--offset 1 --line 2': [1, ''],
    };
    for (const [flags, expected] of Object.entries(ranges)) {
      for (const { status, out } of [run(`cat lines.gz ${flags}`), run(`cat - ${flags}`, file)]) {
        assert.deepEqual([status, out], expected, flags);
      }
    }
  });

  it('verifies several files, a line a file, and an error outranks a warning', () => {
    const { status, out } = run('verify --json one.gz bad.gz gone.gz junk.gz');
    const reports = out
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
    assert.equal(status, 1);
    assert.deepEqual(reports[0], { file: 'one.gz', format: 'gzip', size: 8, memberCount: 1, problems: [] });
    assert.deepEqual(
      reports.map(({ problems }) => problems[0]?.kind),
      [undefined, 'crc-mismatch', 'unreadable', 'trailing-bytes'],
    );
    assert.equal(run('verify one.gz junk.gz').status, 2);
  });

  it('concatenates files and standard input, to a file or standard output', () => {
    assert.deepEqual(run('concat one.gz - -o -', two).bytes, join(one, two));
    assert.match(run('concat junk.gz -o one.gz').err, /one.gz already exists; --force replaces it/);
    const { status, err } = run('concat junk.gz one.gz -o one.gz --force');
    assert.deepEqual([status, readFileSync(scratch.path('one.gz'))], [2, join(one, two, one)]);
    assert.match(err, /warning: junk.gz: 6 bytes .* \(left out\)/);
  });

  it('gives one plain sentence for a missing file, a folder and another format', () => {
    scratch.write('page.gz', '<html>404');
    for (const command of ['list', 'cat', 'verify', 'concat -o out.gz']) {
      for (const [file, cause] of Object.entries({
        'gone.gz': 'no such file',
        '.': 'a folder',
        'page.gz': 'HTML',
      })) {
        const { status, err } = run(`${command} ${file}`);
        assert.equal(status, 1);
        assert.match(err, new RegExp(`^gzlens: .*${cause}.*\n$`));
      }
    }
  });

  it('ends quietly when its pipe is closed', async () => {
    const child = startGzlens(['cat', scratch.write('log.gz', member(numberedLines(100_000)))]);
    child.stdout.once('data', () => child.stdout.destroy());
    const [err, [status]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
    assert.deepEqual([status, err], [0, '']);
  });

  itExceptOnWindows('a test cannot send Ctrl+C', 'leaves no litter after Ctrl+C', async () => {
    const before = scratch.names();
    const child = startGzlens(['concat', 'one.gz', '-', '-o', 'out.gz'], { cwd: scratch.path() });
    await until(() => scratch.names().length > before.length, 'the temporary file');
    child.kill('SIGINT');
    assert.deepEqual([(await once(child, 'exit'))[0], scratch.names()], [130, before]);
  });
});
