import assert from 'node:assert/strict';
import { appendFileSync, chmodSync, existsSync, readFileSync, statSync, utimesSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { compress, verify } from '../../../../src';
import { noise } from '../../../fixtures/content';
import { bgzf, join, member } from '../../../fixtures/gzip';
import { collector, membersOf } from '../../../fixtures/outputs';
import { useScratch } from '../../../fixtures/scratch';
import { itExceptOnWindows } from '../../../fixtures/windows';

describe('compress', () => {
  const scratch = useScratch();

  for (const path of ['/proc/self/environ', '/sys/devices/system/cpu/possible']) {
    itExceptOnWindows(
      'there is no /proc or /sys',
      `reads all of ${path}, whose stated size is not that of its content`,
      async function () {
        if (!existsSync(path)) this.skip();
        const content = readFileSync(path);
        assert.notEqual(statSync(path).size, content.length);
        const target = scratch.path('kernel.gz');
        await compress([path], target);
        assert.ok(gunzipSync(readFileSync(target)).equals(content));
        assert.equal(statSync(target).mode & ~statSync(path).mode & 0o077, 0);
        assert.equal((await compress([path], collector(), { format: 'zip' })).size, content.length);
      },
    );
  }

  it('makes a member of each input, with its name and time', async () => {
    const inputs = [scratch.write('a.txt', 'A'), scratch.write('b.txt', '')];
    inputs.forEach((path, index) => utimesSync(path, 0, 1000 + index));
    const output = collector();
    const result = await compress([...inputs, Buffer.from('C')], output);
    assert.deepEqual(result, { format: 'gzip', size: 2, compressedSize: output.bytes().length });
    assert.deepEqual(
      (await membersOf(output.bytes())).map(({ header, content }) => [
        header?.name,
        header?.mtime,
        `${content}`,
      ]),
      [
        ['a.txt', 1000, 'A'],
        ['b.txt', 1001, ''],
        [null, null, 'C'],
      ],
    );
  });

  it('stores neither name nor time with a name of null', async () => {
    const output = collector();
    await compress([scratch.write('a.txt', 'A')], output, { name: null });
    assert.equal(output.bytes().toString('hex', 0, 10), '1f8b0800000000000003');
  });

  it('replaces a file only when forced, and keeps its permissions', async () => {
    const target = scratch.write('out.gz', 'old');
    chmodSync(target, 0o640);
    const { mode } = statSync(target);
    await assert.rejects(compress([Buffer.from('new')], target), { code: 'exists' });
    assert.equal(readFileSync(target, 'utf8'), 'old');
    await compress([Buffer.from('new')], target, { force: true });
    assert.equal(gunzipSync(readFileSync(target)).toString(), 'new');
    assert.equal(statSync(target).mode, mode);
  });

  itExceptOnWindows('Windows has no Unix permissions', 'keeps a private input private', async () => {
    const input = scratch.write('secret', 'x');
    chmodSync(input, 0o600);
    await compress([input], scratch.path('secret.gz'));
    assert.equal(statSync(scratch.path('secret.gz')).mode & 0o777, 0o600);
  });

  it('fails when an input changes while it is read', async () => {
    const input = scratch.write('log', noise(3_000_000));
    let isChanged = false;
    const onProgress = () => {
      if (!isChanged) appendFileSync(input, 'more');
      isChanged = true;
    };
    await assert.rejects(compress([input], scratch.path('log.gz'), { onProgress }), { code: 'changed' });
    assert.deepEqual(scratch.names(), ['log']);
  });

  describe('with append', () => {
    const append = (path: string, options = {}) =>
      compress([Buffer.from('new')], path, { append: true, ...options });
    const old = member('old ');

    it('adds a member in place of the zero padding, which would hide it', async () => {
      const path = scratch.write('a.gz', join(old, Buffer.alloc(512)));
      await append(path);
      assert.deepEqual(readFileSync(path), join(old, member('new')));
    });

    it('makes a file that is missing or empty', async () => {
      for (const path of [scratch.path('missing.gz'), scratch.write('empty.gz', '')]) {
        await append(path);
        assert.deepEqual(readFileSync(path), member('new'));
      }
    });

    it('gives a BGZF file BGZF blocks, and an end block', async () => {
      const path = scratch.write('a.gz', bgzf('old '));
      assert.equal((await append(path)).format, 'bgzf');
      const members = await membersOf(path);
      assert.ok(members.every(({ header }) => header?.bgzfBlockSize));
      assert.equal(members.map(({ content }) => content).join(''), 'old new');
      assert.deepEqual((await verify(path)).problems, []);
    });

    for (const [title, bytes] of Object.entries({
      damage: member('old', { crc: 1 }),
      'a cut': old.subarray(0, -3),
      'trailing bytes': join(old, 'junk'),
    })) {
      it(`refuses a target with ${title}, and points to recover`, async () => {
        const path = scratch.write('a.gz', bytes);
        await assert.rejects(append(path), { code: 'damaged', message: /Run recover/ });
        assert.deepEqual(readFileSync(path), bytes);
      });
    }

    it('refuses to append a file to itself', async () => {
      const path = scratch.write('a.gz', member(noise(3_000_000)));
      const before = readFileSync(path);
      await assert.rejects(compress([path], path, { append: true }), /appended to itself/);
      assert.ok(readFileSync(path).equals(before));
    });
  });
});
