import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { join as joinPath } from 'node:path';
import { entriesOf, textsOf as contentsOf } from '../fixtures/archives';
import { join, member } from '../fixtures/gzip';
import { tar } from '../fixtures/tar';
import { encryptedZip, zip } from '../fixtures/zip';
import { answerDialog, clickInNotification, documentText, eventually, useEmptyFolder } from './actions';
import { expectMatch, expectTexts, until, workbench } from './harness';
import { IS_OLDEST } from './harness/settings';
import { chooseInMenu } from './menus';
import { button, inPage, open, picture, press, rows } from './viewer';

const names = () => inPage('#entries [role=gridcell].name');
const entry = (name: string) => names().filter({ hasText: new RegExp(`(^|/)${name}`) });
const input = () => workbench().page.locator('.quick-input-box input');
const pixel = Buffer.from('R0lGODlhAQABAIAAAP8AAAAAACwAAAAAAQABAAACAkQBADs=', 'base64');

async function answer(text: string): Promise<void> {
  await input().fill(text);
  await input().press('Enter');
}

/** Opens an entry as a document, and types at its start. */
async function edit(name: string, text: string): Promise<void> {
  await entry(name).dblclick();
  await workbench().documentLines('gzlens:').first().click();
  await press('Home');
  await workbench().page.keyboard.type(text);
}

