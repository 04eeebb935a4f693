import assert from 'node:assert/strict';
import {
  appendFileSync,
  chmodSync,
  existsSync,
  lstatSync,
  readFileSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { noise } from '../../../fixtures/content';
import { describeOnBothEngines } from '../../../fixtures/engines';
import { join, member } from '../../../fixtures/gzip';
import { useScratch } from '../../../fixtures/scratch';
import { chunkedStream } from '../../../fixtures/sources';
import { itExceptOnWindows } from '../../../fixtures/windows';

const one = member('part one', { name: 'one.txt', comment: 'kept' });
const two = member('part 2', { name: 'two.txt' });
const large = member(noise(20 * 2 ** 20), { level: 0 });

describeOnBothEngines('concatenate', ({ concatenate }) => {
  const scratch = useScratch();

  it('copies members byte for byte, from paths, bytes and streams', async () => {
    const inputs = [scratch.write('a.gz', one), join(two, one), chunkedStream(large, 70_001)];
    const result = await concatenate(inputs, scratch.path('out.gz'));
    const expected = join(one, two, one, large);
    assert.ok(readFileSync(scratch.path('out.gz')).equals(expected));
    assert.deepEqual(result, { memberCount: 4, compressedSize: expected.length, warnings: [] });
    assert.deepEqual(scratch.names(), ['a.gz', 'out.gz']);
  });

  it('drops padding in silence, and junk with a warning', async () => {
    const inputs = [join(one, Buffer.alloc(99)), join('banner\n', two, 'junk', two, '\r\n')];
    const { warnings } = await concatenate(inputs, scratch.path('out.gz'));
    assert.equal(gunzipSync(readFileSync(scratch.path('out.gz'))).toString(), 'part onepart 2part 2');
    assert.deepEqual(
      warnings.map(({ input, problem }) => `${input} ${problem.kind}`),
      ['1 stray-bytes', '1 stray-bytes', '1 trailing-bytes'],
    );
  });

  it('refuses an input with an error by name, and the target stays as it was', async () => {
    const target = scratch.write('out.gz', 'old');
    for (const bad of [member('x', { crc: 1 }), two.subarray(0, -1), 'plain text', '']) {
      await assert.rejects(concatenate([one, scratch.write('bad.gz', bad)], target, { force: true }), {
        name: 'DamageError',
        message: /^Cannot concatenate .*bad\.gz: /,
      });
      assert.deepEqual([readFileSync(target, 'utf8'), scratch.names()], ['old', ['bad.gz', 'out.gz']]);
    }
  });

  it('replaces a file only when asked to', async () => {
    const target = scratch.write('out.gz', 'old');
    await assert.rejects(concatenate([one], target), { code: 'exists' });
    assert.equal(readFileSync(target, 'utf8'), 'old');
  });

  it('does not replace a file that appears while it works', async () => {
    const onProgress = () => scratch.write('out.gz', 'theirs');
    await assert.rejects(concatenate([one], scratch.path('out.gz'), { onProgress }), { code: 'exists' });
    assert.deepEqual([readFileSync(scratch.path('out.gz'), 'utf8'), scratch.names()], ['theirs', ['out.gz']]);
  });

  itExceptOnWindows(
    'Wine makes no symbolic links',
    'may write onto one of its inputs, through a link, and keeps the permissions',
    async () => {
      const path = scratch.write('a.gz', one);
      chmodSync(path, 0o640);
      symlinkSync(path, scratch.path('link.gz'));
      await concatenate([path, two, path], scratch.path('link.gz'), { force: true });
      assert.deepEqual(readFileSync(path), join(one, two, one));
      assert.equal(statSync(path).mode & 0o777, 0o640);
      assert.ok(lstatSync(scratch.path('link.gz')).isSymbolicLink());
    },
  );

  it('leaves nothing behind when it is cancelled', async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    await assert.rejects(concatenate([large], scratch.path('out.gz'), options), { name: 'AbortError' });
    assert.deepEqual(scratch.names(), []);
  });

  it('fails when an input changes while it is read', async () => {
    const path = scratch.write('a.gz', one);
    const onProgress = () => appendFileSync(path, two);
    await assert.rejects(concatenate([path], scratch.path('out.gz'), { onProgress }), { code: 'changed' });
    assert.deepEqual(scratch.names(), ['a.gz']);
  });

  if (existsSync('/dev/full')) {
    it('says that the disk is full', async () => {
      await assert.rejects(concatenate([one], '/dev/full'), {
        message: 'Cannot write /dev/full: the disk is full',
      });
    });
  }
});
