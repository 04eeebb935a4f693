import assert from 'node:assert/strict';
import { mkdirSync, readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { gunzipSync } from 'node:zlib';
import { compress, createWriter, decompress } from '../../../../src';
import { judgeName } from '../../../../src/open/suffixes';
import { textsOf } from '../../../fixtures/archives';
import { gzlens } from '../../../fixtures/cli';
import { file } from '../../../fixtures/extraction';
import { member } from '../../../fixtures/gzip';
import { collector } from '../../../fixtures/outputs';
import { useScratch } from '../../../fixtures/scratch';
import { tar } from '../../../fixtures/tar';

describe('compressing to a tar', () => {
  const scratch = useScratch();
  const read = (name: string) => readFileSync(scratch.path(name));
  const two = () => [scratch.write('a', 'A'), scratch.write('b', 'B')];
  const inner = tar([file('inside', 'text')]);

  for (const [name, given, format] of [
    ['x.tar', undefined, 'tar'],
    ['x.tar.gz', undefined, 'gzip'],
    ['X.TGZ', undefined, 'gzip'],
    ['x.Tar.Zst', undefined, 'zstd'],
    ['x.tzst', undefined, 'zstd'],
    ['x.tar.bgz', undefined, 'bgzf'],
    ['x.tar.gz', 'bgzf', 'bgzf'],
    ['x.tar', 'zstd', 'zstd'],
    ['x.tar.gz', 'tar', 'gzip'],
    ['x.zst', 'tar', 'zstd'],
    ['x', 'tar', 'tar'],
  ] as const)
    it(`writes ${name} with the format ${given ?? 'left open'} as a tar in ${format}`, async () => {
      const result = await compress(two(), scratch.path(name), { format: given });
      assert.deepEqual(result, { format, size: 10240, compressedSize: read(name).length });
      const content = format === 'tar' ? read(name) : Buffer.from(await decompress(read(name)));
      assert.equal(content.toString('latin1', 257, 263), 'ustar\0');
      assert.deepEqual(await textsOf(content), { a: 'A', b: 'B' });
    });

  it('writes no tar for a name that only looks like one, or with the format zip', async () => {
    for (const name of ['guitar.gz', 'x.tar.old']) {
      await compress(two(), scratch.path(name));
      assert.equal(`${gunzipSync(read(name))}`, 'AB');
    }
    assert.equal((await compress(two(), scratch.path('x.tar.gz'), { format: 'zip' })).format, 'zip');
  });

  it('puts a sole file that is no tar into one, whatever its name', async () => {
    for (const content of [Buffer.from('text'), member('text'), Buffer.alloc(0)]) {
      await compress([scratch.write('in.tar', content)], scratch.path('x.tgz'), { force: true });
      assert.deepEqual(Object.keys(await textsOf(read('x.tgz'))), ['in.tar']);
    }
  });

  it('only compresses a sole tar, in place of any compression that it had', async () => {
    for (const content of [inner, member(inner)]) {
      const input = scratch.write('in', content);
      for (const name of ['x.tar', 'x.tgz', 'x.tar.zst'])
        await compress([input], scratch.path(name), { force: true });
      assert.deepEqual(
        [read('x.tar'), gunzipSync(read('x.tgz')), Buffer.from(await decompress(read('x.tar.zst')))],
        [inner, inner, inner],
      );
    }
  });

  it('does not hide the damage of a compressed tar under new checksums', async () => {
    const input = scratch.write('in.tgz', member(inner, { crc: 1 }));
    await assert.rejects(compress([input], scratch.path('x.tar.zst')), { code: 'damaged' });
    assert.deepEqual(scratch.names(), ['in.tgz']);
  });

  it('only compresses a sole stream, and needs a name to put one into a plain tar', async () => {
    const stream = (content: Buffer | string) => [Readable.from([Buffer.from(content)])];
    await compress(stream('text'), scratch.path('x.tgz'));
    await compress(stream(inner), scratch.path('copy.tar'));
    assert.deepEqual([`${gunzipSync(read('x.tgz'))}`, read('copy.tar')], ['text', inner]);
    await assert.rejects(compress(stream('text'), scratch.path('x.tar')), /is not a tar.*--name/);
    await compress(stream('text'), scratch.path('x.tar'), { name: 'note' });
    assert.deepEqual(await textsOf(read('x.tar')), { note: 'text' });
  });

  it('makes an entry of a stream among other inputs', async () => {
    const output = collector();
    await compress([...two(), Readable.from([Buffer.from('C')])], output, { format: 'tar' });
    assert.deepEqual(await textsOf(output.bytes()), { a: 'A', b: 'B', content: 'C' });
  });

  it('appends only to a file that is missing or empty', async () => {
    scratch.write('empty.tar', '');
    scratch.write('empty.tgz', '');
    for (const name of ['x.tar', 'x.tar.zst', 'empty.tar', 'empty.tgz']) {
      await compress(two(), scratch.path(name), { append: true });
      const before = read(name);
      assert.deepEqual(await textsOf(before), { a: 'A', b: 'B' });
      for (const format of [undefined, 'tar'] as const) {
        const appending = compress(two(), scratch.path(name), { append: true, force: true, format });
        await assert.rejects(appending, { code: 'invalid-argument', message: /^Cannot append.* a tar/ });
      }
      assert.deepEqual(read(name), before);
    }
  });

  it('refuses what a plain tar has no use for, and a writer of one stream', async () => {
    for (const options of [{ level: 9 }, { comment: 'text' }, { checksum: false }])
      await assert.rejects(compress(two(), scratch.path('x.tar'), options), /A plain tar has no/);
    await assert.rejects(createWriter(scratch.path('x.tar')), /only compress writes/);
    assert.deepEqual(scratch.names(), ['a', 'b']);
  });

  it('lets the name add a compression to the picked format, but not drop one', () => {
    assert.deepEqual(judgeName('x.tar.zst', 'tar'), { format: 'zstd' });
    assert.deepEqual(judgeName('x.tar', 'gzip'), { named: 'tar', written: 'tar' });
  });

  it('works on the command line, which says what can hold a folder', async () => {
    const run = (line: string) => gzlens(line.split(' '), { cwd: scratch.path() });
    mkdirSync(scratch.path('d/e'), { recursive: true });
    two();
    assert.equal(run('compress a ./d/e/ -o x.tar.gz').status, 0);
    assert.deepEqual(await textsOf(read('x.tar.gz')), { a: 'A', 'd/e': 'directory' });
    assert.deepEqual(run('compress a d/e --format tar -o -').bytes, gunzipSync(read('x.tar.gz')));
    assert.match(run('compress d -o d.gz').err, /d: it is a folder.*\.tar\.gz/);
  });
});
