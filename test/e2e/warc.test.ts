import assert from 'node:assert/strict';
import { bgzf, member } from '../fixtures/gzip';
import { crawl, homePage, response, warcGz } from '../fixtures/warc';
import { documentText, eventually, notified, statusItem, tabNames, useEmptyFolder } from './actions';
import { expectMatch, expectTexts, until, workbench } from './harness';
import { chooseInMenu, openMenu } from './menus';
import { button, inPage, open, picture, rows, view } from './viewer';

const openBody = (index: number) => chooseInMenu(inPage(`#members-${index}`), 'Open Response Body');

describe('Members that say what they are', () => {
  useEmptyFolder();

  it('lists WARC records, filters them, and opens a body as text that cannot be edited', async () => {
    await view('a.warc.gz', crawl());
    await expectTexts(inPage('#members-5 > :is(.record-type, .http-status, .name)'), [
      'response',
      '404',
      'https://shop.example/old.svg',
    ]);
    await inPage('#members-2').click();
    await expectMatch(inPage('.header-panel'), /response.*shop\.example.*200 OK/);
    await rows().getByText('WARC-Type: response').first().waitFor();
    await picture('warc');
    await inPage('.members input').fill('404');
    await expectTexts(inPage('#members .rows .number'), ['6']);

    await workbench().configure({ 'gzlens.editByDefault': true });
    await button('Open Response Body').click();
    await eventually(documentText, homePage.split('\n'));
    await eventually(() => statusItem('status.editor.mode'), 'HTML');
    await workbench().run('Gzip Lens: Edit Content');
    assert.match(await notified('cannot be edited'), /only the decoded body/);
    const outcome = await workbench().call((vscode) =>
      vscode.workspace.fs.writeFile(vscode.window.activeTextEditor!.document.uri, new Uint8Array(1)).then(
        () => 'written',
        () => 'refused',
      ),
    );
    assert.equal(outcome, 'refused');
  });

  it('opens a picture as one, and SVG as text', async () => {
    await view('a.warc.gz', crawl());
    await openBody(4);
    await inPage('img.scale-to-fit').waitFor();
    await workbench().tabs().first().click();
    await openBody(5);
    await eventually(documentText, ['<svg xmlns="http://www.w3.org/2000/svg"/>']);
    await eventually(tabNames, ['a.warc.gz', 'old.svg', 'logo.gif']);
  });

  it('says that a body is cut, and offers none for a request', async () => {
    await view('a.warc.gz', crawl());
    await expectTexts(inPage('#members-1 > .record-type'), ['request']);
    assert.ok(!(await openMenu(inPage('#members-1'))).includes('Open Response Body'));
    await workbench().page.keyboard.press('Escape');
    await openBody(6);
    assert.match(await notified('incomplete'), /Only 11 of the 5,000 bytes/);
    await eventually(tabNames, ['a.warc.gz', 'prices (incomplete).csv']);
    await until(
      () =>
        workbench().call(
          (vscode) =>
            vscode.languages.getDiagnostics(vscode.window.activeTextEditor!.document.uri).length === 1,
        ),
      'a diagnostic',
    );
    await workbench().screenshot('warc-cut');
  });

  it('reads a body in the character set that it names', async () => {
    const page = response('http://a/', Buffer.from('café', 'latin1'), {
      'Content-Type': 'text/html; charset=ISO-8859-1',
    });
    await view('a.warc.gz', warcGz(page, page));
    await button('Open Response Body').click();
    await eventually(documentText, ['café']);
  });

  it('shows BGZF as one file, with the panel closed and no dividers', async () => {
    await open('a.txt.gz', bgzf('one\ntwo\nthree\n', 3));
    await expectTexts(rows(), ['one', 'two', 'three']);
    await expectTexts(inPage('.member-count'), ['6 BGZF blocks']);
    await expectMatch(inPage('.facts'), /One file in blocks/);
    assert.equal(await inPage('.side, .divider, .tick, .member-start').count(), 0);
    await picture('bgzf');
  });
});

describe('Open Formatted', () => {
  useEmptyFolder();
  const formatted = ['{', '  "id": 12345678901234567890', '}'];
  const minified = member('{"id":12345678901234567890}');

  it('is in the title bar of minified JSON', async () => {
    await open('a.json.gz', minified);
    await workbench().page.locator('.editor-actions').getByLabel('Open Formatted').click();
    await eventually(documentText, formatted);
  });

  it("is in the page's menu, and says when content is not JSON", async () => {
    await workbench().configure({ 'gzlens.open': 'overview' });
    await view('b.json.gz', member('<html>'));
    await chooseInMenu(button('More Actions'), 'Open Formatted', 'left');
    assert.match(await notified('b.json.gz'), /is not JSON/);
    await workbench().closeAll();
    await view('a.json.gz', minified);
    await chooseInMenu(button('More Actions'), 'Open Formatted', 'left');
    await eventually(documentText, formatted);
  });

  it('formats an excerpt, under a name that ends in .json', async () => {
    const path = await workbench().write('a.jsonl.gz', member('{"a":1}\n{"id":12345678901234567890}\n'));
    await workbench().call((vscode, path) => {
      const query = new URLSearchParams({
        source: vscode.Uri.file(path).toString(),
        offset: '8',
        length: '28',
      }).toString();
      return vscode.commands.executeCommand(
        'gzlens.openFormatted',
        vscode.Uri.from({ scheme: 'gzlens', path: '/a', query }),
      );
    }, path);
    await eventually(documentText, formatted);
    await eventually(tabNames, ['a.json']);
  });
});
