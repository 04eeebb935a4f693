import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { gzlens } from '../../fixtures/cli';
import { join, member } from '../../fixtures/gzip';
import { useScratch } from '../../fixtures/scratch';
import { tar } from '../../fixtures/tar';
import { itExceptOnWindows } from '../../fixtures/windows';
import { zip } from '../../fixtures/zip';

describe('what people type for grep, zcat and gzip', () => {
  const scratch = useScratch();
  const run = (args: string, input?: Buffer) => gzlens(args.split(' '), { cwd: scratch.path(), input });
  const outcome = (args: string, input?: Buffer) => {
    const { status, out } = run(args, input);
    return [status, out];
  };
  const read = (name: string) => readFileSync(scratch.path(name));
  beforeEach(() => {
    scratch.write('a.gz', member('ERROR 12 "x"\nWARN abab\n'));
    scratch.write('b.gz', member('fine\n'));
  });

  it("takes POSIX classes in JavaScript's syntax, and keeps each pattern's groups its own", () => {
    assert.deepEqual(outcome('grep -o [[:digit:]]+ a.gz'), [0, '12\n']);
    assert.deepEqual(outcome('grep -o \\"[[:alpha:]] a.gz'), [0, '"x\n']);
    assert.deepEqual(outcome('grep -o -e (R)\\1 -e (ab)\\1 a.gz'), [0, 'RR\nabab\n']);
    assert.deepEqual(outcome('grep -oP (a)\\Kb\\1 a.gz'), [0, 'ba\n']);
    scratch.write('patterns', '\ufeffWARN\r\nfine\r\n');
    assert.deepEqual(outcome('grep -hf patterns a.gz b.gz'), [0, 'WARN abab\nfine\n']);
  });

  it('names -G for a basic pattern that finds nothing, and refuses what Perl alone has', () => {
    assert.match(run('grep ERROR\\|WARN a.gz').err, /hint: .* -G/);
    assert.equal(run('grep NONE a.gz').err, '');
    assert.deepEqual(outcome('grep -cG ERROR\\|WARN a.gz'), [0, '2\n']);
    assert.match(run('grep -E \\d a.gz').err, /\\d is a plain d/);
    const refusals = {
      'a++': /possessive/,
      '(?>a)': /atomic group/,
      '(a(?1))': /recursion/,
      'a(?i)b': /inline flag/,
      '\\Ga': /\\G/,
    };
    for (const [pattern, message] of Object.entries(refusals)) {
      const { status, err } = run(`grep -P ${pattern} a.gz`);
      assert.equal(status, 2);
      assert.match(err, message);
    }
  });

  it('prints help for grep -h alone, and leaves a value that looks like a flag alone', () => {
    assert.match(run('grep -h').out, /^Usage: gzlens grep/);
    assert.deepEqual(outcome('grep -e -1', Buffer.from('a\nx-1\nb\n')), [0, 'x-1\n']);
    assert.deepEqual(outcome('grep -- --color', Buffer.from('--color\n')), [0, '--color\n']);
    assert.deepEqual(outcome('grep -n1 x', Buffer.from('a\nx\nb\nc\n')), [0, '1-a\n2:x\n3-b\n']);
    assert.equal(run('grep').status, 2);
  });

  it('searches a tar on standard input by entry with -r, into the files in it', () => {
    const archive = member(
      tar({ 'a.txt': 'one\nhit\n', 'b.gz': member('hit\n'), 'c.zip': zip({ d: 'hit' }) }),
    );
    const name = '(standard input)';
    assert.deepEqual(outcome('grep -rn hit -', archive), [
      0,
      `${name}/a.txt:2:hit\n${name}/b.gz:1:hit\n${name}/c.zip/d:1:hit\n`,
    ]);
    assert.equal(run('grep -r hit -', tar({ a: 'hit\n'.repeat(500) }).subarray(0, 1000)).status, 2);
  });

  itExceptOnWindows('links need a privilege', 'follows a link back to its folder only once with -R', () => {
    symlinkSync('.', scratch.path('loop'));
    const { status, out, err } = run('grep -R fine');
    assert.deepEqual([status, out], [0, 'b.gz:fine\n']);
    assert.match(err, /loop: warning/);
  });

  it('reads several files, past one that is missing, and standard input when there is none', () => {
    assert.deepEqual(outcome('cat b.gz missing.gz b.gz'), [1, 'fine\nfine\n']);
    assert.deepEqual(outcome('cat', read('b.gz')), [0, 'fine\n']);
    assert.match(run('list a.gz b.gz').out, /^a\.gz:\nmember[^]*\n\nb\.gz:\nmember/);
    const objects = run('list --json a.gz b.gz').out.trim().split('\n');
    assert.deepEqual(
      objects.map((line) => JSON.parse(line).size),
      [23, 5],
    );
    assert.equal(JSON.parse(run('list --json', read('b.gz')).out).size, 5);
  });

  it('verifies the compressed files in a folder, and sums up', () => {
    mkdirSync(scratch.path('d'));
    const files = {
      'cut.gz': read('a.gz').subarray(0, 20),
      'page.gz': '<html>',
      hidden: join(read('b.gz'), 'junk'),
      notes: 'plain',
    };
    for (const [name, bytes] of Object.entries(files)) scratch.write(`d/${name}`, bytes);
    const { status, out, err } = run('verify -r --json .');
    assert.deepEqual(
      [
        status,
        out
          .trim()
          .split('\n')
          .map((line) => JSON.parse(line).problems.length),
      ],
      [1, [0, 0, 1, 1, 1]],
    );
    assert.match(err, /checked 5 files: 2 OK, 1 with warnings, 2 failed; skipped 1 file not compressed\n$/);
  });

  it('compresses each file beside itself, replaces nothing unasked, and is a filter with no file', () => {
    scratch.write('c', 'text');
    scratch.write('b', 'other');
    assert.equal(run('compress -9 b c').status, 1);
    assert.deepEqual(
      ['b.gz', 'c.gz'].map((name) => gunzipSync(read(name)).toString()),
      ['fine\n', 'text'],
    );
    assert.deepEqual([read('c').toString(), read('c.gz')[8]], ['text', 2]);
    assert.deepEqual([run('compress a.gz').status, existsSync(scratch.path('a.gz.gz'))], [2, false]);
    assert.equal(gunzipSync(run('compress -1', Buffer.from('piped')).bytes).toString(), 'piped');
    assert.equal(run('compress --format zstd c').status, 0);
    assert.deepEqual(outcome('cat c.zst'), [0, 'text']);
  });

  it('extracts beside a compressed file, and never scatters an archive', () => {
    mkdirSync(scratch.path('in'));
    scratch.write('in/two.log.gz', join(member('1', { name: 'x' }), member('2', { name: 'y' })));
    scratch.write('in/tidy.tgz', member(tar({ './top/a': 'a', './top/b': 'b' })));
    scratch.write('in/loose.tar.gz', member(tar({ a: 'a', 'd/b': 'b' })));
    scratch.write('in/single.zip', zip({ a: 'a' }));
    const names = readdirSync(scratch.path('in'));
    assert.deepEqual(
      names.map((name) => run(`extract in/${name}`).status),
      [0, 0, 0, 0],
    );
    assert.deepEqual(scratch.names(), ['a.gz', 'b.gz', 'in', 'loose', 'single', 'top']);
    const written = ['in/two.log', 'top/b', 'loose/d/b', 'single/a'];
    assert.deepEqual(
      written.map((name) => read(name).toString()),
      ['12', 'b', 'b', 'a'],
    );

    for (const name of written) scratch.write(name, 'mine');
    assert.deepEqual(
      names.map((name) => run(`extract in/${name}`).status),
      [1, 1, 1, 1],
    );
    assert.deepEqual(new Set(written.map((name) => read(name).toString())), new Set(['mine']));
  });

  it('suggests a command or a flag for one that is mistyped', () => {
    assert.match(run('extrct a.gz').err, /Did you mean extract\?/);
    assert.match(run('grep --ignorecase x').err, /Did you mean --ignore-case\?/);
  });
});
