import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { compress, concatenate, recover } from '../../src';
import { script } from '../fixtures/cli';
import { numberedLines } from '../fixtures/content';
import { join, member } from '../fixtures/gzip';
import { useScratch } from '../fixtures/scratch';

const run = (program: string, ...args: string[]) =>
  execFileSync(program, args, { encoding: 'utf8', maxBuffer: 2 ** 28, stdio: 'pipe' });

/** Ruby's reader stops after the first member. */
function readWithRuby(path: string) {
  const program =
    'Zlib::GzipReader.open(ARGV[0]) { |z| puts [z.orig_name, z.comment, z.mtime.to_i, z.os_code, z.level, z.read].to_json }';
  return JSON.parse(run('ruby', '-rzlib', '-rjson', '-e', program, path));
}

const records = (chromosome: string) =>
  Array.from({ length: 30_000 }, (_, index) => `${chromosome}\t${index * 10}\t${index * 10 + 5}\n`).join('');

describe('other programs, given our gzip', () => {
  const scratch = useScratch();

  it('Ruby sees the header fields', async () => {
    const options = { name: 'a.txt', comment: 'note', mtime: 1_700_000_000, os: 11, level: 9 };
    await compress([Buffer.from('text')], scratch.path('a.gz'), options);
    assert.deepEqual(readWithRuby(scratch.path('a.gz')), ['a.txt', 'note', 1_700_000_000, 11, 9, 'text']);
  });

  it('Ruby sees all of the content of a fused file', async () => {
    const parts = [numberedLines(9000), '', 'stored', numberedLines(7)];
    const input = scratch.write(
      'in.gz',
      join(...parts.map((part, index) => member(part, { level: 2 - (index % 3) }))),
    );
    assert.equal(readWithRuby(input).at(-1), parts[0]);
    await concatenate([input], scratch.path('one.gz'), { single: true });
    assert.equal(readWithRuby(scratch.path('one.gz')).at(-1), parts.join(''));
  });

  it('bgzip and tabix accept BGZF, also after an append', async () => {
    const path = scratch.path('a.bed.gz');
    await compress([Buffer.from(records('chr1'))], path, { format: 'bgzf' });
    await compress([Buffer.from(records('chr2'))], path, { append: true });
    const { status, stdout, stderr } = spawnSync('bgzip', ['-dc', path], {
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    assert.deepEqual([status, stderr], [0, '']);
    assert.ok(stdout === records('chr1') + records('chr2'));
    run('tabix', '-p', 'bed', path);
    assert.equal(run('tabix', path, 'chr1:250001-250005'), 'chr1\t250000\t250005\n');
    assert.equal(run('tabix', path, 'chr2:250001-250005'), 'chr2\t250000\t250005\n');
  });

  it('bgzip reads all that was recovered from a cut BGZF file', async () => {
    const whole = execFileSync('bgzip', { input: records('chr1') });
    const { size } = await recover(whole.subarray(0, -3000), scratch.path('a.gz'));
    assert.ok(size > 500_000 && run('bgzip', '-dc', scratch.path('a.gz')) === records('chr1').slice(0, size));
  });

  it('a terminal gets compressed bytes only when forced', () => {
    const line = `"${process.execPath}" "${script}" compress "${scratch.write('a', 'a')}" -o -`;
    const inTerminal = (command: string) => spawnSync('script', ['-qec', command, '/dev/null']);
    assert.match(inTerminal(line).stdout.toString(), /not written to a terminal/);
    assert.ok(inTerminal(`${line} --force`).stdout.includes(Buffer.from([0x1f, 0x8b])));
  });
});
