import assert from 'node:assert/strict';
import { mkdirSync, readFileSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import { textsOf } from '../../fixtures/archives';
import { gzlens } from '../../fixtures/cli';
import { join, member } from '../../fixtures/gzip';
import { useScratch } from '../../fixtures/scratch';
import { tar } from '../../fixtures/tar';
import { encryptedZip, zip } from '../../fixtures/zip';

describe('the CLI on the other formats', () => {
  const scratch = useScratch();
  const run = (...args: string[]) => gzlens(args, { cwd: scratch.path() });
  const inner = tar({ './d/a.txt': 'one\n', 'b.zip': zip({ 'c.txt': 'two\n' }) });

  it('lists, prints and searches a tar.gz', () => {
    scratch.write('a.tgz', member(inner));
    const { format, memberCount, entries } = JSON.parse(run('list', '--json', 'a.tgz').out);
    assert.deepEqual(
      [format, memberCount, entries[0].path, entries[0].type, entries[0].size],
      ['gzip', 1, 'd/a.txt', 'file', 4],
    );
    assert.deepEqual(run('cat', 'a.tgz').bytes, inner);
    assert.equal(run('cat', 'a.tgz', '--entry', 'b.zip/c.txt').out, 'two\n');
    assert.equal(run('grep', '-n', 'two', 'a.tgz').out, 'a.tgz/b.zip/c.txt:1:two\n');
    const missing = run('cat', 'a.tgz', '--entry', 'nothing');
    assert.deepEqual([missing.status, missing.err], [1, 'gzlens: There is no entry nothing\n']);
  });

  it('takes an archive on standard input', () => {
    for (const input of [member(tar({ a: 'piped' })), zip({ a: 'piped' })]) {
      assert.equal(gzlens(['cat', '-', '--entry', 'a'], { input }).out, 'piped');
      assert.equal(JSON.parse(gzlens(['list', '--json', '-'], { input }).out).entries[0].path, 'a');
      assert.equal(gzlens(['verify', '-'], { input }).status, 0);
    }
  });

  it('keeps escapes in names off the terminal', () => {
    scratch.write(
      'a.zip',
      zip([{ name: 'a\x1b[2J', content: 'x\n', comment: '\x1b]0;t\x07', crc: 1 }], '\x1b[1m'),
    );
    for (const args of [['list'], ['verify'], ['extract', '-o', 'out']]) {
      const { out, err } = run(...args, 'a.zip');
      assert.ok((out + err).includes('[2J') && !(out + err).includes('\x1b'), out + err);
    }
  });

  it('takes the password from the environment', () => {
    scratch.write('a.zip', encryptedZip);
    const cat = (password: string) =>
      gzlens(['cat', scratch.path('a.zip'), '--entry', 'a'], {
        env: { ...process.env, GZLENS_PASSWORD: password },
      });
    assert.equal(cat('right').out, 'first secret');
    assert.match(cat('wrong').err, /password/);
    assert.match(run('verify', 'a.zip').err, /GZLENS_PASSWORD/);
  });

  it('writes the format that the name asks for, and a folder into a zip', async () => {
    mkdirSync(scratch.path('d'));
    scratch.write('d/a', 'a');
    assert.equal(run('compress', 'd', '-o', 'a.zip').status, 0);
    assert.equal(run('compress', scratch.write('b', 'b'), '-o', 'a.zip', '--append').status, 0);
    assert.deepEqual(await textsOf(scratch.path('a.zip')), { d: 'directory', 'd/a': 'a', b: 'b' });
    run('compress', 'b', '-o', 'b.zst');
    assert.equal(JSON.parse(run('verify', '--json', 'b.zst').out).format, 'zstd');
  });

  it('says where there is no checksum to verify', () => {
    const frame = (...flags: string[]) =>
      gzlens(['compress', '--format', 'zstd', '-o', '-', ...flags], { input: Buffer.from('ab') }).bytes;
    const inputs = [
      frame(),
      frame('--no-checksum'),
      join(frame(), frame('--no-checksum')),
      tar({ a: 'b' }),
      zip({ a: 'b' }),
    ];
    assert.deepEqual(
      inputs.map((input) => /no checksum.*/.exec(gzlens(['verify', '-'], { input }).out)?.[0]),
      [undefined, 'no checksum', 'no checksum in 1 member', 'no checksum', undefined],
    );
  });

  it('refuses to append a file after the end of a tar', () => {
    const path = scratch.write('a.tgz', member(inner));
    const { status, err } = run('compress', scratch.write('b', 'b'), '-o', 'a.tgz', '--append');
    assert.deepEqual(
      [status, err, readFileSync(path)],
      [
        1,
        'gzlens: Cannot append to a.tgz: it holds a tar, in which the new file would not show\n',
        member(inner),
      ],
    );
  });

  it('opens raw deflate on request, with a dictionary', () => {
    const dictionary = Buffer.from('some common words');
    scratch.write('raw', deflateRawSync('common words', { dictionary }));
    assert.equal(run('cat', 'raw').status, 1);
    assert.equal(
      run('cat', 'raw', '--raw', '--dictionary', scratch.write('words', dictionary)).out,
      'common words',
    );
  });
});
