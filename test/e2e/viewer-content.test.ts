import assert from 'node:assert/strict';
import { join, member } from '../fixtures/gzip';
import { pickerRow, useEmptyFolder } from './actions';
import { expectMatch, expectTexts, workbench } from './harness';
import {
  button,
  caretRow,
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

describe('Content in the viewer', () => {
  useEmptyFolder();

  it('has a divider at each member with its header in a hover, and damage where it happened', async () => {
    const damaged = member(logLines(3, 4), { name: 'bad.log', comment: 'from web-2', crc: 1 });
    await view('marks.gz', join(members(logLines(1, 2)), damaged, member(logLines(5, 6)).subarray(0, -8)));
    await expectMatch(inPage('.health'), /Damaged: 2 errors/);
    await expectTexts(inPage('.divider .label'), ['Member 1 · part-1.log', 'Member 2 · bad.log', 'Member 3']);
    await expectMatch(inPage('.line:has-text("request 4") + .damage'), /CRC-32/);
    await expectMatch(inPage('.line:has-text("request 6") + .damage'), /Member 3 has no trailer/);
    await inPage('.divider .label').nth(1).hover();
    await expectMatch(inPage('.hover:visible'), /bad\.log.*from web-2/);
    await picture('marks');
  });

  it('shows the header from the line numbers and the tools, never from the text, and marks a start in mid-line', async () => {
    const { page } = workbench();
    await view('cut.gz', members(`${logLines(1, 500)}cut in `, `two\n${logLines(502, 999)}`));
    await goTo('501');
    await expectTexts(inPage('.line.active .member-start ~ [data-start]'), ['two']);
    await inPage('.line.active .gutter').hover();
    await expectMatch(inPage('.hover'), /^Member 1.*part-1\.log.*Line 501 starts at offset/);
    await picture('header');
    await rows().first().hover();
    await inPage('.hover').waitFor({ state: 'detached' });
    await press('End');
    await button('Show Header at the Caret').hover();
    await expectMatch(inPage('.hover'), /^Member 2.*part-2\.log/);
    await page.mouse.move(0, 0);
    await press('Control+Home');
    await expectTexts(caretRow(), [logLine(1)]);
    await press('ControlOrMeta+K');
    await press('ControlOrMeta+I');
    await expectMatch(inPage('.hover'), /^Member 1/);
  });

  it('has no dividers between tiny members', async () => {
    await view('tiny.gz', members(...Array.from({ length: 200 }, (_, index) => logLines(index, index))));
    await inPage('.gutter.tick').nth(10).waitFor();
    assert.equal(await inPage('.divider').count(), 0);
    await picture('tiny');
  });

  it('has coloured levels and ANSI codes, and visible control characters', async () => {
    const coloured = '\x1b[32mgreen\x1b[0m and \x1b[1;31mbold red\x1b[m\n';
    await view(
      'colours.gz',
      members('ERROR a\nWARN b\nINFO c\nDEBUG d\n', `${coloured}bell\x07 \u202eflip\n`),
    );
    await expectTexts(rows().nth(4), ['green and bold red']);
    await expectTexts(inPage('.text .control'), ['␇', '<U+202E>']);
    const colours = await inPage(
      '.text > :is(.error, .warning, .info, :text-is("green"), :text-is("a"))',
    ).evaluateAll((spans) => spans.map((span) => getComputedStyle(span).color));
    assert.equal(new Set(colours).size, 5);
    await picture('colours');
  });

  it('is read as UTF-16 where it is, with a character whole across members', async () => {
    const bytes = Buffer.from('\ufeffGrüße\r\n日本語 🎉\r\nend\r\n', 'utf16le');
    await view('wide.gz', members(bytes.subarray(0, 27), bytes.subarray(27)));
    await expectTexts(rows(), ['Grüße', '日本語 🎉', 'end']);
    await button('UTF-16 LE').waitFor();
    await find('本語');
    await expectTexts(inPage('.match.current'), ['本語']);
    await picture('utf16');
  });

  it('is read again in an encoding that the user picks', async () => {
    await view('legacy.gz', members(Uint8Array.of(0xcf, 0xf0, 0xe8, 0xe2, 0xe5, 0xf2, 10), 'end\n'));
    await expectTexts(rows(), ['Ïðèâåò', 'end']);
    await button('Windows 1252').click();
    await workbench().page.locator('.quick-input-box input').fill('1251');
    await pickerRow('Windows 1251').click();
    await expectTexts(rows(), ['Привет', 'end']);
    await button('Windows 1251').waitFor();
  });

  it('shows as hex and ASCII when it is binary, with a switch to text', async () => {
    await view('binary.gz', member(Uint8Array.from({ length: 65_536 }, (_, index) => index)));
    await expectTexts(lineNumbers().nth(4), ['00000040']);
    await expectTexts(rows().nth(4), ['40 41 42 43 44 45 46 47  48 49 4a 4b 4c 4d 4e 4f  @ABCDEFGHIJKLMNO']);
    await goTo('0x8000');
    await expectTexts(inPage('.active .gutter'), ['00008000']);
    await find('XYZ');
    await expectTexts(inPage('.match.current'), ['58 59 5a', 'XYZ']);
    await picture('hex');
    await button('Show as Hex').click();
    await expectMatch(caretRow(), /0123456789/);
  });

  it('shows a line of 500 MB in pieces, wrapped or not', async () => {
    const piece = member(Buffer.alloc(10_000_000, 'one long line '));
    await view('long.gz', join(...Array<Buffer>(50).fill(piece), member('the end\nline two\n')));
    await expectTexts(lineNumbers().nth(1), ['⋯']);
    await picture('long');
    await press('Control+End');
    await expectTexts(inPage('.line').last(), ['2line two']);
    await press('Alt+Z');
    await expectMatch(rows().nth(-2), /^.{0,200}the end$/);
    await picture('wrapped');
  });
});
