import assert from 'node:assert/strict';
import { appendFileSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { readBytes } from '../../../../src/base/bytes/byte-source';
import { FileSource } from '../../../../src/platform/files/file-source';
import { GrowingFeed } from '../../../../src/platform/files/growing-feed';
import { reopen } from '../../../../src/platform/files/reopen';
import { until } from '../../../e2e/harness/until';
import { member } from '../../../fixtures/gzip';
import { useScratch } from '../../../fixtures/scratch';
import { text } from '../../../fixtures/sources';
import { startWorker } from '../../../fixtures/worker';

// These hold everywhere, but only Windows can fail most of them: see `npm run test:windows`.
describe('rotating a log', () => {
  const scratch = useScratch();
  const rotations = {
    'renamed away': (path: string, next: Buffer | string) => {
      renameSync(path, `${path}.1`);
      scratch.write('log', next);
    },
    'renamed over': (path: string, next: Buffer | string) => renameSync(scratch.write('new', next), path),
    deleted: (path: string, next: Buffer | string) => {
      rmSync(path);
      scratch.write('log', next);
    },
  };

  for (const [how, rotate] of Object.entries(rotations)) {
    it(`that is followed lets it be ${how}, and ends the feed`, async () => {
      const path = scratch.write('log', 'one');
      const feed = await GrowingFeed.open(path, false);
      assert.equal(text(await readBytes(feed, 0, 3)), 'one');
      rotate(path, 'another');
      assert.equal(await feed.read(Buffer.alloc(9), 3), 0);
      assert.equal(feed.ending, 'replaced');
      await feed.close();
    });

    it(`that the editor has just read lets it be ${how}, and shows the new one`, async () => {
      const file = { uri: 'file:log', name: 'log', path: scratch.write('log', member('one')) };
      const client = startWorker();
      try {
        await client.request('scan', { file });
        assert.equal(text(await client.request('read', { file, limit: 99 })), 'one');
        rotate(file.path, member('another'));
        assert.equal(text(await client.request('read', { file, limit: 99 })), 'another');
      } finally {
        await client.kill();
      }
    });
  }

  it('that was read in many small pieces lets it be renamed over once the reads pause', async () => {
    const path = scratch.write('log', 'x'.repeat(500));
    const source = await FileSource.open(path);
    for (let offset = 0; offset < 500; offset++) assert.equal(text(await readBytes(source, offset, 1)), 'x');
    await until(() => (rotations['renamed over'](path, 'another'), true), 'the rename', 30_000);
    assert.equal(readFileSync(path, 'utf8'), 'another');
    await source.close();
  });

  it('loses nothing that was written just before it was renamed away', async () => {
    const path = scratch.write('log', 'one');
    const feed = await GrowingFeed.open(path, false);
    await readBytes(feed, 0, 3);
    appendFileSync(path, 'two');
    rotations['renamed away'](path, 'another');
    assert.equal(text(await readBytes(feed, 3, 99)), 'two');
    assert.equal(feed.ending, 'replaced');
    await feed.close();
  });

  it('lets a read that is under way finish with the old file', async () => {
    const path = scratch.write('log', 'onetwo');
    const source = await FileSource.open(path);
    await readBytes(source, 0, 3);
    rotations['renamed away'](path, 'another');
    assert.equal(text(await readBytes(source, 3, 3)), 'two');
    await source.close();
  });

  it('leaves a closed file to be found under its new name, and no other in its place', async () => {
    const path = scratch.write('log', 'one');
    const known = await stat(path, { bigint: true });
    rotations['renamed away'](path, 'another');
    const found = await reopen(path, known);
    await found?.handle.close();
    assert.equal(found?.path, `${path}.1`);
    rmSync(`${path}.1`);
    assert.equal(await reopen(path, known), undefined);
  });
});
