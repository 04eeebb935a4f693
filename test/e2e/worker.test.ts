import assert from 'node:assert/strict';
import { appendFile, readdir, readFile, rename } from 'node:fs/promises';
import { member } from '../fixtures/gzip';
import {
  chooseInExplorer,
  concatenateInto,
  documentText,
  endlessFile,
  eventually,
  hoverAt,
  notified,
  useEmptyFolder,
} from './actions';
import { expectMatch, until, workbench } from './harness';
import { inPage } from './viewer';

const killWorker = () => workbench().run('Gzip Lens: Restart Worker');

describe('After the worker is killed', () => {
  useEmptyFolder();

  it('an open document still has its hover, and still follows its file', async () => {
    const path = await workbench().write('app.txt.gz', member('before\n', { name: 'kept.txt' }));
    await workbench().open('app.txt.gz');
    await eventually(documentText, ['before', '']);
    await killWorker();
    assert.match(await (await hoverAt(1)).innerText(), /Name: kept\.txt/);
    await appendFile(path, member('after\n'));
    await eventually(documentText, ['before', 'after', '']);
  });

  it('a read that was under way starts again and finishes', async () => {
    const bench = workbench();
    const path = await bench.write('long.gz', endlessFile());
    await chooseInExplorer(['long.gz'], 'Verify Checksums');
    const toast = bench.page.locator('.notification-toast').filter({ hasText: 'Verifying checksums' });
    const bar = toast.locator('.discrete .progress-bit');
    await until(() => bar.evaluate((bit) => parseFloat(bit.style.width) > 0), 'the first progress');

    // The first worker reads on through its open handle. Only a second one can see the short file.
    await rename(await bench.write('short.tmp', member('short')), path);
    await killWorker();
    assert.equal(await notified('intact'), 'long.gz is intact: 1 member, 5 B, all checksums match.');
  });

  it('the scan of a page goes on, and so does a search', async () => {
    const bench = workbench();
    const path = await bench.write('long.gz', endlessFile());
    await bench.open('long.gz');
    await inPage('#members-2').waitFor();
    const searched = bench.call((vscode) =>
      vscode.commands.executeCommand('gzlens.search', { pattern: 'needle' }),
    );
    await bench.page.locator('.part.sidebar').getByText('long.gz').waitFor();
    await killWorker();
    await expectMatch(inPage('.health'), /Checking/);
    await rename(await bench.write('short.tmp', member('needle', { crc: 1 })), path);
    await killWorker();
    await searched;
    await expectMatch(inPage('.health'), /Damaged/);
    await bench.page.locator('.part.sidebar').getByText('1 match for').waitFor();
    await bench.run('Clear Search Results');
  });

  it('a write that was under way fails clearly, and leaves nothing behind', async () => {
    const bench = workbench();
    const names = async () => (await readdir(bench.folder)).sort();
    const old = member('old');
    await bench.write('1.gz', endlessFile());
    const target = await bench.write('2.gz', old);
    await chooseInExplorer(['1.gz', '2.gz'], 'Concatenate Files…');
    await concatenateInto('2.gz');
    await until(async () => (await names()).length > 2, 'the temporary file');

    await killWorker();
    assert.equal(await notified('stopped'), 'The worker stopped while writing 2.gz. Try again.');
    assert.deepEqual(await names(), ['1.gz', '2.gz']);
    assert.deepEqual(await readFile(target), old);
  });
});
