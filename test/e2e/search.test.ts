import assert from 'node:assert/strict';
import { rm } from 'node:fs/promises';
import { join, member, openMember } from '../fixtures/gzip';
import {
  chooseInExplorer,
  documentText,
  eventually,
  pressBound,
  statusItem,
  textsOf,
  useEmptyFolder,
} from './actions';
import { expectMatch, expectTexts, workbench } from './harness';
import { IS_OLDEST } from './harness/settings';

const title = 'Search in Compressed Files…';
const box = () => workbench().page.locator('.quick-input-widget');
const view = () => workbench().page.locator('.part.sidebar');
const rows = () => view().locator('.customview-tree .monaco-list-row');
const message = () => view().locator('.tree-explorer-viewlet-tree-view .message');
const toggle = (name: string) => box().getByRole(IS_OLDEST ? 'button' : 'checkbox', { name });
const act = (name: string) => view().getByRole('button', { name }).click();

/** Each row's label and description. */
function results(): Promise<string[]> {
  return rows().evaluateAll((elements) =>
    elements
      .sort((a, b) => Number(a.dataset.index) - Number(b.dataset.index))
      .map((row) =>
        Array.from(row.querySelectorAll('.label-name, .label-description'), (part) => part.textContent)
          .filter(Boolean)
          .join(' | '),
      ),
  );
}

/** In the oldest VS Code a toggle is a plain button, and only the prompt tells whether it is on. */
async function isChecked(name: string): Promise<boolean> {
  if (!IS_OLDEST) return toggle(name).isChecked();
  await toggle(name).waitFor();
  const prompt = await box().locator('.quick-input-message').innerText();
  const words = {
    'Match Case': 'exact case',
    'Match Whole Word': 'whole word',
    'Use Regular Expression': 'Regular expression',
  };
  return name in words ? prompt.includes(words[name]) : !prompt.includes('compressed files only');
}

async function setChecked(name: string, isOn: boolean): Promise<void> {
  if (!IS_OLDEST) return toggle(name).setChecked(isOn);
  if ((await isChecked(name)) !== isOn) await toggle(name).click();
  await eventually(() => isChecked(name), isOn);
}

/** Fills the open input box, with exactly these toggles on, and presses Enter. */
async function enter(pattern: string, ...on: string[]): Promise<void> {
  // A message about the last pattern would hide the prompt.
  if (IS_OLDEST) await box().locator('.quick-input-box input').fill('');
  for (const name of ['Match Case', 'Match Whole Word', 'Use Regular Expression']) {
    await setChecked(name, on.includes(name));
  }
  const input = box().locator('.quick-input-box input');
  await input.fill(pattern);
  await input.press('Enter');
}

async function searchFor(pattern: string, ...on: string[]): Promise<void> {
  await workbench().run(title);
  await enter(pattern, ...on);
}

