import assert from 'node:assert/strict';
import { readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { compress, editZip, open, verify } from '../../../../../src';
import { salvageOf } from '../../../../fixtures/archives';
import { noise } from '../../../../fixtures/content';
import { member } from '../../../../fixtures/gzip';
import { splitZip, writeParts } from '../../../../fixtures/parts';
import { useScratch } from '../../../../fixtures/scratch';
import { zip } from '../../../../fixtures/zip';

describe('a split zip', () => {
  const scratch = useScratch();
  const files = { a: noise(700, 1), b: noise(2000, 2), c: noise(100, 3), d: noise(600, 4) };
  const whole = { contents: files, messages: [] };
  const parts = splitZip('x', files, 1000);

  for (const isZip64 of [false, true]) {
    it(`is read from any of its parts${isZip64 ? ', with zip64 records' : ''}`, async () => {
      writeParts(scratch, splitZip('x', files, 1000, isZip64));
      for (const name of scratch.names()) assert.deepEqual(await salvageOf(scratch.path(name)), whole, name);
    });
  }

  it('may have names in upper case', async () => {
    for (const [name, bytes] of Object.entries(parts)) scratch.write(name.toUpperCase(), bytes);
    assert.deepEqual(await salvageOf(scratch.path('X.ZIP')), whole);
    rmSync(scratch.path('X.Z02'));
    assert.match((await verify(scratch.path('X.Z01'))).problems[0].message, /the part X\.Z02 is missing/);
  });

  it('may have more than 99 parts, with the directory in several', async () => {
    writeParts(scratch, splitZip('x', files, 30));
    assert.ok(scratch.names().includes('x.z120'));
    assert.deepEqual(await salvageOf(scratch.path('x.z100')), whole);
  });

  it('keeps few of its parts open', async function () {
    if (process.platform !== 'linux') this.skip();
    const many = Object.fromEntries(Array.from({ length: 60 }, (_, at) => [`f${at}`, noise(70_000, at)]));
    writeParts(scratch, splitZip('x', many, 70_000));
    const before = readdirSync('/proc/self/fd').length;
    const file = await open(scratch.path('x.zip'));
    let most = 0;
    for await (const entry of file.entries()) {
      await entry.read({ length: 1 });
      most = Math.max(most, readdirSync('/proc/self/fd').length - before);
    }
    await file.close();
    assert.ok(most <= 6, `${most} files were open`);
  });

  it('gives all that lies outside a missing middle part, and names it', async () => {
    writeParts(scratch, parts, 'x.z02');
    assert.deepEqual(await salvageOf(scratch.path('x.zip')), {
      contents: { ...files, b: files.b.subarray(0, 1000 - 4 - 731 - 31) },
      messages: [
        'Only the start of entry b can be read: the part x.z02 is missing',
        'The zip is not whole: the part x.z02 is missing',
      ],
    });
  });

  it('is listed without its first parts', async () => {
    writeParts(scratch, parts, 'x.z01', 'x.z02');
    const { contents, messages } = await salvageOf(scratch.path('x.zip'));
    assert.deepEqual(contents, { ...files, a: Buffer.alloc(0), b: Buffer.alloc(0) });
    assert.equal(messages.length, 3);
    for (const message of messages) assert.match(message, /the parts x\.z01 to x\.z02 are missing$/);
  });

  it('gives its entries without the last part, and names that', async () => {
    writeParts(scratch, parts, 'x.zip');
    const { contents, messages } = await salvageOf(scratch.path('x.z01'));
    assert.deepEqual(contents, files);
    assert.equal(messages[0], 'The zip is not whole: the last part, x.zip, is missing');
  });

  it('names a part that is too short for the entry in it', async () => {
    writeParts(scratch, { ...parts, 'x.z02': parts['x.z02'].subarray(0, 500) });
    const { contents, messages } = await salvageOf(scratch.path('x.zip'));
    assert.deepEqual(contents, { ...files, b: files.b.subarray(0, 234 + 500) });
    assert.deepEqual(messages, ['Only the start of entry b can be read: the part x.z02 is cut short']);
  });

  it('says which files it needs when it has no path', async () => {
    const { problems } = await verify(splitZip('x', { a: files.a }, 1000)['x.zip']);
    assert.equal(problems[0].severity, 'error');
    writeParts(scratch, parts);
    const joined = Buffer.concat(scratch.names().map((name) => readFileSync(scratch.path(name))));
    assert.match((await verify(joined)).problems.at(-1)?.message ?? '', /last part of a split zip/);
  });

  it('leaves alone a whole zip beside old parts, and other files with such names', async () => {
    writeParts(scratch, { ...parts, 'x.zip': zip({ a: files.a }), 'game.z64': member('rom') });
    assert.deepEqual(await salvageOf(scratch.path('x.zip')), { contents: { a: files.a }, messages: [] });
    assert.match(
      (await verify(scratch.path('x.z01'))).problems[0].message,
      /x\.zip, is cut or belongs to another/,
    );
    assert.equal((await verify(scratch.path('game.z64'))).format, 'gzip');
  });

  it('notices a part that is replaced while it is open', async () => {
    writeParts(scratch, parts);
    const file = await open(scratch.path('x.zip'));
    await file.close();
    renameSync(scratch.write('new', noise(1000)), scratch.path('x.z02'));
    await assert.rejects((await file.entry('b')).read(), { code: 'changed', message: /x\.z02 was replaced/ });
    await file.close();
  });

  it('is neither edited nor appended to', async () => {
    writeParts(scratch, parts);
    for (const name of ['x.zip', 'x.z01', 'x.z02']) {
      const path = scratch.path(name);
      await assert.rejects(editZip(path), /one of several parts/);
      await assert.rejects(compress([files.a], path, { append: true }), /one of several parts/);
      assert.deepEqual(readFileSync(path), parts[name]);
    }
  });
});
