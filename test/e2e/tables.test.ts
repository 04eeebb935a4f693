import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { member } from '../fixtures/gzip';
import { lines } from '../fixtures/logs';
import { zip } from '../fixtures/zip';
import {
  answerDialog,
  documentText,
  eventually,
  notified,
  pickerRow,
  textsOf,
  useEmptyFolder,
} from './actions';
import { expectMatch, expectTexts, workbench } from './harness';
import { chooseInMenu } from './menus';
import { button, caretRow, copied, find, goTo, inPage, members, open, picture, press } from './viewer';

const names = () => inPage('[role=columnheader] .name');
const currentRow = () => inPage('.line.active [role=gridcell]');
const caretCell = () => inPage('#caret-cell');
const cell = (text: string) =>
  workbench().editorPage().getByRole('gridcell', { name: text, exact: true }).first();
const count = () => inPage('.filters .count');

const header = 'id;city;total;note\r\n';
/** Every third order takes three lines, of which the second looks like a row. */
const order = (id: number) =>
  `${id};${['Oslo', 'Graz', 'Nice', 'Bern'][id % 4]};${id},50;${id % 3 === 0 ? `"call first\r\n0;Rome;0;x\r\nring ""${id}"""` : `=A${id}`}\r\n`;
const orders = (first: number, last: number) =>
  Array.from({ length: last - first + 1 }, (_, at) => order(first + at)).join('');

/** Two members keep a small file from opening as a document. */
async function openTable(name: string, ...parts: string[]): Promise<void> {
  await open(name, members(...parts, ''));
  await caretCell().waitFor();
  await inPage('.content-pane').focus();
}

