import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { win32 } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { compress, createZipWriter, editZip, open } from '../../../../src';
import { storedName } from '../../../../src/core/write/input-walk';
import { entriesOf, kindsOf, textsOf } from '../../../fixtures/archives';
import { numberedLines } from '../../../fixtures/content';
import { join } from '../../../fixtures/gzip';
import { collector } from '../../../fixtures/outputs';
import { useScratch } from '../../../fixtures/scratch';
import { chunkedStream, repeatedSource, text } from '../../../fixtures/sources';
import { encryptedZip, zip, zipTime } from '../../../fixtures/zip';

describe('editing a zip', () => {
  const scratch = useScratch();
  const sample = () =>
    scratch.write('a.zip', zip({ 'a.txt': 'a', 'd/b.txt': 'b', 'd/e/c.txt': 'c' }, 'about'));

  it('makes every change at the commit, and none before', async () => {
    const path = sample();
    const before = readFileSync(path);
    const edit = await editZip(path);
    await edit.add('new/é.txt', 'added');
    await edit.add('file', { file: scratch.write('source', 'from a file') });
    await edit.add('stream', chunkedStream(Buffer.from('from a stream'), 3));
    await edit.replace('a.txt', 'replaced');
    await edit.rename('d', 'moved');
    await edit.remove('moved/e');
    await edit.mkdir('empty');
    await edit.setComment('note', 'a.txt');
    assert.deepEqual(
      [text(await edit.read('moved/b.txt')), text(await edit.read('a.txt')), edit.find('d/b.txt')],
      ['b', 'replaced', undefined],
    );
    assert.deepEqual(readFileSync(path), before);
    await edit.commit();
    assert.deepEqual(await textsOf(path), {
      'a.txt': 'replaced',
      'moved/b.txt': 'b',
      'new/é.txt': 'added',
      file: 'from a file',
      stream: 'from a stream',
      empty: 'directory',
    });
    assert.deepEqual(
      [(await entriesOf(path))[0].comment, (await open(readFileSync(path))).comment, scratch.names()],
      ['note', 'about', ['a.zip', 'source']],
    );
  });

  it('copies what is untouched as it is, whatever its method, with a stub before it', async () => {
    const kept = zip([{ name: 'odd', content: 'opaque bytes', method: 12, mode: 0o100711, comment: 'kept' }]);
    const path = scratch.write('a.zip', join('#!/bin/sh\n', kept));
    const edit = await editZip(path);
    await edit.add('b', 'b');
    await edit.commit();
    const [{ method, mode, mtime, comment }] = await entriesOf(path);
    assert.deepEqual([method, mode, mtime, comment], ['bzip2', 0o711, zipTime, 'kept']);
    assert.ok(readFileSync(path).indexOf(join('#!/bin/sh\n', kept.subarray(0, 45))) === 0);
  });

  it('refuses a clash of names unless told to replace, and goes on', async () => {
    const path = sample();
    const edit = await editZip(path);
    for (const clash of [
      () => edit.add('a.txt', ''),
      () => edit.add('d', ''),
      () => edit.add('a.txt/x', ''),
      () => edit.mkdir('a.txt'),
      () => edit.rename('d/b.txt', 'a.txt'),
    ])
      await assert.rejects(clash(), { code: 'exists' });
    await assert.rejects(edit.add('../x', ''), { code: 'invalid-argument' });
    await assert.rejects(edit.rename('d', 'd/inside'), { code: 'invalid-argument' });
    await assert.rejects(edit.remove('nothing'), { code: 'not-found' });
    await edit.add('d/e/c.txt', 'new c', { replace: true });
    await edit.rename('d/b.txt', 'a.txt', { replace: true });
    await edit.commit();
    assert.deepEqual(await textsOf(path), { 'a.txt': 'b', 'd/e/c.txt': 'new c' });
  });

  it('frees a path with the last entry that uses it, however deep', async () => {
    const deep = 'd/'.repeat(30_000);
    const path = scratch.write(
      'a.zip',
      zip([{ name: `${deep}f` }, { name: 'twice' }, { name: 'twice' }, { name: 'e/f' }, { name: 'e/g' }]),
    );
    const edit = await editZip(path);
    await edit.rename('d', 'm');
    await edit.remove('twice');
    await edit.remove('e/f');
    await assert.rejects(edit.add('e', ''), { code: 'exists' });
    await edit.remove('e/g');
    for (const name of ['d', 'twice/a', 'e']) await edit.add(name, '');
    await edit.commit();
    assert.deepEqual(Object.keys(await textsOf(path)), [`m${deep.slice(1)}f`, 'd', 'twice/a', 'e']);
  });

  it('keeps a file that has the path of a folder that goes', async () => {
    const path = scratch.write('a.zip', zip({ a: 'file', 'a/': '', 'a/b': 'b' }));
    const edit = await editZip(path);
    await edit.remove('a');
    await edit.commit();
    assert.deepEqual(await textsOf(path), { a: 'file' });
  });

  it('makes a file of a link that a file is added over, and keeps one whose target is replaced', async () => {
    const path = scratch.write(
      'a.zip',
      zip(['a', 'b', 'c'].map((name) => ({ name, content: 'x', mode: 0o120777 }))),
    );
    const edit = await editZip(path);
    await edit.add('a', 'content', { replace: true });
    await edit.replace('b', 'y');
    await edit.replace('c', 'y', { mode: 0o700 });
    await edit.commit();
    assert.deepEqual(await textsOf(path), { a: 'content', b: 'symlink', c: 'symlink' });
  });

  it('stores no drive', async () => {
    const edit = await editZip(sample());
    await assert.rejects(edit.add('C:\\d\\a', ''), { code: 'invalid-argument' });
    await edit.discard();
    const given = ['C:a', 'C:\\d\\a', '\\\\server\\share\\a', '\\d\\a', '..\\a', '.\\d\\a'];
    assert.deepEqual(
      given.map((path) => storedName(path, win32)),
      ['a', 'a', 'a', 'a', 'a', 'd/a'],
    );
  });

  it('can be cancelled while a stream keeps the commit waiting', async () => {
    const controller = new AbortController();
    const edit = await editZip(sample(), { signal: controller.signal });
    await edit.add('slow', new Readable({ read: () => controller.abort() }));
    await assert.rejects(edit.commit(), { name: 'AbortError' });
    assert.deepEqual(scratch.names(), ['a.zip']);
  });

  it('makes a new zip only at the commit', async () => {
    for (const ending of ['discard', 'commit'] as const) {
      assert.deepEqual(scratch.names(), []);
      const edit = await editZip(scratch.path('new.zip'));
      await edit.add('a', 'a');
      await edit[ending]();
    }
    assert.deepEqual(await textsOf(scratch.path('new.zip')), { a: 'a' });
  });

  it('refuses to commit over a zip that has changed, or appeared', async () => {
    for (const path of [sample(), scratch.path('b.zip')]) {
      const edit = await editZip(path);
      await edit.add('mine', 'mine');
      writeFileSync(path, zip({ theirs: 'theirs' }));
      await assert.rejects(edit.commit(), ({ code }) => ['changed', 'exists'].includes(code));
      assert.deepEqual(await textsOf(path), { theirs: 'theirs' });
    }
    assert.deepEqual(scratch.names(), ['a.zip', 'b.zip']);
  });

  it('refuses a file that is no zip, or whose listing is damaged', async () => {
    await assert.rejects(editZip(scratch.write('a', 'plain words')), /zip/);
    await assert.rejects(
      editZip(scratch.write('b', zip({ a: numberedLines(900) }).subarray(0, 900))),
      /damaged|cut/,
    );
  });

  it('never stores an encrypted entry in the clear', async () => {
    const path = scratch.path('a.zip');
    const change = async (options: object, content: string) => {
      const edit = await editZip(path, options);
      try {
        await edit.add('a', content, { replace: true, method: 'stored' });
        await edit.commit();
      } finally {
        await edit.discard();
      }
    };
    writeFileSync(path, encryptedZip);
    await assert.rejects(change({}, 'second secret'), /password/);
    await assert.rejects(change({ password: 'wrong' }, 'second secret'), /password/);
    await change({ password: 'right' }, 'second secret');
    assert.ok(!readFileSync(path).includes('secret'));
    assert.deepEqual(
      [await kindsOf(path), await kindsOf(path, { password: 'wrong' })],
      [['needs-password'], ['wrong-password']],
    );
    assert.deepEqual(await textsOf(path, { password: 'right' }), { a: 'second secret' });
  });
});

