import assert from 'node:assert/strict';
import { join, member } from '../fixtures/gzip';
import { tar } from '../fixtures/tar';
import { zip } from '../fixtures/zip';
import { chooseInExplorer, documentText, eventually, notified, pickerRow, useEmptyFolder } from './actions';
import { expectDiff } from './diffs';
import { expectMatch, expectTexts, workbench } from './harness';
import { IS_OLDEST } from './harness/settings';
import { chooseInMenu } from './menus';
import { inPage, logLines, members, open } from './viewer';

async function compare(left: Uint8Array | string, right: Uint8Array | string, names = ['old.gz', 'new.gz']) {
  const bench = workbench();
  const paths = [await bench.write(names[0], left), await bench.write(names[1], right)];
  await bench.call(
    (vscode, paths) =>
      vscode.commands.executeCommand('gzlens.compare', ...paths.map((path) => vscode.Uri.file(path))),
    paths,
  );
}

describe('Comparing', () => {
  useEmptyFolder();

  it('gives a text diff for Compare Selected, of two compressed files and of one with a plain one', async () => {
    const bench = workbench();
    await bench.write('a.txt.gz', join(member('one\n'), member('two\n')));
    await bench.write('b.txt.gz', member('one\nthree\n'));
    await bench.write('c.txt', 'one\nfour\n');
    await chooseInExplorer(['a.txt.gz', 'b.txt.gz'], 'Compare Selected');
    await expectDiff('one\ntwo\n', 'one\nthree\n');
    await bench.closeAll();
    await chooseInExplorer(['c.txt'], 'Select for Compare');
    await chooseInExplorer(['b.txt.gz'], 'Compare with Selected');
    await expectDiff('one\nfour\n', 'one\nthree\n');
  });

  it('gives one for Compare Active File With…, from our own document', async function () {
    // That VS Code marks both sides as binary for as long as they are open, since the other file is.
    if (IS_OLDEST) this.skip();
    await workbench().write('other.txt.gz', member('other\n'));
    await open('active.txt.gz', member('active\n'));
    await eventually(documentText, ['active', '']);
    await workbench().run('File: Compare Active File With...');
    await workbench().page.locator('.quick-input-box input').fill('other.txt.gz');
    await pickerRow('other.txt.gz').first().click();
    await expectDiff('active\n', 'other\n');
  });

  it('compares two members from their menu', async () => {
    await open('days.gz', members('monday\n', 'tuesday\n'));
    await chooseInMenu(inPage('#members-0'), 'Select for Compare');
    await chooseInMenu(inPage('#members-1'), 'Compare with Selected');
    await expectDiff('monday\n', 'tuesday\n');
  });

  it('says that contents are identical, and that a side is damaged', async () => {
    await compare(member('same\n'), 'same\n', ['a.gz', 'plain.gz']);
    await expectDiff('same\n', 'same\n');
    await notified('a.gz and plain.gz have identical content');
    await compare(member('same\n'), member('same\n', { crc: 1 }));
    assert.match(await notified('new.gz is damaged'), /decode to the same bytes/);
  });

  it('gives a verdict on content too large for a diff, and shows the first line that differs', async () => {
    await workbench().configure({ 'gzlens.documentLimit': 1 });
    const text = logLines(1, 100_000);
    await compare(member(text), text, ['big.gz', 'big.log']);
    await notified('big.gz and big.log have identical content');
    await compare(member(text), text.replace('request 70001 served', 'request 70001 lost'), [
      'big.gz',
      'big.log',
    ]);
    await expectDiff(logLines(69_981, 70_001), `${logLines(69_981, 70_000)}INFO request 70001 lost\n`);
    await notified('first differ in line 70,001');
    await workbench().screenshot('compare-large');
  });

  it('formats minified JSON, and says so if that hides the only difference', async () => {
    const [before, after] = [1, 2].map((count) => ({ long: 'x'.repeat(200), count }));
    const names = ['old.json.gz', 'new.json'];
    await compare(member(JSON.stringify(before)), JSON.stringify(after), names);
    await expectDiff(JSON.stringify(before, null, 2), JSON.stringify(after, null, 2));
    await workbench().closeAll();
    await compare(member(JSON.stringify(before)), JSON.stringify(before, null, 4), [
      'min.json.gz',
      'wide.json',
    ]);
    await notified('differ only in white space');
  });

  it('gives the offset at which binary contents differ', async () => {
    await compare(member(Uint8Array.of(0, 0, 0, 2, 255)), member(Uint8Array.of(0, 0, 0, 3, 255)));
    await notified('first differ at offset 3');
  });

  it('lists the changed entries of two archives, and opens each as a diff', async () => {
    const bench = workbench();
    await bench.write('v1.zip', zip({ 'src/a.js': 'one\n', 'gone.txt': 'gone\n', 'same.txt': 'same\n' }));
    const entries = { 'src/a.js': 'two\n', 'new.txt': 'new\n', 'same.txt': 'same\n' };
    await bench.write(
      'v2.tgz',
      member(tar(Object.entries(entries).map(([name, content]) => ({ name, content })))),
    );
    await chooseInExplorer(['v1.zip', 'v2.tgz'], 'Compare Selected');
    const rows = bench.page.locator('.part.panel .monaco-list-row');
    await expectTexts(rows, ['gone.txtremoved', 'new.txtadded', 'a.jssrc · changed']);
    await expectMatch(
      bench.page.locator('.part.panel .message'),
      /1 changed, 1 added, 1 removed, 1 the same/,
    );
    await bench.closeAll();
    for (const [row, before, after] of [
      [0, 'gone\n', ''],
      [1, '', 'new\n'],
      [2, 'one\n', 'two\n'],
    ] as const) {
      await rows.nth(row).click();
      await expectDiff(before, after);
    }
    await bench.screenshot('compare-archives');
    await bench.run('Clear Changed Entries');
    await rows.first().waitFor({ state: 'hidden' });
  });
});
