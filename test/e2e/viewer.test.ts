import assert from 'node:assert/strict';
import { member } from '../fixtures/gzip';
import { useEmptyFolder } from './actions';
import { expectMatch, expectTexts, workbench } from './harness';
import { IS_OLDEST } from './harness/settings';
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
const count = () => inPage('.find-box .count');

describe('The viewer', () => {
  useEmptyFolder();

  it('shows the first line while the scan runs, and lets a wait for the end be cancelled', async () => {
    const filler = member(Buffer.alloc(16 * 1024 * 1024, 'DEBUG more of the same\n'));
    await view('endless.gz', Buffer.concat([member(logLines(1, 5)), ...Array<Buffer>(2048).fill(filler)]));
    await expectTexts(rows().first(), [logLine(1)]);
    await press('Control+End');
    await inPage('.waiting').getByText('Reading as far as the end').waitFor();
    await inPage('.health[aria-busy=true]').waitFor();
    await picture('scanning');
    await press('Escape');
    await inPage('.waiting').waitFor({ state: 'detached' });
    await expectTexts(caretRow(), [logLine(1)]);
  });

  it('goes to either end, a line, an offset and a percentage, and the member list follows', async () => {
    await view('moves.gz', log);
    await press('Control+End');
    await expectTexts(caretRow(), [logLine(100_000)]);
    await expectTexts(lineNumbers().last(), ['100000']);
    await expectTexts(inPage('#members [aria-current=true] .name'), ['part-2.log']);
    await picture('end');
    await press('Control+Home');
    await expectTexts(caretRow(), [logLine(1)]);
    await expectTexts(inPage('#members [aria-current=true] .name'), ['part-1.log']);

    await goTo('76,543');
    await expectTexts(caretRow(), [logLine(76_543)]);
    await goTo(`@${logLines(1, 1233).length}`);
    await expectTexts(caretRow(), [logLine(1234)]);
    await goTo('50%');
    const text = logLines(1, 100_000);
    await expectTexts(caretRow(), [logLine(text.slice(0, text.length / 2).split('\n').length)]);
    await goTo('nowhere');
    await inPage('.go-to-box input[aria-invalid=true]').waitFor();
    await picture('go-to');
  });

  it('scrolls by key, wheel and scrollbar, and draws only the rows in view', async () => {
    await view('scrolls.gz', log);
    await press('ArrowDown');
    await expectTexts(caretRow(), [logLine(2)]);
    await press('PageDown');
    await expectMatch(caretRow(), IS_OLDEST ? /request [34]\d served/ : /request [23]\d served/);
    await press('PageUp');
    await expectTexts(caretRow(), [logLine(2)]);

    const { height } = (await rows().first().boundingBox()) ?? assert.fail();
    await rows().nth(3).hover();
    await workbench().page.mouse.wheel(0, 2000 * height);
    await expectTexts(lineNumbers().first(), ['2000']);
    await inPage('.text-area .thumb').hover();
    await workbench().page.mouse.down();
    await workbench().page.mouse.move(1000, 895, { steps: 4 });
    await workbench().page.mouse.up();
    await expectTexts(rows().last(), [logLine(100_000)]);
    assert.ok((await rows().count()) < 50);
  });

  it('counts matches, steps through them, and says what is wrong with a pattern', async () => {
    await view('finds.gz', log);
    await find('timed OUT');
    await expectTexts(count(), ['1 of 100']);
    await expectTexts(caretRow(), [logLine(1000)]);
    await press('Enter');
    await expectTexts(caretRow(), [logLine(2000)]);
    await expectTexts(inPage('.match.current'), ['timed out']);
    await press('Shift+Enter');
    await press('Shift+Enter');
    await expectTexts(count(), ['100 of 100']);
    assert.equal(await inPage('.scrollbar .found').count(), 100);
    await picture('find');

    await button('Match Case').click();
    await expectTexts(count(), ['No results']);
    await button('Use Regular Expression').click();
    await find('request (7');
    await expectMatch(inPage('.find-box [role=alert]'), /group/i);
    await picture('invalid');
    await find('request 7{4,5}\\b');
    await expectMatch(count(), /of 2$/);
  });

  it('stops a pattern that backtracks for ever, and then finds another', async () => {
    await view('stuck.gz', members(`${'a'.repeat(80)}!\n`, 'needle\n'));
    await press('ControlOrMeta+F');
    await button('Use Regular Expression').click();
    await find('^(a+)+$');
    await button('Stop Searching').click();
    await expectTexts(count(), ['Stopped']);
    await find('ne+dle');
    await expectTexts(caretRow(), ['needle']);
  });

  it('copies a selection whose start has scrolled away, across a member edge', async () => {
    await view('copies.gz', log);
    await goTo('48001:6');
    await expectTexts(caretRow(), [logLine(48_001)]);
    const { height } = (await rows().first().boundingBox()) ?? assert.fail();
    await rows().nth(3).hover();
    await workbench().page.mouse.wheel(0, 4001 * height);
    await rows()
      .filter({ hasText: logLine(52_001) })
      .click({ modifiers: ['Shift'] });
    await picture('selection');
    assert.equal(await copied(), logLines(48_001, 52_001).slice(5, -1));
  });
});
