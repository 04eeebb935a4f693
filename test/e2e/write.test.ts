import assert from 'node:assert/strict';
import { mkdir, readdir, readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { textsOf as entryTexts } from '../fixtures/archives';
import { join, member } from '../fixtures/gzip';
import { membersOf } from '../fixtures/outputs';
import {
  answerDialog,
  chooseInExplorer,
  clickInNotification,
  concatenateInto,
  endlessFile,
  eventually,
  notified,
  pickerRow,
  reported,
  useEmptyFolder,
} from './actions';
import { workbench } from './harness';
import { IS_OLDEST } from './harness/settings';
import { chooseInMenu } from './menus';

const [one, two] = ['one', 'two'].map((word) => member(`${word}\n`, { name: `${word}.log` }));
const path = (name: string) => resolve(workbench().folder, name);
const read = (name: string) => readFile(path(name));

async function openPage(name: string, bytes: Uint8Array) {
  await workbench().write(name, bytes);
  await workbench().open(name);
  return workbench().editorPage();
}

async function chooseOnPage(name: string, bytes: Uint8Array, action: string) {
  await chooseInMenu(
    (await openPage(name, bytes)).getByRole('button', { name: 'More Actions…' }),
    action,
    'left',
  );
}

async function chooseMembers(list: string) {
  const input = workbench().page.getByPlaceholder('For example 1,3-5,9-');
  await input.fill(list);
  await input.press('Enter');
}

describe('The commands that write', () => {
  useEmptyFolder();

  it('compress a file from the Explorer', async () => {
    await workbench().write('notes.txt', Buffer.from('hello\n'));
    await chooseInExplorer(['notes.txt'], 'Gzip Lens > Compress…');
    await pickerRow('gzip, smallest').click();
    await answerDialog('notes.txt.gz', 'notes.gz');
    assert.match(await notified('Wrote'), /^Wrote notes\.gz: 1 file, 6 B compressed to \d+ B\.$/);
    const [{ header, content }] = await membersOf(path('notes.gz'));
    assert.deepEqual([header?.name, content.toString()], ['notes.txt', 'hello\n']);
  });

  it('compress a folder to a tar', async () => {
    await mkdir(path('site/empty'), { recursive: true });
    await workbench().write('site/index.txt', Buffer.from('hello\n'));
    await chooseInExplorer(['site'], 'Gzip Lens > Compress…');
    const labels = workbench().page.locator('.quick-input-list .label-name');
    await eventually(() => labels.allTextContents(), ['zip', 'tar.gz', 'tar.zst', 'tar']);
    await pickerRow('tar.gz').click();
    await answerDialog('site.tar.gz', 'site.tgz');
    assert.match(await notified('Wrote'), /^Wrote site\.tgz: 1 item, 10 KiB compressed to \d+ B\.$/);
    assert.deepEqual(await entryTexts(gunzipSync(await read('site.tgz'))), {
      site: 'directory',
      'site/empty': 'directory',
      'site/index.txt': 'hello\n',
    });
  });

  it('append to the file of the page, which shows the new member', async () => {
    await workbench().write('more.txt', Buffer.from('more\n'));
    await chooseOnPage('log.gz', join(one, two), 'Append…');
    await answerDialog('/', 'more.txt');
    await notified('Appended to log.gz');
    assert.equal(gunzipSync(await read('log.gz')).toString(), 'one\ntwo\nmore\n');
    await (await workbench().editorPage()).getByText('3 members').first().waitFor();
  });

  it('make one member of one file', async () => {
    await chooseOnPage('parts.gz', join(one, two), 'Concatenate Files…');
    await concatenateInto('fused.gz', 'Concatenate into one');
    await notified('Wrote fused.gz');
    assert.deepEqual(
      (await membersOf(path('fused.gz'))).map(({ content }) => `${content}`),
      ['one\ntwo\n'],
    );
  });

  it('extract each member under its name', async () => {
    await mkdir(path('out'));
    await chooseOnPage('both.gz', join(one, two), 'Extract…');
    if (IS_OLDEST) await pickerRow('An Existing Folder').click();
    await pickerRow('out').waitFor();
    await workbench()
      .page.locator('.quick-input-box input')
      .fill(`${path('out')}/`);
    await pickerRow('out').waitFor({ state: 'hidden' });
    await workbench().page.getByRole('button', { name: 'Extract', exact: true }).click();
    await notified('Extracted to out: 2 files');
    assert.deepEqual([`${await read('out/one.log')}`, `${await read('out/two.log')}`], ['one\n', 'two\n']);
  });

  it('save the content of chosen members', async () => {
    await chooseOnPage('pair.log.gz', join(one, two), 'Save Content As…');
    await chooseMembers('2');
    await answerDialog('pair.log', 'second.log');
    await notified('Wrote second.log');
    assert.equal(`${await read('second.log')}`, 'two\n');
  });

  it('save chosen members as they are, from the palette', async () => {
    await (await openPage('pair.gz', join(one, two))).getByText('Intact').waitFor();
    await workbench().run('Gzip Lens: Save Members As…');
    await chooseMembers('1');
    await answerDialog('.gz', 'first.gz');
    await notified('Wrote first.gz');
    assert.deepEqual(await read('first.gz'), one);
  });

  it('recover from beside an error, and report each part', async () => {
    const page = await openPage('bad.gz', join(one, member('two\n', { crc: 1 })));
    await page.getByRole('button', { name: 'Recover…' }).click();
    await answerDialog('bad.recovered.gz', 'good.gz');
    await clickInNotification('Wrote good.gz', 'Show Report');
    await reported(/CRC-32 mismatch in member 2.* kept, but could not be checked/);
    assert.equal(gunzipSync(await read('good.gz')).toString(), 'one\ntwo\n');
  });

  it('leave nothing behind when cancelled', async () => {
    await chooseOnPage('endless.gz', endlessFile(), 'Recover…');
    await answerDialog('endless.recovered.gz', 'never.gz');
    await eventually(async () => (await readdir(path('.'))).length, 2);
    await clickInNotification('Writing never.gz', 'Cancel');
    await eventually(() => readdir(path('.')), ['endless.gz']);
  });
});
