import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdir, readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { join, member } from '../fixtures/gzip';
import {
  chooseInExplorer,
  concatenateInto,
  eventually,
  notified,
  pickerRow,
  textsOf,
  useEmptyFolder,
} from './actions';
import { workbench } from './harness';

const [one, two, ten] = ['one', 'two', 'ten'].map((word) => member(`${word}\n`, { name: `${word}.log` }));
const read = (name: string) => readFile(resolve(workbench().folder, name));
const order = () =>
  textsOf(workbench().page.locator('.quick-input-list .label-name').filter({ hasText: /^\d/ }));

async function start(files: Record<string, Uint8Array>): Promise<void> {
  for (const [name, bytes] of Object.entries(files)) await workbench().write(name, bytes);
  await chooseInExplorer(Object.keys(files), 'Concatenate Files…');
}

describe('Concatenate Files…', () => {
  useEmptyFolder();

  it('offers natural order, lets it be changed, and writes a file that gzip -d reads', async () => {
    await start({ 'app.10.gz': ten, 'app.1.gz': join(one, Buffer.alloc(512)), 'app.2.gz': two });
    await eventually(order, ['1. app.1.gz', '2. app.2.gz', '3. app.10.gz']);
    await pickerRow('Reverse the order').click();
    await eventually(order, ['1. app.10.gz', '2. app.2.gz', '3. app.1.gz']);
    await pickerRow('app.1.gz').click();
    await eventually(order, ['1. app.10.gz', '2. app.1.gz', '3. app.2.gz']);

    await concatenateInto('all.gz');
    assert.match(await notified('Wrote'), /^Wrote all\.gz: 3 members from 3 files, \d+ B\.$/);
    const written = await read('all.gz');
    assert.deepEqual(written, join(ten, one, two));
    assert.equal(execFileSync('gzip', ['-d'], { input: written, encoding: 'utf8' }), 'ten\none\ntwo\n');
  });

  it('refuses a damaged input by name, and leaves the target as it was', async () => {
    await workbench().write('target.gz', ten);
    await start({ 'a.gz': one, 'b.gz': member('two', { crc: 1 }) });
    await concatenateInto('target.gz');
    assert.match(await notified('Cannot'), /^Cannot concatenate b\.gz: CRC-32 mismatch in member 1/);
    assert.deepEqual(await read('target.gz'), ten);
    assert.deepEqual((await readdir(workbench().folder)).sort(), ['a.gz', 'b.gz', 'target.gz']);
  });

  it('writes over one of its inputs, and warns of the junk that it left out', async () => {
    await start({ 'c.gz': join(one, 'junk'), 'd.gz': two });
    await concatenateInto('d.gz');
    assert.match(await notified('Wrote'), /^Wrote d\.gz: 2 members .* c\.gz: 4 bytes .*\(left out\)/);
    assert.deepEqual(await read('d.gz'), join(one, two));
  });
});
