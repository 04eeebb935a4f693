import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { extract, search } from '../../../../src';
import { entriesOf, kindsOf, salvageOf, textsOf } from '../../../fixtures/archives';
import { join } from '../../../fixtures/gzip';
import { useScratch } from '../../../fixtures/scratch';
import { chunkedStream, toArray } from '../../../fixtures/sources';
import { files, toolMade } from '../../../fixtures/tool-made';

const kinds = ['newc.cpio', 'crc.cpio', 'odc.cpio', 'bin.cpio'] as const;
const texts = {
  d: 'directory',
  ...Object.fromEntries(Object.entries(files).map(([path, bytes]) => [path, bytes.toString()])),
};

describe('cpio', () => {
  const scratch = useScratch();

  it('gives the files of each kind, with their times and modes', async () => {
    for (const name of kinds) {
      assert.deepEqual(await textsOf(toolMade(name)), texts, name);
      const [{ mtime, mode }] = await entriesOf(toolMade(name));
      assert.deepEqual([mtime, mode], [1_700_000_000, 0o640]);
    }
  });

  it('gives each name of a file its content, although only the last holds that', async () => {
    const entries = await entriesOf(toolMade('links.cpio'));
    const found = await Promise.all(
      entries.map(async (entry) => [entry.path, entry.type, (await entry.read()).length]),
    );
    const { length } = files['a.txt'];
    assert.deepEqual(found.sort(), [
      ['a.txt', 'hardlink', length],
      ['d/empty', 'file', 0],
      ['hard', 'file', length],
      ['soft', 'symlink', 5],
      ['void', 'hardlink', 0],
    ]);
  });

  it('has an error wherever it is cut before its trailer', async () => {
    for (const name of kinds) {
      const file = toolMade(name);
      for (let length = 120; length < file.indexOf('TRAILER!!!') + 10; length += 3)
        assert.deepEqual([length, await kindsOf(file.subarray(0, length))], [length, ['truncated']]);
    }
  });

  it('checks the sums that it stores, and goes on after a damaged header', async () => {
    assert.deepEqual(await kindsOf(toolMade('crc.cpio').fill('x', 200, 201)), ['crc-mismatch']);
    const file = toolMade('newc.cpio');
    file.write('junk', file.indexOf('070701', 110));
    assert.deepEqual(await kindsOf(file), ['bad-header']);
    assert.deepEqual(Object.keys((await salvageOf(file)).contents), Object.keys(files));
  });

  it('opens an initramfs to the files of its compressed part', async () => {
    const main = gzipSync(toolMade('odc.cpio'));
    const image = join(toolMade('newc.cpio'), toolMade('bin.cpio'), main);
    const hits = await toArray(search(image, 'line 7 '));
    assert.deepEqual(
      hits.map(({ entry }) => entry),
      ['a.txt', 'a.txt', 'main.cpio.gz/a.txt'],
    );
    await extract(chunkedStream(image, 100), scratch.path('out'));
    assert.deepEqual(readFileSync(scratch.path('out/main.cpio.gz')), main);
    assert.deepEqual(await kindsOf(join(toolMade('newc.cpio'), 'junk')), ['trailing-bytes']);
  });
});
