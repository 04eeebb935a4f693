import assert from 'node:assert/strict';
import { appendFile, readFile } from 'node:fs/promises';
import { gunzipSync } from 'node:zlib';
import { bgzfBlock, join, member } from '../fixtures/gzip';
import {
  answerDialog,
  chooseInExplorer,
  clickInNotification,
  documentText,
  eventually,
  hoverAt,
  notified,
  openAsText,
  pickerRow,
  statusItem,
  tabNames,
  useEmptyFolder,
} from './actions';
import { until, workbench } from './harness';
import { IS_OLDEST } from './harness/settings';

const press = (key: string) => workbench().page.keyboard.press(key);
const activeTab = () => workbench().page.locator('.part.editor .tab.active');
const pencil = () =>
  workbench().page.locator('.editor-actions').getByRole('button', { name: 'Edit Content' });
const lock = () => activeTab().locator('[class*="monaco-decoration-iconBadge"]');
/** The editor tells screen readers that it completes words only while it is writable. */
const editorInput = (isWritable: boolean) =>
  workbench().page.locator(
    `.monaco-editor[data-uri*="gzlens:"] [aria-autocomplete="${isWritable ? 'both' : 'none'}"]`,
  );
const contentOf = async (path: string) => gunzipSync(await readFile(path)).toString('latin1');

/** The pencil and the lock are also absent before a read-only document first gets them, so the editor is asked too. */
async function untilWritable(): Promise<void> {
  // The oldest VS Code does not tell them of a change, so there the editor is given time instead.
  await (IS_OLDEST
    ? workbench().page.waitForTimeout(1500)
    : editorInput(true).waitFor({ state: 'attached' }));
  await pencil().or(lock()).first().waitFor({ state: 'detached' });
}

/** Runs the command to its end, as a program would. */
function edit(path: string, member?: number): Promise<unknown> {
  return workbench().call(
    (vscode, path, part) => vscode.commands.executeCommand('gzlens.edit', vscode.Uri.file(path), part),
    path,
    { member },
  );
}

async function type(text: string): Promise<void> {
  await workbench().documentLines('gzlens:').first().click();
  await press('ControlOrMeta+Home');
  await workbench().page.keyboard.type(text);
  await activeTab().and(workbench().page.locator('.dirty')).waitFor();
}

async function save(): Promise<void> {
  await press('ControlOrMeta+S');
  await activeTab().and(workbench().page.locator('.dirty')).waitFor({ state: 'hidden' });
}

/** Reads the active document again in an encoding. */
function reopenAs(encoding: string): Promise<unknown> {
  return workbench().call(async (vscode, encoding) => {
    await vscode.workspace.openTextDocument(vscode.window.activeTextEditor!.document.uri, { encoding });
  }, encoding);
}

