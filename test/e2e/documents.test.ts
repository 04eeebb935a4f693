import assert from 'node:assert/strict';
import { appendFile, readdir, rename, rm, utimes } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { join, member } from '../fixtures/gzip';
import {
  chooseInExplorer,
  documentText,
  endlessFile,
  eventually,
  hoverAt,
  notified,
  openAsText,
  pressBound,
  statusItem,
  tabNames,
  textsOf,
  useEmptyFolder,
} from './actions';
import { until, workbench } from './harness';

const twoMembers = join(member('part one\n', { name: 'a.log' }), member('print(2)\n', { name: 'b.py' }));
const memberAtCursor = () => statusItem('gzlens.gzlens.member');
const language = () => statusItem('status.editor.mode');
const codeLenses = () => textsOf(workbench().page.locator('.codelens-decoration a'));

describe('A document', () => {
  useEmptyFolder();

  it('opens from a file of any name by Open With Gzip Lens, with no unpacked copy', async () => {
    await workbench().write('backup.dat', member('a: 1', { name: 'config.yaml' }));
    await chooseInExplorer(['backup.dat'], 'Open With Gzip Lens');
    await eventually(documentText, ['a: 1']);
    await eventually(tabNames, ['config.yaml']);
    assert.deepEqual(await readdir(workbench().folder), ['backup.dat']);
  });

  it('of one member is read-only, has the language of its stored name, and is back after a reload', async () => {
    const bench = workbench();
    await bench.write('two.log.gz', twoMembers);
    await bench.open('two.log.gz');
    await bench.editorPage().getByRole('row').filter({ hasText: 'b.py' }).dblclick();
    await eventually(documentText, ['print(2)', '']);
    await eventually(language, 'Python');

    await bench.documentLines('gzlens:').first().click();
    await bench.page.keyboard.type('x');
    await bench.page
      .locator('.monaco-editor-overlaymessage')
      .getByText(/read-only/)
      .waitFor();
    assert.deepEqual(await documentText(), ['print(2)', '']);

    await bench.reload();
    await eventually(tabNames, ['two.log.gz', 'b.py']);
    await eventually(documentText, ['print(2)', '']);
    await eventually(memberAtCursor, 'Member 2: b.py');
  });

  it('of all members marks where each starts, and names the one at the cursor', async () => {
    const bench = workbench();
    await bench.write('two.log.gz', twoMembers);
    await bench.open('two.log.gz');
    await eventually(tabNames, ['two.log.gz']);
    await bench.run('Open All as Text');
    await eventually(documentText, ['part one', 'print(2)', '']);
    await eventually(language, 'Log');
    await eventually(codeLenses, ['Member 1 · a.log · 9 B', 'Member 2 · b.py · 9 B']);
    await eventually(memberAtCursor, 'Member 1 of 2: a.log');
    await bench.documentLines('gzlens:').nth(1).click();
    await eventually(memberAtCursor, 'Member 2 of 2: b.py');

    await bench.page.locator('.codelens-decoration a').getByText('b.py').click();
    await bench.editorPage().getByRole('row', { selected: true }).filter({ hasText: 'b.py' }).waitFor();
    await eventually(memberAtCursor, '');
  });

  it('of an excerpt holds only its rows, with their members, however much comes after', async () => {
    const bench = workbench();
    const path = await bench.write('long.log.gz', join(member('zero\n'), twoMembers, endlessFile()));
    const query = new URLSearchParams({ source: pathToFileURL(path).href, offset: '5', length: '10' });
    const uri = `gzlens:/long.log.gz/part/long.log?${encodeURIComponent(query.toString())}`;
    await pressBound('vscode.open', uri, bench.documentLines('gzlens:'));
    await eventually(documentText, ['part one', 'print(2)', '']);
    await eventually(language, 'Log');
    await eventually(memberAtCursor, 'Member 2: a.log');
    assert.match(await (await hoverAt(2)).innerText(), /Gzip member 3[^]*b\.py/);
    assert.deepEqual(await codeLenses(), []);
  });

  it('lists damage in the Problems panel, at the damaged member, until it is closed', async () => {
    const bench = workbench();
    await openAsText('bad.log.gz', join(member('one\n'), member('two\n', { crc: 1 }), member('three\n')));
    await eventually(documentText, ['one', 'two', 'three', '']);
    await bench.page.locator('[id="status.problems"]').click();
    const problems = bench.page.locator('.markers-panel .marker-message-details-container');
    await problems.waitFor();
    assert.match(await problems.innerText(), /CRC-32 mismatch in member 2[^]*Ln 2, Col 1/);
    await bench.closeAll();
    await eventually(() => problems.count(), 0);
  });

  it('follows a file that grows, and one that is replaced by an older one', async () => {
    const bench = workbench();
    const path = await bench.write('live.log.gz', member('first\n'));
    await bench.open('live.log.gz');
    await eventually(documentText, ['first', '']);

    await appendFile(path, member('second\n'));
    await eventually(documentText, ['first', 'second', '']);
    await eventually(codeLenses, ['Member 1 · 6 B', 'Member 2 · 7 B']);

    const older = await bench.write('older.tmp', member('FIRST\nSECOND\n'));
    await utimes(older, 1000, 1000);
    await rename(older, path);
    await eventually(documentText, ['FIRST', 'SECOND', '']);
    await eventually(codeLenses, []);
  });

  it('shows that its file is gone, that it is back, and that it is no longer gzip', async () => {
    const path = await workbench().write('was.txt.gz', member('old'));
    await workbench().open('was.txt.gz');
    await eventually(documentText, ['old']);
    await rm(path);
    await workbench().tabs().locator('.strikethrough').waitFor();
    await workbench().write('was.txt.gz', member('new'));
    await eventually(documentText, ['new']);
    await workbench().write('was.txt.gz', 'plain');
    assert.match(await notified('out of date'), /not gzip/);
    assert.deepEqual(await documentText(), ['new']);
  });

  it('opens from a file with spaces, #, ?, %, accents and CJK in its name', async () => {
    const name = `a b#1${process.platform === 'win32' ? '' : '?x=y'}&member=2+%20% é 日本語.txt`;
    await workbench().write(`${name}.gz`, member('found'));
    await workbench().open(`${name}.gz`);
    await eventually(documentText, ['found']);
    await eventually(tabNames, [name]);
  });

  it('never takes content that is over the limit, and says so', async () => {
    const bench = workbench();
    await bench.configure({ 'gzlens.documentLimit': 1 });
    const path = await bench.write('big.log.gz', member('small\n'));
    await bench.open('big.log.gz');
    await eventually(documentText, ['small', '']);

    await appendFile(path, member('a line\n'.repeat(200_000)));
    assert.match(await notified('out of date'), /big\.log\.gz is over the 1 MiB limit/);
    assert.deepEqual(await documentText(), ['small', '']);

    await bench.run('Gzip Lens: Show Overview');
    await bench.editorPage().getByTitle('The content is more than the 1 MiB').waitFor();
    await bench.run('Open All as Text');
    assert.equal(
      await notified(/documentLimit\)\.$/),
      'The content of big.log.gz is over the 1 MiB limit for a text document (gzlens.documentLimit).',
    );
  });
});

describe('Clear Index Cache', () => {
  useEmptyFolder();

  it('removes the index that reading a large file left', async () => {
    const bench = workbench();
    const entries = async () => {
      const found = await readdir(`${bench.folder}/../cache`, { recursive: true, withFileTypes: true });
      return found.filter((entry) => entry.isFile()).length;
    };
    await bench.write('large.gz', member(Buffer.alloc(32 * 1024 * 1024)));
    await chooseInExplorer(['large.gz'], 'Verify Checksums');
    await notified('intact');
    await until(entries, 'an entry in the cache');
    await bench.run('Clear Index Cache');
    assert.match(await notified('Cleared'), /^Cleared the index cache, which held [1-9]/);
    assert.equal(await entries(), 0);
  });
});
