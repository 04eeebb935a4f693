import assert from 'node:assert/strict';
import { pathToFileURL } from 'node:url';
import { noise } from '../../fixtures/content';
import { numbered, splitZip, writeParts } from '../../fixtures/parts';
import { useScratch } from '../../fixtures/scratch';
import { startWorker } from '../../fixtures/worker';
import { zip } from '../../fixtures/zip';

describe('the worker, with a zip in several files', () => {
  const scratch = useScratch();
  const files = { a: noise(700, 1), b: noise(2000, 2) };
  const parts = { ...splitZip('s', files, 1000), ...numbered('n.zip', zip(files), 1000) };
  const refOf = (name: string) => ({
    uri: pathToFileURL(scratch.path(name)).href,
    path: scratch.path(name),
    name,
  });
  let client: ReturnType<typeof startWorker>;
  before(() => (client = startWorker()));
  after(() => client.dispose());

  it('opens the whole from any part, and offers no change', async () => {
    writeParts(scratch, parts);
    for (const name of ['s.zip', 's.z01', 'n.zip.001', 'n.zip.002']) {
      const file = refOf(name);
      const { archive, abilities } = await client.request('describe', { file });
      assert.deepEqual([archive?.isEditable, abilities.canAppend, abilities.canEdit], [false, false, false]);
      const bytes = await client.request('read', { file: { ...file, entry: 'b' }, limit: 9999 });
      assert.deepEqual(Buffer.from(bytes), files.b);
      await assert.rejects(
        client.write('changeZip', { file, target: file.path, change: { kind: 'remove', entry: 'a' } }),
        /one of several parts/,
      );
    }
  });

  it('sees a missing part arrive', async () => {
    const problems = () => client.request('listingProblems', { file: refOf('s.zip'), start: 0, count: 9 });
    writeParts(scratch, parts, 's.z02');
    assert.match((await problems())[0].message, /s\.z02 is missing/);
    writeParts(scratch, parts);
    assert.deepEqual(await problems(), []);
  });

  it('gives a search one path for each', async () => {
    writeParts(scratch, { ...parts, 'other.zip': zip(files) });
    assert.deepEqual(
      await client.request('oncePerWhole', { paths: scratch.names().map((name) => scratch.path(name)) }),
      ['n.zip.001', 'other.zip', 's.zip'].map((name) => scratch.path(name)),
    );
  });
});