describe('Search in Compressed Files', () => {
  useEmptyFolder();
  after(() => workbench().run('Clear Search Results'));

  it('covers plain files too, and says how many it left out when that is turned off', async () => {
    const bench = workbench();
    await bench.write('app.log', 'a needle\n');
    await bench.write('app.log.1', `${'filler\n'.repeat(700_000)}far needle\n`);
    await bench.write('app.log.2.gz', member('needle\n'));
    await searchFor('needle');
    await expectTexts(message(), ['3 matches for “needle” in 3 files.']);
    await rows().filter({ hasText: 'far needle' }).click();
    await expectTexts(bench.editorPage().locator('.line.active .text'), ['far needle']);

    for (const [isOn, text] of [
      [false, '1 match for “needle” in 1 file. 2 plain files were left out.'],
      [true, '3 matches for “needle” in 3 files.'],
    ] as const) {
      await bench.run(title);
      await setChecked('Include Files That Are Not Compressed', isOn);
      await enter('needle');
      await expectTexts(message(), [text]);
    }
  });

  it('lists the matches in the workspace by file, without the excluded ones, until it is cleared', async () => {
    const bench = workbench();
    await bench.configure({ 'files.exclude': { '**/hidden': true }, 'search.exclude': { '*.old.gz': true } });
    await bench.write('a.log.gz', join(member('one\na nee'), member('dle $(bug)\n')));
    await bench.write('logs/twice.gz.gz', member(member('Needle\n')));
    for (const name of ['hidden/a.gz', 'a.old.gz', 'node_modules/a.gz'])
      await bench.write(name, member('needle'));
    await searchFor('needle');
    await expectTexts(message(), ['2 matches for “needle” in 2 files.']);
    await eventually(results, [
      'a.log.gz | 1 match',
      '2: a needle $(bug)',
      'twice.gz.gz | 1 match · logs',
      '1: Needle',
    ]);
    await expectTexts(rows().locator('.highlight'), ['needle', 'Needle']);

    await bench.write('b.gz', member('needle'));
    await act('Refresh Search Results');
    await expectTexts(message(), ['3 matches for “needle” in 3 files.']);
    await act('Clear Search Results');
    await bench.page
      .locator('.activitybar')
      .getByRole('tab', { name: 'Gzip Lens Search' })
      .waitFor({ state: 'hidden' });
  });

  it('searches one folder by case and whole word, and a click selects the match in a document', async () => {
    await workbench().write('logs/a.log.gz', member('Error\nerrors\nan error'));
    await workbench().write('outside.gz', member('error'));
    await chooseInExplorer(['logs'], title);
    await enter('error', 'Match Case', 'Match Whole Word');
    await expectTexts(message(), ['1 match for “error” in 1 file.']);
    await rows().getByText('3: an error').click();
    await eventually(documentText, ['Error', 'errors', 'an error']);
    await eventually(() => statusItem('status.editor.selection'), 'Ln 3, Col 9 (5 selected)');

    await act(title);
    await toggle('Match Whole Word').waitFor();
    assert.equal(await box().locator('.quick-input-box input').inputValue(), 'error');
    assert.equal(await isChecked('Match Whole Word'), true);
  });

  it('takes a query as an argument, and opens a match in large content in the viewer', async () => {
    await workbench().write(
      'big.log.gz',
      member(`${'a line of a log\n'.repeat(400_000)}the needle is here\n`),
    );
    await pressBound('gzlens.search', { pattern: 'ne+dle', regex: true }, message().getByText('ne+dle'));
    await rows().getByText('400001: the needle').click();
    await workbench().editorPage().getByText('the needle is here').waitFor();
  });

  it('searches a damaged file as far as it decodes, and flags it', async () => {
    await workbench().write('cut.gz', openMember('a needle\n', { name: '[fix](command:noop)' }));
    await searchFor('needle');
    await expectTexts(message(), ['1 match for “needle” in 1 file. 1 file is damaged.']);
    await eventually(() => rows().count(), 3);
    const [file, fault, match] = await results();
    assert.deepEqual([file, match], ['cut.gz | damaged · 1 match', '1: a needle']);
    assert.match(fault, /^Truncated: .*\[fix\]\(command:noop\).*ends early/);
  });

  it('searches a selection, and flags a file in it that cannot be read', async () => {
    const path = await workbench().write('a.gz', member('needle'));
    await workbench().write('b.gz', member('needle'));
    await workbench().write('c.gz', member('needle'));
    await chooseInExplorer(['a.gz', 'b.gz'], title);
    await box().waitFor();
    await rm(path);
    await enter('needle');
    await expectTexts(message(), ['1 match for “needle” in 1 file. 1 file could not be searched.']);
    await eventually(async () => (await results())[0], 'a.gz | not searched');
    assert.match((await results())[1], /a\.gz: there is no such file/);
  });

  it('keeps the box open on an invalid pattern, and says what is wrong', async () => {
    await workbench().write('a.gz', member('f(x)'));
    await searchFor('f(', 'Use Regular Expression');
    await eventually(
      () => textsOf(box().locator('.quick-input-message')),
      ['The regular expression is not valid: unterminated group.'],
    );
    await enter('f(');
    await expectTexts(message(), ['1 match for “f(” in 1 file.']);
  });

  it('stops a pattern that backtracks for ever, on Cancel and on a new search', async () => {
    await workbench().write('1.gz', member('aa\n'));
    await workbench().write('2.gz', member(`${'a'.repeat(80)}!\n`));
    await searchFor('^(a+)+$', 'Use Regular Expression');
    await expectMatch(message(), /^1 match .* Searching 2\.gz \(2 of 2\)/);
    await act('Cancel Search');
    await expectMatch(message(), /^1 match .* Cancelled after 1 of 2 files\.$/);

    await act('Refresh Search Results');
    await expectMatch(message(), /Searching 2\.gz/);
    await searchFor('a[!]', 'Use Regular Expression');
    await expectTexts(message(), ['1 match for “a[!]” in 1 file.']);
  });
});
