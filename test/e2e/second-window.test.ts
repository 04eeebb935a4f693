import assert from 'node:assert/strict';
import { readdir, rm } from 'node:fs/promises';
import { textsOf as contentsOf } from '../fixtures/archives';
import { member } from '../fixtures/gzip';
import { zip } from '../fixtures/zip';
import { eventually, useEmptyFolder } from './actions';
import { expectMatch, expectTexts, launch, retry, workbench, type Workbench } from './harness';
import { chooseInMenu } from './menus';
import { explorerRow, waitForMounted } from './mounted';
import { logLines } from './viewer';

// These run in order: the first needs a new window, and the last turns it into another workspace.
describe('A second window, in Restricted Mode', () => {
  useEmptyFolder();
  let bench: Workbench;
  before(async () => (bench = await launch({ restricted: true, cacheFolder: workbench().cacheFolder })));
  afterEach(async function () {
    if (this.currentTest?.state === 'failed') await bench.screenshot('failed-in-the-second-window');
  });
  after(() => bench.stop());

  it('activates nothing until a compressed file is opened', async () => {
    const state = () =>
      bench.call((vscode) => [
        vscode.workspace.isTrusted,
        vscode.extensions.getExtension('gzlens.gzlens')?.isActive,
      ]);
    await bench.write('plain.txt', 'plain');
    await bench.write('a.txt.gz', member('packed'));
    await bench.open('plain.txt');
    await expectTexts(bench.documentLines('plain.txt'), ['plain']);
    assert.deepEqual(await state(), [false, false]);
    await bench.open('a.txt.gz');
    await expectTexts(bench.documentLines('gzlens:'), ['packed']);
    assert.deepEqual(await state(), [false, true]);
  });

  it('shares the cache with the first, while both read one file', async () => {
    await rm(bench.cacheFolder, { recursive: true, force: true });
    const path = await workbench().write(
      'large.gz',
      Buffer.concat(Array(20).fill(member(logLines(1, 100_000)))),
    );
    await Promise.all(
      [bench, workbench()].map(async (each) => {
        await each.call(
          (vscode, path) => vscode.commands.executeCommand('gzlens.showOverview', vscode.Uri.file(path)),
          path,
        );
        await expectMatch(each.editorPage().locator('.health'), /Intact/);
        await each.editorPage().locator('.content-pane').press('Control+End');
        await expectMatch(each.editorPage().locator('.active .gutter'), /^2000000$/);
        await each.closeAll();
      }),
    );
    await eventually(async () => (await readdir(bench.cacheFolder)).length, 1);
  });

  it('mounts a zip in the Explorer, where entries are edited, made, renamed and deleted', async () => {
    const { page } = bench;
    const row = (name: string) => explorerRow(page, name);
    // The Explorer drops its input box when it refreshes, as it does a moment after any change on disk. So the name
    // is given in one step, which either reaches the box or is known not to have.
    const give = async (name: string, item: string, text: string) => {
      await retry(async (timeout) => {
        const box = page.locator('.explorer-folders-view input');
        if (!(await box.isVisible())) await chooseInMenu(row(name), item);
        const input = await box.elementHandle({ timeout });
        return input?.evaluate((input: HTMLInputElement, text) => {
          if (!input.isConnected) return false;
          input.value = text;
          input.dispatchEvent(new Event('input'));
          input.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter', keyCode: 13, bubbles: true }));
          return true;
        }, text);
      }, `the box for ${text}`);
      await row(text).waitFor();
    };
    const path = await bench.write(
      'a.zip',
      zip({ 'docs/one.txt': 'one', 'two.txt': 'two', 'three.txt': 'three' }),
    );
    await bench.open('a.zip');
    const reloaded = page.waitForEvent('load');
    await bench.editorPage().getByRole('button', { name: 'Open as Folder' }).click();
    await reloaded;
    await waitForMounted(page, 'two.txt');
    await row('two.txt').click();
    await bench.documentLines('two.txt').click();
    await page.keyboard.type(' edited');
    await page.keyboard.press('ControlOrMeta+S');
    await eventually(async () => (await contentsOf(path))['two.txt'], 'two edited');
    await chooseInMenu(row('three.txt'), 'Delete Permanently');
    await page.locator('.monaco-dialog-box').getByRole('button', { name: 'Delete' }).click();
    await row('three.txt').waitFor({ state: 'hidden' });
    await give('docs', 'Rename...', 'papers');
    await give('papers', 'New Folder...', 'inner');
    await give('papers', 'New File...', 'new.txt');
    await bench.documentLines('new.txt').waitFor();
    await eventually(() => contentsOf(path), {
      'papers/one.txt': 'one',
      'two.txt': 'two edited',
      'papers/inner': 'directory',
      'papers/new.txt': '',
    });
  });
});
