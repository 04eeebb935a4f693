import { textsOf as contentsOf } from '../fixtures/archives';
import { zip } from '../fixtures/zip';
import { eventually } from './actions';
import { launch, type Workbench } from './harness';

// A second folder turns the window into another workspace, so this has a window of its own.
describe('Open as Folder', () => {
  let bench: Workbench;
  before(async () => (bench = await launch()));
  after(() => bench.stop());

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
    const name = async (text: string) => {
      await page.locator('.explorer-folders-view input').fill(text);
      await page.keyboard.press('Enter');
    };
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
    await choose('docs', 'Rename');
    await name('papers');
    await choose('papers', 'New Folder');
    await name('inner');
    await row('inner').waitFor();
    await choose('papers', 'New File');
    await name('new.txt');
    await bench.documentLines('new.txt').waitFor();
    await choose('three.txt', 'Delete Permanently');
    await page.locator('.monaco-dialog-box').getByRole('button', { name: 'Delete' }).click();
    await eventually(() => contentsOf(path), {
      'papers/one.txt': 'one',
      'two.txt': 'two edited',
      'papers/inner': 'directory',
      'papers/new.txt': '',
    });
    await bench.screenshot('folder');
  });
});