describe('A zip', () => {
  useEmptyFolder();
  const sample = zip(
    [
      { name: 'src/main.txt', content: 'main\n' },
      { name: 'src/dot.gif', content: pixel, method: 0 },
      { name: 'readme.txt', content: 'read me\n', comment: '<b>a note</b>' },
    ],
    'Made for <i>you</i>',
  );

  it('shows a tree with a filter, and the chosen entry', async () => {
    await open('a.zip', sample);
    await expectTexts(names(), ['src', 'dot.gif', 'main.txt', 'readme.txt<b>a note</b>']);
    await expectMatch(inPage('.zip-comment'), /^Made for <i>you<\/i>$/);
    await entry('main.txt').click();
    await expectTexts(rows(), ['main']);
    await button('Show Details').click();
    await picture('zip');
    await inPage('.entries input').fill('gif');
    await expectTexts(names(), ['src/dot.gif']);
    await entry('dot.gif').dblclick();
    await workbench().editorPage().locator('body.image img').waitFor();
  });

  it('saves an edited entry, again and again', async () => {
    const path = await open('a.zip', sample);
    await edit('readme.txt', 'do ');
    await press('ControlOrMeta+S');
    await eventually(async () => (await contentsOf(path))['readme.txt'], 'do read me\n');
    await workbench().page.keyboard.type('not ');
    await press('ControlOrMeta+S');
    await eventually(async () => (await contentsOf(path))['readme.txt'], 'do not read me\n');
    assert.deepEqual(
      (await entriesOf(path)).map(({ path, comment }) => [path, comment]),
      [
        ['src/main.txt', null],
        ['src/dot.gif', null],
        ['readme.txt', '<b>a note</b>'],
      ],
    );
  });

  it('refuses to save over a change by another program', async () => {
    const path = await open('a.zip', zip({ 'a.txt': 'a\n' }));
    await edit('a.txt', 'mine ');
    const theirs = zip({ 'a.txt': 'a\n', theirs: 'theirs' });
    await workbench().write('a.zip', theirs);
    await press('ControlOrMeta+S');
    await workbench().notification('has changed in the meantime');
    assert.deepEqual(await readFile(path), theirs);
    await clickInNotification('has changed in the meantime', 'Save Into the Changed Zip');
    await eventually(() => contentsOf(path), { 'a.txt': 'mine a\n', theirs: 'theirs' });
  });

  it('still refuses that after a reload', async () => {
    const path = await open('a.zip', zip({ 'a.txt': 'a\n' }));
    await edit('a.txt', 'mine ');
    workbench().page.once('dialog', (dialog) => dialog.accept());
    await until(() => workbench().hasBackupOf('mine a'), 'the backup of the unsaved text');
    await workbench().reload();
    await workbench().write('a.zip', zip({ 'a.txt': 'b\n' }));
    await eventually(documentText, ['mine a', '']);
    await workbench().run('File: Save');
    await workbench().notification('has changed in the meantime');
    assert.deepEqual(await contentsOf(path), { 'a.txt': 'b\n' });
  });

  it('takes unsaved changes along when an entry is renamed', async () => {
    const path = await open('a.zip', zip({ 'a.txt': 'a' }));
    await edit('a.txt', 'mine ');
    await workbench().tabs().filter({ hasText: 'a.zip' }).first().click();
    await entry('a.txt').click();
    await press('F2');
    await answer('b.txt');
    await expectTexts(names(), ['b.txt']);
    await workbench().call((vscode) => vscode.workspace.saveAll());
    await eventually(() => contentsOf(path), { 'b.txt': 'mine a' });
  });

  it('moves an entry to another zip, and never copies part of a damaged one', async () => {
    const from = await workbench().write(
      'from.zip',
      zip([
        { name: 'd/good', content: 'new' },
        { name: 'bad', content: 'part', crc: 1 },
      ]),
    );
    const to = await workbench().write('to.zip', zip({ 'd/good': 'old' }));
    const move = (entry: string) =>
      workbench().call(
        (vscode, paths, entry) => {
          const [from, to] = paths.map((path) =>
            vscode.Uri.from({
              scheme: 'gzlens',
              path: `/zip/${entry}`,
              query: new URLSearchParams({ source: vscode.Uri.file(path).toString(), depth: '1' }).toString(),
            }),
          );
          return vscode.workspace.fs.rename(from, to, { overwrite: true });
        },
        [from, to],
        entry,
      );
    await move('d');
    await assert.rejects(move('bad'), /mismatch/);
    assert.deepEqual(
      [(await entriesOf(from)).map(({ path }) => path), await contentsOf(to)],
      [['bad'], { d: 'directory', 'd/good': 'new' }],
    );
    await workbench().open('from.zip');
    await entry('bad').dblclick();
    await eventually(documentText, ['part']);
  });

  it('adds, replaces, renames and deletes in the page', async () => {
    await workbench().write('new.txt', 'new');
    const path = await open('a.zip', zip({ 'one.txt': '1', 'two.txt': '2' }));
    await entry('one.txt').click();
    await press('F2');
    await answer('first.txt');
    await expectTexts(names(), ['first.txt', 'two.txt']);
    await chooseInMenu(entry('first.txt'), 'Replace With a File…');
    await answerDialog('/', 'new.txt');
    await expectTexts(rows(), ['new']);
    await entry('two.txt').click();
    await press('Delete');
    await workbench().page.locator('.monaco-dialog-box').getByRole('button', { name: 'Delete' }).click();
    await expectTexts(names(), ['first.txt']);
    await button('New Folder…').click();
    await answer('folder');
    await inPage('#entries [aria-selected=true]').filter({ hasText: 'folder' }).waitFor();
    await button('Add Files…').click();
    await answerDialog('/', 'new.txt');
    await eventually(() => contentsOf(path), {
      'first.txt': 'new',
      folder: 'directory',
      'folder/new.txt': 'new',
    });
  });

  it('takes files that are dropped on its tree, from the Explorer and from outside', async () => {
    const { page } = workbench();
    await workbench().write('near 100%.txt', 'near');
    const path = await open('a.zip', zip({ 'd/one.txt': '1' }));
    const target = await entry('one.txt').boundingBox();
    await (await workbench().explorerItem('near 100%.txt')).hover();
    await page.mouse.down();
    await page.mouse.move(300, 400, { steps: 3 });
    await page.keyboard.down('Shift');
    try {
      await until(async () => {
        await page.mouse.move(330, 400, { steps: 2 });
        await page.mouse.move(target!.x + 40, target!.y + 10, { steps: 3 });
        return inPage('.drop-hint').getByText('Add to d').isVisible();
      }, 'the drag to reach the tree');
      await page.mouse.move(target!.x + 42, target!.y + 10);
    } finally {
      await page.mouse.up();
      await page.keyboard.up('Shift');
    }
    await entry('near').waitFor();

    await inPage('#entries .rows').evaluate((rows) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(['far'], 'far.txt'));
      rows.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    });
    await eventually(() => contentsOf(path), {
      'd/one.txt': '1',
      'd/near 100%.txt': 'near',
      'far.txt': 'far',
    });
  });

  it('asks for a password until it is right, and keeps an edit encrypted', async () => {
    const path = await open('secret.zip', encryptedZip);
    await entry('a').click();
    await button('Enter Password…').click();
    await answer('wrong');
    await expectMatch(inPage('.stand-in'), /wrong|does not/);
    await picture('password');
    await button('Enter Password…').click();
    await answer('right');
    await expectTexts(rows(), ['first secret']);
    await edit('a', 'my ');
    await press('ControlOrMeta+S');
    await eventually(() => contentsOf(path, { password: 'right' }), { a: 'my first secret' });
    assert.equal((await entriesOf(path))[0].encryption, 'AES-256');
  });
});

