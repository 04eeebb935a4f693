import assert from 'node:assert/strict';
import { eventually, useEmptyFolder } from './actions';
import { expectTexts, workbench } from './harness';
import { caretRow, find, inPage, logLine, logLines, members, open, press, rows, view } from './viewer';

const log = members(logLines(1, 2000), logLines(2001, 5000));
const findInput = () => inPage('.find-box input');

describe("The viewer's keys", () => {
  useEmptyFolder();

  it('work right after a click in the Explorer, even while the page loads, and act once', async () => {
    const bench = workbench();
    const { keyboard } = bench.page;
    await open('keys.gz', log);
    await bench.page.locator('iframe.webview:visible').waitFor();
    await press('ControlOrMeta+F');
    await inPage('.find-box input:focus').waitFor();
    await keyboard.type('timed');
    await expectTexts(inPage('.find-box .count'), ['1 of 5']);
    await press('F3');
    await expectTexts(caretRow(), [logLine(2000)]);
    await press('Escape');

    await bench.open('keys.gz');
    await press('F3');
    await expectTexts(caretRow(), [logLine(3000)]);
    await inPage('.content-pane:focus').waitFor();
    await bench.open('keys.gz');
    await press('Control+G');
    await inPage('.go-to-box input:focus').waitFor();
    await press('Escape');
    // What is typed before the box has opened is not lost.
    await press('Control+G');
    await keyboard.type('4321\n');
    await expectTexts(caretRow(), [logLine(4321)]);
    await press('Alt+Z');
    await inPage('.content-pane.wraps').waitFor();
    await bench.run('Gzip Lens: Go to Line, Time, Offset or Percentage…');
    await inPage('.go-to-box input:focus').waitFor();
  });

  it('keep what was pasted or entered while Find was on its way to the page', async () => {
    const bench = workbench();
    const findArrives = () => bench.call(({ commands }) => commands.executeCommand('gzlens.viewer.find'));
    await view('late.gz', log);
    await bench.page.evaluate(() => navigator.clipboard.writeText('timed out\n'));
    await press('ControlOrMeta+V');
    await findArrives();
    await expectTexts(inPage('.find-box .count'), ['1 of 5']);

    // The last match is still selected in the text, and must not take the place of this.
    await findInput().fill('nowhere');
    await expectTexts(inPage('.find-box .count'), ['No results']);
    await findArrives();
    await eventually(() => findInput().evaluate((input: HTMLInputElement) => input.selectionStart), 0);
    assert.equal(await findInput().inputValue(), 'nowhere');
  });

  it('still work after a view was hidden while it had the focus', async () => {
    const bench = workbench();
    await bench.write('after.gz', log);
    await bench.call(async ({ commands }) => {
      await commands.executeCommand('gzlens.search', { pattern: 'timed' });
      await commands.executeCommand('gzlens.search.clear');
    });
    await bench.call(
      (vscode, path) => vscode.commands.executeCommand('gzlens.showOverview', vscode.Uri.file(path)),
      `${bench.folder}/after.gz`,
    );
    await rows().first().click();
    await press('Control+End');
    await expectTexts(caretRow(), [logLine(5000)]);
  });

  it("are left to another group's editor and to an input box", async () => {
    const bench = workbench();
    await view('left.gz', log);
    await bench.call((vscode) => vscode.commands.executeCommand('workbench.view.search'));
    await bench.page.locator('.search-view textarea:focus').waitFor();
    await press('Control+G');
    await bench.page.locator('.quick-input-widget').waitFor();
    await press('Escape');

    const path = await bench.write('other.txt', 'other');
    await bench.call(
      async (vscode, path) =>
        void (await vscode.window.showTextDocument(vscode.Uri.file(path), { viewColumn: 2 })),
      path,
    );
    await bench.documentLines('other.txt').click();
    await press('ControlOrMeta+F');
    await bench.page.locator('.find-widget.visible').waitFor();
    assert.equal(await inPage('.find-box, .go-to-box').count(), 0);
  });

  it('bring back earlier searches, of other files too, in a box that covers no line', async () => {
    const bench = workbench();
    await view('first.gz', log);
    for (const pattern of ['served', 'request 1 ']) {
      await find(pattern);
      await press('Enter');
    }
    await inPage('.match.current').waitFor();
    const [box, row] = await Promise.all([inPage('.find-box').boundingBox(), rows().first().boundingBox()]);
    assert.ok(box && row && box.y + box.height <= row.y);

    await bench.closeAll();
    await view('second.gz', log);
    await find('draft');
    for (const [key, pattern] of [
      ['ArrowUp', 'request 1 '],
      ['ArrowUp', 'served'],
      ['ArrowDown', 'request 1 '],
      ['ArrowDown', 'draft'],
    ]) {
      await press(key);
      await eventually(() => findInput().inputValue(), pattern);
    }
  });
});
