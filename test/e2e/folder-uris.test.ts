import assert from 'node:assert/strict';
import { textsOf as contentsOf } from '../fixtures/archives';
import { zip } from '../fixtures/zip';
import { eventually } from './actions';
import { expectTexts, launch, type Workbench } from './harness';
import { explorerRow, waitForMounted } from './mounted';

const odd = `a b#1${process.platform === 'win32' ? '' : '?x'}&depth=9+%20%é`;

// These run in order, in a window of their own, which the first turns into a workspace of several folders.
describe('An archive with #, ? and % in its path, open as a folder', () => {
  let bench: Workbench;
  before(async () => (bench = await launch()));
  afterEach(async function () {
    if (this.currentTest?.state === 'failed') await bench.screenshot('failed-with-an-odd-folder');
  });
  after(() => bench.stop());

  const run = (command: string, path: string) =>
    bench.call(
      (vscode, command, path) => vscode.commands.executeCommand(command, vscode.Uri.file(path)),
      command,
      path,
    );
  const folderCount = () => bench.call((vscode) => vscode.workspace.workspaceFolders?.length);

  async function expectOneTabAndSaving(path: string, entry: string): Promise<void> {
    const lines = bench.documentLines('gzlens:');
    await explorerRow(bench.page, entry).dblclick();
    await expectTexts(lines, ['text']);

    await run('gzlens.showOverview', path);
    await bench.editorPage().locator('#entries [role=gridcell].name').getByText(entry).dblclick();
    await expectTexts(lines, ['text']);
    assert.equal(await bench.tabs().filter({ hasText: entry }).count(), 1);

    await lines.click();
    await bench.page.keyboard.type(' edited');
    await bench.page.keyboard.press('ControlOrMeta+S');
    await eventually(() => contentsOf(path), { [entry]: 'text edited' });
    await bench.tabs().and(bench.page.locator('.dirty')).waitFor({ state: 'hidden' });

    const before = await folderCount();
    await run('gzlens.openAsFolder', path);
    assert.equal(await folderCount(), before);
  }

  it('is back after a reload, with one tab for an entry', async () => {
    const entry = `${odd}.txt`;
    const path = await bench.write(`C# 100%/${odd}.zip`, zip({ [entry]: 'text' }));
    await run('gzlens.showOverview', path);
    const reloaded = bench.page.waitForEvent('load');
    await bench.editorPage().getByRole('button', { name: 'Open as Folder' }).click();
    await reloaded;
    await waitForMounted(bench.page, entry);
    await expectOneTabAndSaving(path, entry);
    await bench.screenshot('odd-folder');
  });

  it('is so too when its URI was built with URLSearchParams, as older workspaces hold it', async () => {
    await bench.closeAll();
    const path = await bench.write(`old ${odd}%2F.zip`, zip({ 'old.txt': 'text' }));
    await bench.call((vscode, path) => {
      const file = vscode.Uri.file(path);
      const depth = String(file.path.split('/').length - 1);
      const query = new URLSearchParams({ source: file.toString(), depth }).toString();
      vscode.workspace.updateWorkspaceFolders(2, 0, {
        uri: file.with({ scheme: 'gzlens', query }),
        name: 'old',
      });
    }, path);
    // The API lists a new folder before VS Code has stored it, and the Explorer only after.
    await waitForMounted(bench.page, 'old.txt');
    await bench.reload();
    await waitForMounted(bench.page, 'old.txt');
    await expectOneTabAndSaving(path, 'old.txt');
    await bench.screenshot('odd-folder-old');
  });
});