describe('Edit Content', () => {
  useEmptyFolder();

  it('is offered on typing, and saves twice with the header and the line ends kept', async () => {
    const bench = workbench();
    const header = { name: 'notes.txt', comment: 'by hand' };
    const path = await bench.write('a.gz', member('one\r\ntwo\nthree\n', header));
    await bench.open('a.gz');
    await pencil().waitFor();
    await bench.documentLines('gzlens:').first().click();
    await bench.page.keyboard.type('x');
    await bench.notification('notes.txt is read-only');
    await bench.screenshot('edit-offer');
    await clickInNotification('notes.txt is read-only', 'Edit Content');
    await untilWritable();
    await type('1 ');
    await save();
    await type('2 ');
    await save();
    assert.equal(await contentOf(path), '2 1 one\r\ntwo\nthree\n');
    assert.deepEqual([await tabNames(), await pencil().count()], [['notes.txt'], 0]);
    assert.match(
      await (await hoverAt(1)).innerText(),
      /Name: notes\.txt\s+Comment: by hand[^]*Size: 19 bytes/,
    );

    await type('3 ');
    await bench.run('File: Revert File');
    await eventually(documentText, ['2 1 one', 'two', 'three', '']);
    await type('discarded ');
    await bench.closeAll();
    await bench.open('a.gz');
    await pencil().waitFor();
    await lock().waitFor();
    await editorInput(false).waitFor({ state: 'attached' });
  });

  it('takes the member at the cursor or asks for one, and saves two from two tabs', async () => {
    const bench = workbench();
    const stored = ['a', 'b', 'c'].map((name) => member(`${name}\n`, { name, level: 0 }));
    await openAsText('abc.gz', join(...stored));
    await bench.documentLines('gzlens:').nth(1).click();
    await pencil().click();
    await eventually(documentText, ['b', '']);
    await untilWritable();
    await type('22');
    await bench.tabs().first().click();
    await bench.tabs().first().locator('.tab-actions .action-label').first().click();
    await chooseInExplorer(['abc.gz'], 'Edit Content');
    await pickerRow('Member 3: c').click();
    await eventually(documentText, ['c', '']);
    await untilWritable();
    await type('3');
    await bench.call((vscode) => vscode.workspace.saveAll());
    const saved = await readFile(`${bench.folder}/abc.gz`);
    assert.deepEqual(saved.subarray(0, stored[0].length), stored[0]);
    assert.equal(gunzipSync(saved).toString(), 'a\n22b\n3c\n');
    await eventually(() => statusItem('gzlens.gzlens.member'), 'Member 3: c');
  });

  it('is refused with the reason for damage, BGZF and bytes that the encoding would lose', async () => {
    const bench = workbench();
    await edit(await bench.write('bad.gz', member('a', { crc: 1 })));
    assert.match(await notified('bad.gz'), /cannot be edited: it is damaged\. CRC-32 mismatch/);
    await edit(await bench.write('b.vcf.gz', join(bgzfBlock('a'), bgzfBlock(''))));
    assert.match(await notified('b.vcf.gz'), /BGZF, and its index .* would go stale/);

    const path = await bench.write('old.txt.gz', member(Buffer.from('café\n', 'latin1')));
    await edit(path);
    assert.match(await notified('old.txt.gz'), /line 1 has bytes that are not valid/);
    await reopenAs('iso88591');
    await edit(path);
    await type('€');
    await press('ControlOrMeta+S');
    await bench.notification('cannot store "€"');
    await press('Backspace');
    await type('à ');
    await save();
    assert.equal(await contentOf(path), 'à café\n');
  });

  it('never saves over a change on disk unasked, and never over another member', async () => {
    const bench = workbench();
    const path = await bench.write('a.txt.gz', member('old\n'));
    await edit(path);
    await type('mine ');
    await bench.write('a.txt.gz', member('theirs\n'));
    await press('ControlOrMeta+S');
    await bench.notification('was not saved');
    await bench.screenshot('edit-conflict');
    assert.equal(await contentOf(path), 'theirs\n');
    await clickInNotification('was not saved', 'Overwrite');
    await eventually(() => contentOf(path), 'mine old\n');

    await type('all ');
    await bench.write('a.txt.gz', join(member('first\n'), member('mine old\n')));
    await press('ControlOrMeta+S');
    // VS Code shows no toast for a notification that soon follows others.
    await bench.run('Notifications: Show Notifications');
    const buttons = (await bench.notification('was not saved')).locator('.monaco-button');
    assert.deepEqual(await buttons.allInnerTexts(), ['Save As…', 'Compare']);
    await clickInNotification('was not saved', 'Save As…');
    await answerDialog('a.txt', 'kept.txt');
    await eventually(() => readFile(`${bench.folder}/kept.txt`, 'utf8'), 'all mine old\n');
    assert.equal(await contentOf(path), 'first\nmine old\n');
  });

  it('keeps unsaved text across a reload, with its encoding and what it was read from', async () => {
    const bench = workbench();
    const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
    const wide = await bench.write('wide.txt.gz', member(utf16('wide\r\n')));
    const grown = await bench.write('grown.txt.gz', member('first\n'));
    await edit(wide);
    await type('still ');
    await edit(grown);
    await type('my ');
    bench.page.once('dialog', (dialog) => dialog.accept());
    await until(() => bench.hasBackupOf('still wide'), 'the backup of the first document');
    await until(() => bench.hasBackupOf('my first'), 'the backup of the second document');
    await bench.reload();
    await eventually(documentText, ['my first', '']);
    await appendFile(grown, member('second\n'));
    await bench.run('File: Save');
    await bench.notification('was not saved');
    assert.equal(await contentOf(grown), 'first\nsecond\n');
    await clickInNotification('was not saved', 'Save Into the Changed File');
    await eventually(documentText, ['my first', 'second', '']);
    await bench.notification('read-only again');

    await bench.tabs().first().click();
    await eventually(documentText, ['still wide', '']);
    await save();
    assert.deepEqual(gunzipSync(await readFile(wide)), utf16('still wide\r\n'));
  });

  it('is the default by a setting, and works with auto save', async () => {
    const bench = workbench();
    await bench.configure({
      'gzlens.editByDefault': true,
      'files.autoSave': 'afterDelay',
      'files.autoSaveDelay': 1,
    });
    const path = await bench.write('a.txt.gz', member('old\n'));
    await bench.open('a.txt.gz');
    await eventually(documentText, ['old', '']);
    await untilWritable();
    await bench.write('a.txt.gz', member('newer\n'));
    await eventually(documentText, ['newer', '']);
    await bench.documentLines('gzlens:').first().click();
    await bench.page.keyboard.type(' and typed slowly', { delay: 40 });
    await eventually(() => contentOf(path), 'newer and typed slowly\n');

    await bench.configure({ 'gzlens.editByDefault': false });
    await pencil().waitFor();
  });
});
