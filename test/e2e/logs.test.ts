import assert from 'node:assert/strict';
import { appendFile, copyFile, rename, truncate } from 'node:fs/promises';
import { member } from '../fixtures/gzip';
import { lines, minutes, noon } from '../fixtures/logs';
import { chooseInExplorer, documentText, eventually, statusItem, tabNames, useEmptyFolder } from './actions';
import { expectMatch, expectTexts, workbench } from './harness';
import { button, caretRow, find, goTo, inPage, picture, press, rows } from './viewer';

const line = (minute: number) => minutes(minute, minute).trimEnd();
const failure = [
  `${new Date(noon + 125.5 * 60_000).toISOString()} ERROR charge failed`,
  '    at Gateway.charge',
];
const day = minutes(0, 125) + lines(...failure) + minutes(126, 599);
const lineCount = () => inPage('.filters .count');
const strip = () => workbench().editorPage().getByRole('slider');

async function openPlain(name: string, content: string): Promise<string> {
  const path = await workbench().write(name, content);
  await chooseInExplorer([name], 'Open With Gzip Lens');
  await inPage('.content-pane').focus();
  return path;
}

describe('Logs in the editor', () => {
  useEmptyFolder();

  it('show a plain file in the viewer on request only, with follow from its first line', async () => {
    const path = await openPlain('empty.log', '');
    await expectMatch(inPage('.health'), /Not compressed/);
    await button('Follow').click();
    await appendFile(path, minutes(0, 99));
    await expectTexts(rows().last(), [line(99)]);
    await strip().waitFor();

    await workbench().closeAll();
    await workbench().open('empty.log');
    await workbench().documentLines('empty.log').first().waitFor();
  });

  it('go to a time, and say how the input was read', async () => {
    await openPlain('times.log', day);
    await strip().waitFor();
    await goTo('2026-03-02 14:05');
    await expectTexts(caretRow(), [line(125)]);
    await press('Control+G');
    await inPage('.go-to-box input').fill('14:05');
    await expectMatch(inPage('#go-to-hint'), /line 14, column 5\. For the time, type 14:05:00/);
    await inPage('.go-to-box input').fill('20:00:00');
    await expectMatch(inPage('#go-to-hint'), /2026-03-02 20:00:00, on the day in view/);
    await picture('go-to-time');
    await press('Enter');
    await expectTexts(caretRow(), [line(480)]);
    await goTo('2026-03-01');
    await expectMatch(inPage('.widget.note'), /This is the next, at 2026-03-02 12:00:00/);
    await goTo('2027-01-01');
    await expectMatch(inPage('.widget.note'), /The log ends before 2027-01-01/);
    await expectTexts(caretRow(), [line(599)]);
  });

  it('filter whole records by level, text and time', async () => {
    await openPlain('records.log', day);
    await button('Error').click();
    await expectTexts(rows(), failure);
    await button('Clear Filters').click();
    await find('Gateway');
    await press('Alt+L');
    await expectTexts(rows(), failure);
    await picture('records');
    await button('Whole Records').click();
    await expectTexts(rows(), [failure[1]]);
    await button('Clear Filters').click();

    await button('Filter by Time').click();
    await workbench().page.keyboard.type('14:05');
    await press('Tab');
    await workbench().page.keyboard.type('14:07');
    await expectMatch(inPage('#form-hint'), /from 2026-03-02 14:05 to 14:07/);
    await picture('range');
    await press('Enter');
    const inRange = [line(125), ...failure, line(126)];
    await expectTexts(rows(), inRange);
    await button('Open in Text Editor').click();
    await eventually(documentText, [...inRange, '']);
  });

  it('have a strip that goes to a time and sets a range, by pointer and by keys', async () => {
    await openPlain('strip.log', day);
    await inPage('.log-bar[aria-busy=false] .strip').waitFor();
    const barCount = Number(await strip().getAttribute('aria-valuemax')) + 1;
    const minutesToABar = 600 / barCount;
    const box = (await strip().boundingBox())!;
    const { mouse } = workbench().page;
    const moveTo = (bar: number) =>
      mouse.move(box.x + ((bar + 0.5) * box.width) / barCount, box.y + 10, { steps: 3 });
    await moveTo(barCount / 2);
    await mouse.down();
    await mouse.up();
    await expectTexts(caretRow(), [line(300)]);
    await mouse.down();
    await moveTo(barCount / 2 + 3);
    await picture('strip');
    await mouse.up();
    await expectTexts(lineCount(), [`${4 * minutesToABar} lines`]);
    await mouse.move(0, 0);
    await button('Clear Filters').click();

    await strip().focus();
    for (const key of ['Home', 'ArrowRight', 'Enter']) await press(key);
    await expectTexts(caretRow(), [line(minutesToABar)]);
    for (const key of ['Shift+ArrowRight', 'Enter']) await press(key);
    await expectTexts(lineCount(), [`${2 * minutesToABar} lines`]);
    assert.match(
      (await strip().getAttribute('aria-valuetext'))!,
      /^2026-03-02 12:\d\d:00 to .*: \d+ records/,
    );
  });

  it('ask for the order of day and month', async () => {
    await openPlain('dates.log', lines('02/03/2026 12:00:00 a', '02/03/2026 12:01:00 b'));
    await expectMatch(inPage('.viewer .notice'), /ambiguous in “02\/03\/2026”/);
    await picture('ambiguous');
    await button('Day/Month/Year').click();
    await strip().waitFor();
    await inPage('.content-pane').focus();
    await goTo('2026-03-02 12:01');
    await expectTexts(caretRow(), ['02/03/2026 12:01:00 b']);
  });

  it('give a rotated file that opens as a document the log language', async () => {
    for (const name of ['app.log.2.gz', 'messages-20260301.gz']) {
      await workbench().closeAll();
      await workbench().write(name, member(minutes(0, 1)));
      await workbench().open(name);
      await eventually(() => statusItem('status.editor.mode'), 'Log');
    }
  });

  it('open a rotated set as one, keep it across a reload, and follow it across rotations', async () => {
    const bench = workbench();
    await bench.write('set.log.3.gz', member(minutes(0, 1).trimEnd()));
    await bench.write('set.log.1', minutes(2, 3));
    const path = await openPlain('set.log', minutes(4, 4));
    await button('Open All 3 as One').click();
    await eventually(tabNames, ['set.log', 'set.log (rotated)']);
    await expectTexts(rows(), [0, 1, 2, 3, 4].map(line));
    await expectTexts(inPage('#members .name[title]'), ['set.log.3.gz', 'set.log.1', 'set.log']);
    await expectMatch(inPage('.mark.damage'), /Number 2 is missing between set.log.3.gz and set.log.1/);
    await picture('rotated');
    await bench.reload();
    await expectTexts(rows(), [0, 1, 2, 3, 4].map(line));

    await button('Follow').click();
    await appendFile(path, minutes(5, 5));
    await rename(`${path}.1`, `${path}.2`);
    await rename(path, `${path}.1`);
    await appendFile(path, minutes(6, 6));
    await expectTexts(rows(), [0, 1, 2, 3, 4, 5, 6].map(line));
    await rename(`${path}.3.gz`, `${path}.4.gz`);
    await rename(`${path}.2`, `${path}.3`);
    await rename(`${path}.1`, `${path}.2`);
    await copyFile(path, `${path}.1`);
    await truncate(path);
    await appendFile(path, minutes(7, 7));
    await expectTexts(rows(), [0, 1, 2, 3, 4, 5, 6, 7].map(line));

    await chooseInExplorer(['set.log.4.gz'], 'Open Rotated Logs as One');
    await button('Open in Text Editor').click();
    await eventually(documentText, [...[0, 1, 2, 3, 4, 5, 6, 7].map(line), '']);
    assert.equal((await tabNames()).length, 3);
  });
});
