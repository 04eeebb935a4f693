import assert from 'node:assert/strict';
import axe from 'axe-core';
import { join, member } from '../fixtures/gzip';
import { minutes } from '../fixtures/logs';
import { zip } from '../fixtures/zip';
import { useEmptyFolder } from './actions';
import { workbench } from './harness';
import { button, find, inPage, logLines, open, press, view } from './viewer';

/** The rules of WCAG 2.1 AA that the page breaks, in each theme. */
async function violations(): Promise<string[]> {
  const frame = (await (await inPage('body').elementHandle())!.ownerFrame())!;
  await frame.evaluate(axe.source);
  const found: string[] = [];
  for (const theme of ['light', 'dark', 'high-contrast'] as const) {
    await workbench().theme(theme);
    await inPage(`body.vscode-${theme}`).waitFor();
    const results = await frame.evaluate<axe.AxeResults>(
      `axe.run(document, { runOnly: ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'] })`,
    );
    assert.ok(results.passes.length > 10);
    found.push(
      ...results.violations.flatMap(({ id, nodes }) =>
        nodes.map(({ target, any }) => `${theme} ${id} ${target} ${any[0]?.message ?? ''}`),
      ),
    );
  }
  return found;
}

/** Goes through the page with Tab, and gives the controls that look the same with the focus as without. */
async function hiddenFocus(): Promise<string[]> {
  const hidden: string[] = [];
  await inPage('button').first().focus();
  const count = await inPage('button:enabled, input, [tabindex="0"]').count();
  for (let stop = 1; stop < count; stop++) {
    await press('Tab');
    for (const focused of await inPage(':focus').all()) {
      const [name, shown, plain] = await focused.evaluate((element: HTMLElement) => {
        const near = [
          element,
          element.parentElement!,
          element.parentElement!.parentElement!,
          ...element.querySelectorAll('[aria-selected=true]'),
        ];
        const looks = (['blur', 'focus'] as const).map((next) => {
          const styles = near.flatMap((each) => [getComputedStyle(each), getComputedStyle(each, '::after')]);
          const look = styles.map(({ outline, border }) => outline + border).join();
          element[next]();
          return look;
        });
        return [element.outerHTML.slice(0, 100), ...looks];
      });
      if (shown === plain) hidden.push(name);
    }
  }
  return hidden;
}

describe('Accessibility', () => {
  useEmptyFolder();

  it('holds for members, problems, a header and the viewer', async () => {
    await view('a.gz', join(member(logLines(995, 1005), { name: 'a.log' }), member('WARN b\n', { crc: 1 })));
    await inPage('#members-0').click();
    await inPage('.content-pane').focus();
    await find('request');
    await press('Alt+L');
    await inPage('.filters').waitFor();
    await find('served');
    await inPage('.match.current').waitFor();
    assert.deepEqual([await violations(), await hiddenFocus()], [[], []]);
  });

  it("holds for a log's strip, levels and filters", async () => {
    await view('log.gz', join(member(minutes(0, 99)), member('2026-03-02 14:00:00 ERROR a\n')));
    await button('Filter by Time').click();
    await workbench().page.keyboard.type('12:30\n');
    await button('Error').click();
    await inPage('.chip .levels').waitFor();
    assert.deepEqual([await violations(), await hiddenFocus()], [[], []]);
  });

  it('holds for a table, its boxes and its panes', async () => {
    await open('t.csv.gz', join(member('id,name\n1,a\n2\n\n'), member('3,c\n', { crc: 1 })));
    await inPage('.flaw').waitFor();
    await button('Summarize the Column').click();
    await inPage('.share').first().waitFor();
    await button('Filter by Column').click();
    assert.deepEqual(await violations(), []);
    await press('Escape');
    await press('Enter');
    await inPage('.record-fields').waitFor();
    assert.deepEqual([await violations(), await hiddenFocus()], [[], []]);
  });

  it('holds for an archive', async () => {
    const source = `// note\nclass A extends Map { run() { return { key: 'text', size: 1 }; } }\n`;
    await workbench().write(
      'a.zip',
      zip([{ name: 'd/a.js', content: source, comment: 'note' }, { name: 'b' }], 'about'),
    );
    await (await workbench().explorerItem('a.zip')).dblclick();
    await inPage('#entries .name').filter({ hasText: 'a.js' }).click();
    await inPage('.syntax-keyword').first().waitFor();
    await button('Show Details').click();
    assert.deepEqual([await violations(), await hiddenFocus()], [[], []]);
  });
});