describe('the zip writer', () => {
  const scratch = useScratch();

  it('announces zip64 in the local header of an input of over 4 GiB', async () => {
    let start: Buffer = Buffer.alloc(0);
    const target = new Writable({
      write(bytes: Buffer, _, done) {
        start = bytes;
        done(new Error('enough'));
      },
    });
    const input = repeatedSource(Buffer.alloc(1 << 20), 4097);
    await assert.rejects(compress([input], target, { format: 'zip', level: 0, name: 'a' }), /enough/);
    assert.deepEqual(
      [start.readUInt16LE(4), start.toString('hex', 18, 26), start.toString('hex', 31, 51)],
      [45, 'ff'.repeat(8), `01001000${'0000100001000000'.repeat(2)}`],
    );
  });

  it('gives an empty file no data', async () => {
    const path = scratch.write('empty.zip', '');
    const writer = await createZipWriter(path, { force: true });
    await writer.startEntry('empty');
    await writer.startEntry('next');
    await writer.write('text');
    await writer.finish();
    const [{ method, compressedSize }] = await entriesOf(path);
    assert.deepEqual([method, compressedSize], ['stored', 0]);
    assert.deepEqual(await textsOf(path), { empty: '', next: 'text' });
  });

  it('streams stored, deflated and copied entries', async () => {
    const target = collector();
    const writer = await createZipWriter(target, { comment: 'about' });
    const lines = numberedLines(500_000);
    await writer.startEntry('large', { mtime: 1_700_000_001, mode: 0o600 });
    await writer.write(lines);
    await writer.startEntry('stored', { method: 'stored' });
    await writer.write('as it is');
    await assert.rejects(writer.startEntry('stored'), { code: 'exists' });
    await assert.rejects(writer.write('stray'), { code: 'invalid-argument' });
    await writer.mkdir('folder');
    await assert.rejects(writer.mkdir('folder'), { code: 'exists' });
    await writer.copyEntry(await (await open(zip({ old: 'copied' }))).entry('old'), 'renamed');
    await writer.finish();
    const { large, ...rest } = await textsOf(target.bytes());
    assert.ok(large === lines && target.bytes().includes('as it is'));
    assert.deepEqual(rest, { stored: 'as it is', folder: 'directory', renamed: 'copied' });
    const [{ mtime, mode }] = await entriesOf(target.bytes());
    assert.deepEqual([mtime, mode], [1_700_000_001, 0o600]);
  });
});
