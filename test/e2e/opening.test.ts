import assert from 'node:assert/strict';
import { readdir } from 'node:fs/promises';
import { join, member } from '../fixtures/gzip';
import { zip } from '../fixtures/zip';
import { expectMatch, expectTexts, workbench } from './harness';
import { inPage, open } from './viewer';

const MEBIBYTE = 1024 * 1024;

const tabNames = () => workbench().tabs().locator('.monaco-icon-label-container');
const previewTabNames = () => workbench().tabs().locator('.italic .monaco-icon-label-container');

describe('The first click on a file', () => {
  it('opens one healthy member as text, with a button to the overview and no unpacked copy', async () => {
    const vscode = workbench();
    await vscode.write('first.txt.gz', member('hello'));
    const before = await readdir(vscode.folder);
    await vscode.open('first.txt.gz');
    await expectTexts(vscode.documentLines('first.txt'), ['hello']);
    await expectTexts(tabNames(), ['first.txt']);
    await expectTexts(previewTabNames(), ['first.txt']);
    assert.deepEqual(await readdir(vscode.folder), before);

    await vscode.page.getByRole('button', { name: 'Show Overview' }).click();
    await expectTexts(inPage('.health'), ['Intact']);
  });

  it('leaves a name that it shares to another installed editor, unless it is asked for', async () => {
    await open('shared.war', zip({ 'index.html': 'text' }));
    await expectTexts(inPage('#driver'), ['Another editor']);
    await expectTexts(tabNames(), ['shared.war']);
    await workbench().run('Open With Gzip Lens');
    await expectTexts(inPage('#entries .rows .name'), ['index.html']);
  });

  it('opens the page for each gzip extension, in either case', async () => {
    for (const name of ['ending.gzip', 'ending.tgz', 'ending.bgz', 'ending.GZ']) {
      await open(name, join(member('in '), member(name)));
      await expectTexts(inPage('.text'), [`in ${name}`]);
    }
  });

  it('opens a zip or a gzip file under the names of other tools, and shows no id of ours', async () => {
    for (const name of ['app.jar', 'app.whl']) {
      await open(name, zip({ [`in-${name}.txt`]: 'text' }));
      await expectTexts(inPage('#entries .rows .name'), [`in-${name}.txt`]);
    }
    await open('reads.bam', member(Buffer.from('BAM\x01\0\0\0\0')));
    await expectMatch(inPage('.text'), /^42 41 4d 01/);
    await open('logo.svgz', member('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'));
    await inPage('img').waitFor();

    for (const name of ['book.epub', 'data.bin']) {
      await workbench().closeAll();
      const path = await workbench().write(name, zip({ [name]: 'text' }));
      await workbench().call(
        (vscode, path) => vscode.commands.executeCommand('gzlens.open', vscode.Uri.file(path)),
        path,
      );
      await expectTexts(inPage('#entries .rows .name'), [name]);
      await workbench().screenshot(`open-${name}`);
      assert.doesNotMatch(await workbench().page.locator('.part.editor').innerText(), /gzlens\./);
    }
  });

  it('opens the page for one member that is damaged, binary or over 4 MiB', async () => {
    await open('one-damaged.gz', member('damaged', { crc: 1 }));
    await expectTexts(inPage('.health'), ['Damaged: 1 error']);
    await open('one-binary.gz', member(Uint8Array.of(0, 1, 2, 0, 0, 255, 65)));
    await expectTexts(inPage('.gutter'), ['00000000']);
    await expectMatch(inPage('.text'), /^00 01 02 00 00 ff 41 +\.{6}A$/);
    await open('one-large.gz', member(Buffer.alloc(4 * MEBIBYTE + 1, 'a line of text\n')));
    await expectTexts(inPage('.member-count'), ['1 member']);
    await expectMatch(inPage('.facts'), /^4 MiB of content/);
  });

  it('keeps the tab of a double click open', async () => {
    const vscode = workbench();
    await vscode.write('kept.txt.gz', member('kept'));
    await (await vscode.explorerItem('kept.txt.gz')).dblclick();
    await expectTexts(vscode.documentLines('kept.txt'), ['kept']);
    await expectTexts(tabNames(), ['kept.txt']);
    await expectTexts(previewTabNames(), []);
  });

  it('ends on the last of three files clicked in quick succession', async () => {
    const vscode = workbench();
    const names = ['quick-1', 'quick-2', 'quick-3'];
    for (const name of names) await vscode.write(`${name}.gz`, member(`text of ${name}`));
    for (const order of [names, names.toReversed()]) {
      const rows = [];
      for (const name of order) rows.push(await vscode.explorerItem(`${name}.gz`));
      for (const row of rows) await row.click();
      await expectTexts(vscode.documentLines(order[2]), [`text of ${order[2]}`]);
      await expectTexts(tabNames(), [order[2]]);
    }
  });

  it('follows the gzlens.open setting', async () => {
    const vscode = workbench();
    await vscode.configure({ 'gzlens.open': 'overview' });
    await open('setting-one.gz', member('alone'));
    await expectTexts(inPage('.text'), ['alone']);

    await vscode.configure({ 'gzlens.open': 'text' });
    await open('setting-two.gz', join(member('part one'), member('part 2')));
    await expectTexts(vscode.documentLines('setting-two'), ['part onepart 2']);
  });

  it('says what a file that is not gzip is, and opens it as it is', async () => {
    await open('plain.gz', 'only text');
    await expectMatch(inPage('[role=alert]'), /not gzip.*plain text/);
    await workbench().editorPage().getByRole('button', { name: 'Open As It Is' }).click();
    await expectTexts(workbench().documentLines('plain.gz'), ['only text']);
  });

  it('shows the inner file of one that was gzipped twice, and says so', async () => {
    await open('twice.gz', member(member('deep', { name: 'inner' }), { name: 'outer' }));
    await expectMatch(inPage('.notice'), /gzipped twice/);
    await expectTexts(inPage('.text'), ['deep']);
    await workbench().editorPage().getByRole('button', { name: 'Show the outer file' }).click();
    await inPage('.member-count').click();
    await expectTexts(inPage('.rows .name'), ['outer']);
  });
});