describe('Tables in the editor', () => {
  useEmptyFolder();

  it('show rows whole at any place, and the same place as text', async () => {
    await openTable('orders.csv.gz', `Orders of May\r\n\r\n${header}`, orders(1, 60_000));
    await expectTexts(names(), ['id', 'city', 'total', 'note']);
    await expectTexts(inPage('.table-bar .layout'), ['CSV · semicolon · header in line 3 · decimal comma']);
    await expectTexts(inPage('.table-bar .count'), ['60,000 rows']);
    await expectTexts(currentRow(), ['1', 'Graz', '1,50', '=A1']);
    await picture('table');
    await press('Control+End');
    await expectTexts(currentRow(), ['60000', 'Oslo', '60000,50', 'call first↵0;Rome;0;x↵ring "60000"']);
    await goTo('50002');
    await expectMatch(currentRow().first(), /^30000$/);
    await press('ArrowDown');
    await expectMatch(caretCell(), /^30001$/);
    await button('Show as a Table').click();
    await expectTexts(caretRow(), [order(30_001).trimEnd()]);
    await button('Show as a Table').click();
    await expectMatch(caretCell(), /^30001$/);
    await find('ring "45000"');
    await expectTexts(inPage('.cell.current'), ['call first↵0;Rome;0;x↵ring "45000"']);
    await button('2 lines above').click();
    await expectTexts(caretRow(), ['Orders of May']);
  });

  it('filter by cells and columns, sum up a column, and save the rows', async () => {
    await openTable('filter.csv.gz', header, orders(1, 1000));
    await chooseInMenu(cell('Oslo'), 'Show Only Rows with This Value');
    await expectTexts(count(), ['250 rows']);
    await cell('4,50').click();
    await button('Filter by Column').click();
    await workbench().editorPage().getByLabel('Condition').selectOption('is greater than');
    await workbench().editorPage().getByLabel('Value', { exact: true }).fill('980');
    await picture('column-filter');
    await press('Enter');
    await expectTexts(count(), ['6 rows']);
    await find('Rome');
    await press('Alt+L');
    await expectTexts(count(), ['2 rows']);
    await press('Escape');
    await cell('984,50').click();
    await button('Summarize the Column').click();
    await expectTexts(inPage('.figures dd'), ['2', '0', '2', '984,50', '996,50']);
    await picture('summary');
    await button('Save Matching Lines As').click();
    await answerDialog('filter.filtered.csv', 'kept.csv.gz');
    await notified('Wrote');
    const saved = gunzipSync(await readFile(join(workbench().folder, 'kept.csv.gz')));
    assert.equal(saved.toString(), header + order(984) + order(996));
    await button('Open in Text Editor').click();
    await eventually(documentText, (order(984) + order(996)).split('\r\n'));
  });

  it('copy cells for a spreadsheet, and hide and resize columns', async () => {
    await openTable('copy.csv.gz', header, orders(1, 3));
    await chooseInMenu(names().nth(2), 'Hide Column');
    await expectTexts(names(), ['id', 'city', 'note']);
    await cell('Nice').click();
    for (const key of ['Shift+ArrowDown', 'Shift+ArrowRight']) await press(key);
    assert.equal(await copied(), `Nice\t'=A2\nBern\t"call first\n0;Rome;0;x\nring ""3"""`);
    await press('ControlOrMeta+A');
    assert.match(await copied(), /^id\tcity\tnote\n1\tGraz\t'=A1\n/);

    const widthOfCity = async () => Math.round((await cell('Graz').boundingBox())!.width);
    const [before, grip] = [await widthOfCity(), (await inPage('.grip').nth(1).boundingBox())!];
    const { mouse } = workbench().page;
    await mouse.move(grip.x + 2, grip.y + 5);
    await mouse.down();
    await mouse.move(grip.x + 82, grip.y + 5, { steps: 4 });
    await mouse.up();
    await eventually(widthOfCity, before + 80);
  });

  it('mark ragged rows, keep markup as text, and take a correction', async () => {
    await openTable('ragged.csv.gz', lines('a,b,c', '1,2,3', '4,5', '6,7,8,<img src=x>', '9,10,11'));
    await expectTexts(names(), ['a', 'b', 'c', 'Column 4']);
    await cell('<img src=x>').waitFor();
    const flaws = await inPage('.flaw').evaluateAll((all) => all.map((each) => each.ariaLabel));
    assert.deepEqual(flaws, ['This row has 2 cells, not 3', 'This row has 4 cells, not 3']);
    await inPage('.table-bar .layout').click();
    await workbench().page.keyboard.type('0');
    await picture('layout');
    await press('Enter');
    await expectTexts(inPage('.table-bar .count'), ['5 rows']);
    await cell('a').waitFor();
  });

  it('mark a repeated header, and say beside the count that the file is damaged', async () => {
    await open(
      'joined.csv.gz',
      Buffer.concat([member('a,b\n1,2\n'), member('\ufeffa,b\n3,4\n', { crc: 1 })]),
    );
    await expectTexts(inPage('.table-bar .count'), ['3 rows of damaged content']);
    await inPage('.flaw[aria-label^="This row repeats the header"]').waitFor();
    await inPage('.mark.damage').waitFor();
  });

  it('give JSON Lines columns, and a record in a pane and as a document', async () => {
    const first = '{"id":12345678901234567890,"user":{"name":"Ida"}}';
    await openTable('events.jsonl.gz', lines(first, 'not json', '{"id":2,"ok":true}'));
    await expectTexts(names(), ['id', 'user', 'ok']);
    await expectTexts(currentRow(), ['12345678901234567890', '{"name":"Ida"}', '']);
    await expectTexts(inPage('.cell.aside'), ['not json']);
    await press('Enter');
    await expectTexts(inPage('.detail .syntax-number'), ['12345678901234567890']);
    await picture('record');
    await button('Open the Record as a Document').click();
    await eventually(
      async () => (await documentText()).slice(0, 3),
      ['{', '  "id": 12345678901234567890,', '  "user": {'],
    );
  });

  it('draw only the columns in view of 3,000, and go to one by its name', async () => {
    const row = (prefix: string) => Array.from({ length: 3000 }, (_, at) => `${prefix}${at}`).join('\t');
    await openTable(
      'wide.tsv.gz',
      lines(row('gene'), ...Array.from({ length: 100 }, (_, at) => row(`${at}.`))),
    );
    await press('End');
    await expectTexts(caretCell(), ['0.2999']);
    assert.ok((await textsOf(names())).length < 100);
    await chooseInMenu(caretCell(), 'Go to Column…');
    await pickerRow('gene0').waitFor();
    await workbench().page.keyboard.type('gene1234');
    await pickerRow('gene1234').click();
    await expectTexts(caretCell(), ['0.1234']);
    await inPage('.content-pane').focus();
    await press('Control+End');
    await expectTexts(caretCell(), ['99.1234']);
  });

  it('fold the comments of a VCF in an archive', async () => {
    const comments = Array.from({ length: 3000 }, (_, at) => `##contig=<ID=scaffold_${at},length=1000000>`);
    const content = lines('##fileformat=VCFv4.2', ...comments, '#CHROM\tPOS\tID', 'chr1\t100\trs1');
    await open('calls.zip', zip([{ name: 'a.vcf', content }]));
    await inPage('#entries .name').filter({ hasText: 'a.vcf' }).click();
    await expectTexts(names(), ['CHROM', 'POS', 'ID']);
    await expectTexts(currentRow(), ['chr1', '100', 'rs1']);
    await button('3,001 lines above').waitFor();
    await find('scaffold_2999');
    await button('Search All as Text').click();
    await expectMatch(inPage('.find-box .count'), /of 1$/);
  });

  it('are one click away from the document of a small file', async () => {
    await open('small.csv.gz', member('a,b\n1,2\n'));
    await eventually(documentText, ['a,b', '1,2', '']);
    await workbench().page.getByRole('button', { name: 'Show as a Table' }).click();
    await expectTexts(currentRow(), ['1', '2']);
  });
});
