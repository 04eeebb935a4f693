import assert from 'node:assert/strict';
import { mkdirSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { treeOf } from '../../fixtures/extraction';
import { bgzf } from '../../fixtures/gzip';
import { useScratch } from '../../fixtures/scratch';
import { tar } from '../../fixtures/tar';
import { itExceptOnWindows } from '../../fixtures/windows';
import { startWorker } from '../../fixtures/worker';

describe("the editor's Extract", () => {
  const scratch = useScratch();

  async function extractInWorker(path: string) {
    const client = startWorker();
    const file = { uri: pathToFileURL(path).href, path, name: basename(path), layers: 0 };
    try {
      return await client.write('extract', { file, target: scratch.path('out') });
    } finally {
      client.dispose();
    }
  }

  it('tells what was not written before what was renamed', async () => {
    mkdirSync(scratch.path('out/b'), { recursive: true });
    const { summary, warnings } = await extractInWorker(scratch.write('a.tar', tar({ 'a\n': 'a', b: 'b' })));
    assert.equal(summary, '1 file, 1 B');
    assert.match(warnings.join('\n'), /^Entry b was not written: .*\nEntry a\\x0a was written as a_: .*$/);
  });

  it('gives BGZF as one file', async () => {
    await extractInWorker(scratch.write('a.vcf.gz', bgzf('abcd', 1)));
    assert.deepEqual(treeOf(scratch.path('out')), { 'a.vcf': 'abcd' });
  });

  itExceptOnWindows('there is no umask', 'obeys the umask', async () => {
    const path = scratch.write(
      'a.tar',
      tar([
        { name: 'd/', type: '5', mode: 0o777 },
        { name: 'd/a', mode: 0o666 },
      ]),
    );
    const before = process.umask(0o077);
    await extractInWorker(path).finally(() => process.umask(before));
    assert.deepEqual(
      ['out/d', 'out/d/a'].map((name) => statSync(scratch.path(name)).mode & 0o777),
      [0o700, 0o600],
    );
  });
});
