import { textsOf as contentsOf } from '../fixtures/archives';
import { zip } from '../fixtures/zip';
import { eventually } from './actions';
import { launch, until, type Workbench } from './harness';

// A second folder turns the window into another workspace, so this has a window of its own.
describe('Open as Folder', () => {
  let bench: Workbench;
  before(async () => (bench = await launch()));
  after(async () => {
    await bench.screenshot('folder');
    await bench.stop();
  });

  it('mounts a zip in the Explorer, where entries are edited, made, renamed and deleted', async () => {
    const { page } = bench;
    const row = (name: string) =>
      page
        .locator('.explorer-folders-view .monaco-list-row')
        .filter({ has: page.getByText(name, { exact: true }) });
    const choose = async (name: string, item: string) => {
      await row(name).click({ button: 'right' });
      await page.getByRole('menuitem', { name: item }).hover();
      await page.keyboard.press('Enter');
    };
    // The Explorer drops its input box when it refreshes, as it does a moment after any change on disk.
    const give = (name: string, item: string, text: string) =>
      until(async () => {
        await choose(name, item);
        await page.locator('.explorer-folders-view input').fill(text, { timeout: 2000 });
        await page.keyboard.press('Enter');
        await row(text).waitFor({ timeout: 4000 });
        return true;
      }, text);
    const path = await bench.write(
      'a.zip',
      zip({ 'docs/one.txt': 'one', 'two.txt': 'two', 'three.txt': 'three' }),
    );
    await bench.open('a.zip');
    await bench.editorPage().getByRole('button', { name: 'Open as Folder' }).click();
    await row('two.txt').click({ timeout: 60_000 });
    await bench.documentLines('two.txt').click();
    await page.keyboard.type(' edited');
    await page.keyboard.press('ControlOrMeta+S');
    await eventually(async () => (await contentsOf(path))['two.txt'], 'two edited');
    await give('docs', 'Rename', 'papers');
    await give('papers', 'New Folder', 'inner');
    await give('papers', 'New File', 'new.txt');
    await bench.documentLines('new.txt').waitFor();
    await choose('three.txt', 'Delete Permanently');
    await page.locator('.monaco-dialog-box').getByRole('button', { name: 'Delete' }).click();
    await eventually(() => contentsOf(path), {
      'papers/one.txt': 'one',
      'two.txt': 'two edited',
      'papers/inner': 'directory',
      'papers/new.txt': '',
    });
  });
});