describe('A tar.gz', () => {
  useEmptyFolder();
  const jar = zip({ 'logs/app.log.gz': join(member('day one\n', { name: 'one' }), member('day two\n')) });
  const sample = member(
    tar([
      { name: 'pkg/notes.txt', content: 'notes\n' },
      { name: 'pkg/lib.jar', content: jar },
      { name: 'pkg/link', type: '2', link: 'notes.txt' },
    ]),
    { name: 'pkg.tar' },
  );

  it('opens an entry read-only, with its members one click away', async () => {
    await open('pkg.tar.gz', sample);
    await entry('link').waitFor();
    await picture('tar');
    await button('Members').click();
    await expectMatch(inPage('#members-0'), /pkg\.tar/);
    await picture('tar-members');
    await button('Entries').click();
    await edit('notes.txt', 'x');
    await workbench().page.getByText('read-only').first().waitFor();
    assert.deepEqual(await documentText(), ['notes', '']);
  });

  it('opens containers inside it in place, with a breadcrumb', async () => {
    await open('pkg.tar.gz', sample);
    await entry('lib.jar').dblclick();
    await entry('app.log.gz').click();
    await expectTexts(rows(), ['day one', 'day two']);
    await button('Look Inside').click();
    await expectTexts(inPage('.member-count'), ['2 members']);
    await expectTexts(rows(), ['day one', 'day two']);
    await expectMatch(inPage('.breadcrumb'), /pkg\.tar\.gz.*pkg\/lib\.jar.*logs\/app\.log\.gz/);
    await picture('nested');
    await button('pkg.tar.gz').click();
    await inPage('#entries [aria-selected=true]').filter({ hasText: 'lib.jar' }).waitFor();
  });

  it('is searched to the bottom, and a match opens', async () => {
    await open('pkg.tar.gz', sample);
    await entry('link').waitFor();
    await workbench().run('Search in Compressed Files…');
    await answer('day two');
    const results = workbench().page.locator('.part.sidebar .customview-tree .monaco-list-row');
    await results.filter({ hasText: 'app.log.gz' }).waitFor();
    await picture('nested-search');
    await results.filter({ hasText: 'day two' }).click();
    await eventually(documentText, ['day one', 'day two', '']);
  });

  it('is extracted', async () => {
    await open('pkg.tar.gz', sample);
    await entry('link').waitFor();
    await workbench().run('Gzip Lens: Extract…');
    if (IS_OLDEST) await workbench().page.locator('.quick-input-list').getByText('A New Folder').click();
    await answerDialog(IS_OLDEST ? 'extracted' : '', 'out');
    if (!IS_OLDEST)
      await workbench().page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
    await eventually(() => readFile(joinPath(workbench().folder, 'out/pkg/link'), 'utf8'), 'notes\n');
  });
});
