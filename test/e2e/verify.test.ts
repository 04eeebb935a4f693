import assert from 'node:assert/strict';
import { join, member } from '../fixtures/gzip';
import {
  chooseInExplorer,
  clickInNotification,
  documentText,
  endlessFile,
  eventually,
  notified,
  reported,
  useEmptyFolder,
} from './actions';
import { workbench } from './harness';

const healthy = member('fine');

describe('Verify Checksums', () => {
  useEmptyFolder();

  it('says that the file behind the active document is intact', async () => {
    await workbench().write('good.txt.gz', healthy);
    await workbench().open('good.txt.gz');
    await eventually(documentText, ['fine']);
    await workbench().run('Verify Checksums');
    assert.equal(await notified('intact'), 'good.txt.gz is intact: 1 member, 4 B, all checksums match.');
  });

  it('names the first fault, and keeps a name that looks like a command link as text', async () => {
    await workbench().write('bad.gz', join(healthy, member('two', { crc: 1, name: '[fix](command:noop)' })));
    await chooseInExplorer(['bad.gz'], 'Verify Checksums');
    const message = (await notified('mismatch')).replaceAll('\u200b', '');
    assert.match(
      message,
      /^bad\.gz: CRC-32 mismatch in member 2 \(\[fix\]\(command:noop\)\): stored 00000001/,
    );
    const notification = await workbench().notification('mismatch');
    assert.equal(await notification.locator('.notification-list-item-message a').count(), 0);
  });

  it('checks the selected files and no others', async () => {
    await workbench().write('a.gz', healthy);
    await workbench().write('b.gz', member('two', { crc: 1 }));
    await workbench().write('c.gz', healthy);
    await chooseInExplorer(['a.gz', 'c.gz'], 'Verify Checksums');
    assert.equal(await notified('intact'), 'All 2 files are intact: all checksums match.');
  });

  it('checks every gzip file below a folder, and reports each in the output channel', async () => {
    await workbench().write('logs/a.gz', healthy);
    await workbench().write('logs/notes.txt', 'not compressed');
    await workbench().write('logs/old/b.GZ', member('two', { size: 9 }));
    await chooseInExplorer(['logs'], 'Verify Checksums');
    assert.match(
      await notified('problems'),
      /^1 of 2 files has problems\. logs\/old\/b\.GZ: Length mismatch/,
    );
    await clickInNotification('problems', 'Show Report');
    await reported(
      /2 files OK logs\/a\.gz: 1 member, 4 B FAILED logs\/old\/b\.GZ: .* error \(length-mismatch\)/,
    );
  });

  it('stops when it is cancelled', async () => {
    await workbench().write('many/1.gz', healthy);
    await workbench().write('many/2.gz', endlessFile());
    await chooseInExplorer(['many'], 'Verify Checksums');
    await clickInNotification('many/2.gz (2 of 2)', 'Cancel');

    await workbench().write('after.gz', healthy);
    await chooseInExplorer(['after.gz'], 'Verify Checksums');
    await clickInNotification('after.gz is intact', 'Show Report');
    await reported(/OK many\/1\.gz: 1 member, 4 B Cancelled after 1 file\./);
  });
});
