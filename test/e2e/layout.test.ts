import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { join, member } from '../fixtures/gzip';
import { zip } from '../fixtures/zip';
import { eventually, useEmptyFolder } from './actions';
import { expectMatch, expectTexts, until, workbench } from './harness';
import { chooseInMenu, openMenu } from './menus';
import { button, inPage, logLines, members, open, press, rows, view } from './viewer';

const thirty = members(
  ...Array.from({ length: 30 }, (_, index) => logLines(100 * index + 1, 100 * index + 100)),
);
const panel = () => inPage('.side.panel');
const entry = (name: string) => inPage('#entries .name').getByText(name);
const resize = (width: number, height: number) => workbench().page.setViewportSize({ width, height });
const clipboard = () => workbench().page.evaluate(() => navigator.clipboard.readText());

/** How many lines are wholly inside the page. */
const wholeLines = () =>
  inPage('.line').evaluateAll(
    (lines) => lines.filter((line) => line.getBoundingClientRect().bottom <= innerHeight).length,
  );

/** The controls that reach past the page's edges. */
const clipped = () =>
  inPage('button:visible, input:visible, .health').evaluateAll((controls) =>
    controls.flatMap((control) => {
      const { left, right } = control.getBoundingClientRect();
      return left < 0 || right > innerWidth ? [control.outerHTML] : [];
    }),
  );

describe('The layout', () => {
  useEmptyFolder();
  afterEach(() => resize(1400, 900));

  it('gives the height to the content, and the panel gives way in a narrow tab', async () => {
    await resize(1400, 850);
    await view('layout-thirty.gz', thirty);
    await expectMatch(inPage('.header-panel'), /part-1\.log/);
    assert.ok((await wholeLines()) >= 30);
    await resize(1400, 400);
    await until(async () => (await inPage('.line').count()) < 20, 'the page to shrink');
    assert.ok((await wholeLines()) >= 9);

    await resize(660, 600);
    await panel().waitFor({ state: 'detached' });
    await eventually(clipped, []);
    await button('30 members').click();
    await inPage('#members-2').click();
    assert.deepEqual(await clipped(), []);
    await press('Escape');
    await panel().waitFor({ state: 'detached' });
    await resize(1400, 850);
    await expectMatch(inPage('.header-panel'), /part-3\.log/);
  });

  it("remembers the panel's width, and for each file whether it is open", async () => {
    const width = async () => (await panel().boundingBox())?.width;
    await workbench().configure({ 'gzlens.open': 'overview' });
    await open('layout-first.gz', thirty);
    await inPage('.sash').press('ArrowLeft');
    await eventually(width, 340);
    await button('30 members').click();
    await panel().waitFor({ state: 'detached' });

    await open('layout-one.gz', member('one\n'));
    await expectTexts(inPage('.member-count'), ['1 member']);
    assert.equal(await panel().count(), 0);
    await open('layout-damaged.gz', member('bad\n', { crc: 1 }));
    await inPage('#problems-0').waitFor();
    assert.equal(await width(), 340);
    await inPage('.sash').press('ArrowRight');

    await workbench().open('layout-first.gz');
    await expectTexts(inPage('.member-count'), ['30 members']);
    assert.equal(await panel().count(), 0);
    await workbench().run('Toggle Members, Problems and Header');
    await eventually(width, 320);
  });

  it('has menus for the file, a member and a problem', async () => {
    await open('layout-menus.gz', join(members('one\n', 'two\n'), 'junk'));
    await chooseInMenu(inPage('#members-1'), 'Copy Header');
    await until(
      async () => (await clipboard()).startsWith('Name: part-2.log\n'),
      'the header on the clipboard',
    );
    await chooseInMenu(inPage('#problems-0'), 'Copy Message');
    await until(async () => (await clipboard()).startsWith('4 bytes after'), 'the message on the clipboard');
    const offered = await openMenu(button('More Actions…'), 'left');
    assert.ok(offered.includes('Recover…') && !offered.includes('Enter Password…'), offered.join());
    await press('Escape');
    await chooseInMenu(inPage('#members-0'), 'Open');
    await expectTexts(workbench().documentLines('part-1.log'), ['one', '']);
  });

  it("shows an archive's entry beside its tree: source in colours, and an image as a picture", async () => {
    const png = await readFile('media/icon.png');
    const pictureWidth = () =>
      inPage('.image-view img').evaluate((image: HTMLImageElement) => image.naturalWidth);
    await open(
      'layout.zip',
      zip({ 'src/a.js': 'return 12;\n', 'b.png': png, 'c.png.gz': member(png), 'd.png': '\0\0\0\x01no' }),
    );
    await entry('a.js').click();
    await expectTexts(inPage('.entry-name'), ['a.jssrc']);
    await expectTexts(inPage('.text .syntax-keyword'), ['return']);
    const [tree, content] = [
      await inPage('#entries').boundingBox(),
      await inPage('.content-pane').boundingBox(),
    ];
    assert.ok(tree!.x + tree!.width <= content!.x);
    await chooseInMenu(entry('a.js'), 'Copy Path');
    await eventually(clipboard, 'src/a.js');

    for (const name of ['b.png', 'c.png.gz']) {
      await entry(name).click();
      await expectTexts(inPage('.entry-name'), [name]);
      await eventually(pictureWidth, png.readUInt32BE(16));
    }
    await entry('d.png').click();
    await expectMatch(rows(), /^00 00 00 01/);
    await resize(660, 600);
    await eventually(clipped, []);
    await resize(1400, 900);

    await open('layout.png.gz', member(png));
    await expectTexts(inPage('.member-count'), ['1 member']);
    await eventually(pictureWidth, png.readUInt32BE(16));
    await button('Show Bytes').click();
    await expectMatch(rows().first(), /^89 50 4e 47/i);
  });
});
