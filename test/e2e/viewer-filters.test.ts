import assert from 'node:assert/strict';
import { appendFile } from 'node:fs/promises';
import { member } from '../fixtures/gzip';
import { documentText, eventually, notified, statusItem, tabNames, useEmptyFolder } from './actions';
import { expectMatch, expectTexts, until, workbench } from './harness';
import { chooseInMenu } from './menus';
import {
  button,
  caretRow,
  copied,
  find,
  goTo,
  inPage,
  lineNumbers,
  logLine,
  logLines,
  members,
  picture,
  press,
  rows,
  view,
} from './viewer';

const log = members(logLines(1, 50_000), logLines(50_001, 100_000));
const chips = () => inPage('.chip .pattern');
const lineCount = () => inPage('.filters .count');
const errors = Array.from({ length: 100 }, (_, index) => logLine(1000 * (index + 1)));

describe("The viewer's filters", () => {
  useEmptyFolder();

  it('stack, exclude and stay, with find, copy and go to line within them', async () => {
    await view('filters.gz', log);
    await find('ERROR');
    await expectTexts(inPage('.find-box .count'), ['1 of 100']);
    await button('Show Only Matching Lines').click();
    await expectTexts(lineNumbers().nth(2), ['3000']);
    await expectTexts(inPage('.find-box .count'), ['1 of 100']);
    await find('0000');
    await button('Hide Matching Lines').click();
    await expectTexts(lineCount(), ['90 lines']);
    await find('request 7');
    await expectMatch(inPage('.find-box .count'), /^\d+ of 10$/);
    await picture('filter');
    await press('Escape');
    await inPage('.find-box').waitFor({ state: 'detached' });
    await expectTexts(chips(), ['ERROR', '0000']);

    await press('ControlOrMeta+A');
    assert.deepEqual((await copied()).split('\n'), [...errors.filter((line) => !line.includes('0000')), '']);
    await goTo('59500');
    await expectTexts(caretRow(), [logLine(61_000)]);
    await expectMatch(inPage('.widget.note'), /The filters hide line 59,500/);
    await picture('hidden');
    await button('Show It').click();
    await expectTexts(caretRow(), [logLine(59_500)]);
    await button('Apply the Filters').click();
    await expectTexts(caretRow(), [logLine(61_000)]);
    await button('Remove Filter: lines with "ERROR"').click();
    await expectTexts(lineCount(), ['99,990 lines']);
    await expectTexts(inPage('.line.active + .line .text'), [logLine(61_001)]);
  });

  it('are named as the reason when a search finds nothing, and can be lifted for it', async () => {
    await view('narrow.gz', members(logLines(995, 1002), 'the cause\n'));
    await find('ERROR');
    await press('Alt+L');
    await expectTexts(rows(), [logLine(1000)]);
    await inPage('.find-box input').fill('cause');
    await button('Search All Lines').click();
    await expectMatch(inPage('.find-box .count'), / of 1$/);
  });

  it("come from the text's context menu, and take in what is appended", async () => {
    const path = await view('menu.gz', members(logLines(995, 1002), logLines(1999, 2001)));
    await chooseInMenu(inPage('.text .info').first(), 'Hide Lines With This Text');
    await expectTexts(rows(), errors.slice(0, 2));
    await button('Follow').click();
    await appendFile(path, member(logLines(2002, 60_500)));
    await expectTexts(rows().last(), [logLine(60_000)]);
    await button('Follow').click();
    await chooseInMenu(rows().last(), 'Clear Filters');
    await inPage('.filters').waitFor({ state: 'detached' });
    await expectTexts(caretRow(), [logLine(60_000)]);
    await chooseInMenu(caretRow(), 'Copy');
    await eventually(
      () => workbench().page.evaluate(() => navigator.clipboard.readText()),
      `${logLine(60_000)}\n`,
    );
  });

  it('go along to the text editor, and all keeps its place across a change of tab and a reload', async () => {
    const bench = workbench();
    await view('stays.log.gz', log);
    await goTo('61234:6');
    await expectTexts(caretRow(), [logLine(61_234)]);
    const top = await until(() => lineNumbers().first().textContent(), 'the first line number');
    await press('Shift+End');
    await button('Open in Text Editor').click();
    await eventually(() => statusItem('status.editor.selection'), 'Ln 61234, Col 26 (20 selected)');
    await bench.run('View: Close Editor');
    await expectTexts(lineNumbers().first(), [top]);

    await inPage('.content-pane').focus();
    await find('error');
    await expectTexts(caretRow(), [logLine(62_000)]);
    // The row shows first, and its match is selected a moment later.
    await expectTexts(inPage('.line.active .selected'), ['ERROR']);
    await press('Alt+L');
    await expectTexts(inPage('.line.active + .line .text'), [logLine(63_000)]);
    await press('Escape');
    await inPage('.find-box').waitFor({ state: 'detached' });
    const filteredTop = await until(() => lineNumbers().first().textContent(), 'the first line number');
    await button('Open in Text Editor').click();
    await eventually(() => statusItem('status.editor.selection'), 'Ln 62, Col 6 (5 selected)');
    assert.deepEqual(await tabNames(), ['stays.log.gz', 'stays (filtered).log']);

    await bench.reload();
    await until(async () => (await documentText()).includes(logLine(63_000)), 'the filtered document');
    assert.ok((await documentText()).every((line) => line.startsWith('ERROR')));
    await bench.tabs().filter({ hasText: 'stays.log.gz' }).click();
    await expectTexts(lineNumbers().first(), [filteredTop]);
    await expectTexts(caretRow(), [logLine(62_000)]);
    await expectTexts(chips(), ['error']);
    await find('');
    await press('ArrowUp');
    await eventually(() => inPage('.find-box input').inputValue(), 'error');
  });
});

describe('Open in Text Editor', () => {
  useEmptyFolder();

  it('gives a part of content that is too large, and says which and why', async () => {
    const bench = workbench();
    await bench.configure({ 'gzlens.documentLimit': 1 });
    await view('sends.log.gz', log);
    await goTo('99001');
    await expectTexts(caretRow(), [logLine(99_001)]);
    await button('Open in Text Editor').click();
    await until(async () => (await documentText()).includes(logLine(99_001)), 'the part');
    assert.match(
      await notified('Opened a part'),
      /lines [\d,]+ to 100,000\. The content is more than the 1(\.0)? MiB/,
    );
    await bench.screenshot('viewer-part');
    await bench.run('View: Close Editor');

    await rows()
      .filter({ hasText: logLine(99_002) })
      .click();
    await press('Home');
    await press('Shift+ArrowDown');
    await press('Shift+ArrowDown');
    await expectTexts(caretRow(), [logLine(99_004)]);
    await button('Open in Text Editor').click();
    await eventually(documentText, [logLine(99_002), logLine(99_003), '']);
    await eventually(tabNames, ['sends.log.gz', 'sends (lines 99,002 to 99,003).log']);
    await eventually(() => statusItem('status.editor.mode'), 'Log');
  });
});
