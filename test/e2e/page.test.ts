import assert from 'node:assert/strict';
import { appendFile, rm } from 'node:fs/promises';
import { join, member } from '../fixtures/gzip';
import { expectMatch, expectTexts, PATIENCE_MS, until, workbench } from './harness';
import { button, caretRow, inPage, open, press } from './viewer';

const parts = join(
  member('part 1\n', { name: 'one.txt', mtime: 1_700_000_000 }),
  member('part 2\n', { name: 'two.txt', comment: 'the second' }),
);

const column = (name: string) => inPage(`#members .rows .${name}`);
const focusOn = (selector: string) => inPage(`${selector}:focus`).waitFor();

describe('The page', () => {
  it('shows the summary, the members and the content with no further click', async () => {
    await open('page-parts.gz', parts);
    await expectTexts(inPage('.health'), ['Intact']);
    await expectTexts(inPage('.member-count'), ['2 members']);
    await expectTexts(inPage('.facts li'), ['14 B of content', '81 B compressed', 'ratio 0.17:1']);
    await expectTexts(inPage('#members-0 > span'), [
      '1',
      'one.txt',
      '2023-11-14 22:13:20 UTC',
      '35 B',
      '7 B',
      'OK',
    ]);
    await expectTexts(column('name'), ['one.txt', 'two.txt']);
    await expectTexts(inPage('.text'), ['part 1', 'part 2']);
  });

  it('shows the header and content of a member on a click, and opens it on a double click', async () => {
    await open('page-select.gz', parts);
    await inPage('#members-1').click();
    await expectTexts(caretRow(), ['part 2']);
    await expectMatch(inPage('.header-panel'), /two\.txt.*the second/);
    await inPage('#members-0').dblclick();
    await expectTexts(workbench().documentLines('one.txt'), ['part 1', '']);
  });

  it('opens all members joined in one action', async () => {
    await open('page-joined.gz', parts);
    await button('Open in Text Editor').click();
    await expectTexts(workbench().documentLines('page-joined'), ['part 1', 'part 2', '']);
  });

  it('lists problems with their offsets, and leads from one to its member', async () => {
    const damaged = join(member('good\n'), member('bad', { crc: 1 }));
    await open('page-damaged.gz', join(damaged, 'junk'));
    await expectTexts(inPage('.health'), ['Damaged: 1 error, 1 warning']);
    await expectTexts(column('status'), ['OK', 'Checksum mismatch']);
    await expectTexts(inPage('.offset'), [`offset ${damaged.length - 8}`, `offset ${damaged.length}`]);
    await inPage('#problems-0').click();
    await expectTexts(caretRow(), ['bad']);
  });

  it('works by keyboard alone, and is as it was left after a visit to a document', async () => {
    const vscode = workbench();
    await vscode.write('page-keys.gz', parts);
    await vscode.explorerItem('page-keys.gz');
    await press('ControlOrMeta+P');
    await vscode.page.locator('.quick-input-box input').fill('page-keys.gz');
    await vscode.page.locator('.quick-input-list .focused', { hasText: 'page-keys.gz' }).waitFor();
    await press('Enter');
    await focusOn('.content-pane');
    await expectTexts(inPage('.health'), ['Intact']);
    await until(async () => {
      await press('Tab');
      return inPage('#members:focus').isVisible();
    }, 'Tab to reach the members');
    await press('ArrowDown');
    await expectTexts(inPage('[aria-selected=true] .name'), ['one.txt']);
    await expectTexts(caretRow(), ['part 1']);

    await press('Shift+Tab');
    await vscode.page.keyboard.type('second');
    await expectTexts(column('name'), ['two.txt']);
    await press('ArrowDown');
    await expectTexts(caretRow(), ['part 2']);
    await press('Enter');
    await expectTexts(vscode.documentLines('two.txt'), ['part 2', '']);

    await vscode.run('View: Close Editor');
    await focusOn('#members');
    await expectTexts(inPage('[aria-selected=true] .name'), ['two.txt']);
    await press('Escape');
    await inPage('#members [aria-selected=true]').waitFor({ state: 'detached' });
  });

  it('keeps names, comments and content that look like HTML as text', async () => {
    const markup = '<img src=x><b>bold</b>';
    await open('page-markup.gz', join(member(markup, { name: markup, comment: markup, crc: 1 }), member('')));
    await inPage('#members-0').click();
    await expectTexts(column('name'), [markup, 'no name']);
    await expectTexts(inPage('.header-panel dd').filter({ hasText: 'bold' }), [markup, markup]);
    await expectTexts(inPage('.text'), [markup]);
    assert.equal(await inPage('img, b').count(), 0);
  });

  it('has a content security policy that refuses inline scripts, styles and images', async () => {
    await open('page-policy.gz', parts);
    await expectTexts(inPage('.health'), ['Intact']);
    await inPage('body').evaluate((body) => {
      document.addEventListener('securitypolicyviolation', (event) =>
        body.classList.add(event.effectiveDirective),
      );
      body.insertAdjacentHTML(
        'beforeend',
        '<style>b {}</style><img src="data:," onerror="document.body.remove()">',
      );
    });
    await until(async () => {
      const refused = (await inPage('body').getAttribute('class'))?.match(/\w+-src/g);
      assert.deepEqual(refused?.sort(), ['img-src', 'script-src', 'style-src']);
      return true;
    }, 'the policy to refuse all three');
  });

  it('shows content over the document limit in the viewer, and says why it is no document', async () => {
    await workbench().configure({ 'gzlens.documentLimit': 1, 'gzlens.open': 'text' });
    await open('page-limit.gz', join(member('small\n'), member('a line of text\n'.repeat(100_000))));
    await inPage('button[title*="The content is more than the 1 MiB that a text editor is given"]').waitFor();
    await expectTexts(caretRow(), ['small']);
    assert.equal(await button('as Text').count(), 0);

    await inPage('#members-1').dblclick();
    await workbench().notification(/Member 2 .* over the 1 MiB limit/);
    assert.equal(await workbench().tabs().count(), 1);
  });

  it('follows a file that is empty, grows, is deleted and comes back', async () => {
    const path = await open('page-live.gz', new Uint8Array());
    await expectMatch(inPage('#problems .message'), /empty/);
    await appendFile(path, parts);
    await expectTexts(column('name'), ['one.txt', 'two.txt']);
    await inPage('#members-1').click();
    await rm(path);
    await expectMatch(inPage('[role=alert]'), /no such file/);
    await appendFile(path, member('anew', { name: 'new.txt' }));
    await expectTexts(inPage('.text'), ['anew']);
    await inPage('.member-count').click();
    await expectTexts(column('name'), ['new.txt']);
  });

  it('lists a million members while the scan runs, then scrolls and filters them', async () => {
    const ordinary = member('record\n', { name: 'record' });
    const last = member('the end', { name: 'last' });
    await open('page-million.gz', join(Buffer.alloc(ordinary.length * 999_999, ordinary), last));
    await inPage('.overview:has(.progress):has(#members-0 .name):has(.text)').waitFor();
    await inPage('.health[aria-busy=false]').waitFor({ timeout: 5 * PATIENCE_MS });
    await expectTexts(inPage('.badge'), ['1,000,000']);

    await inPage('#members-0').hover();
    await workbench().page.mouse.wheel(0, 2200);
    await expectTexts(column('number').first(), ['101']);
    await inPage('#members .thumb').dragTo(inPage('.header-panel'));
    await expectTexts(column('name').last(), ['last']);
    assert.ok((await inPage('#members .rows .row').count()) < 30);

    await inPage('.members input').fill('last');
    await expectTexts(inPage('.badge'), ['1 of 1,000,000']);
    await press('Enter');
    await expectTexts(caretRow(), ['the end']);
  });
});
