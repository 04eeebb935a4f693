import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { createZipWriter, editZip, open, verify } from '../../src';
import { entriesOf, textsOf } from '../fixtures/archives';
import { numberedLines } from '../fixtures/content';
import { useScratch } from '../fixtures/scratch';
import { text } from '../fixtures/sources';

describe('unzip and 7-Zip', () => {
  const scratch = useScratch();
  const run = (program: string, ...args: string[]) =>
    execFileSync(program, args, { cwd: scratch.path(), encoding: 'utf8', maxBuffer: 2 ** 28, stdio: 'pipe' });
  const lines = numberedLines(9000);

  function assertAccepted(name: string) {
    assert.match(run('unzip', '-tq', name), /^No errors detected/);
    assert.doesNotMatch(run('7z', 't', name), /warning|error/i);
  }

  it('read what the writer and an edit make', async () => {
    const writer = await createZipWriter(scratch.path('a.zip'), { comment: 'about' });
    for (const [path, method, content] of [
      ['é/small', 'deflate', lines],
      ['empty', 'deflate', ''],
      ['large', 'deflate', lines.repeat(50)],
      ['stored', 'stored', lines.repeat(50)],
    ] as const) {
      await writer.startEntry(path, { method });
      await writer.write(content);
    }
    await writer.mkdir('folder');
    await writer.finish();
    assertAccepted('a.zip');
    const edit = await editZip(scratch.path('a.zip'));
    await edit.rename('large', 'moved/large');
    await edit.replace('empty', 'filled');
    await edit.commit();
    assertAccepted('a.zip');
    assert.equal(run('unzip', '-p', 'a.zip', 'empty'), 'filled');
  });

  it('read zip64: 70,000 entries, one of over 4 GiB', async function () {
    this.timeout(240_000);
    const writer = await createZipWriter(scratch.path('a.zip'));
    for (let index = 0; index < 70_000; index++) await writer.startEntry(`d/${index}`, { method: 'stored' });
    await writer.startEntry('huge', { level: 1 });
    const zeros = Buffer.alloc(1 << 24);
    for (let count = 0; count < 257; count++) await writer.write(zeros);
    await writer.finish();
    assert.doesNotMatch(run('7z', 't', 'a.zip'), /warning|error/i);
    assert.match(run('unzip', '-l', 'a.zip', 'huge'), /4311744512 .* huge/);
    const { entryCount, size, problems } = await verify(scratch.path('a.zip'));
    assert.deepEqual([entryCount, size, problems], [70_001, 257 * 2 ** 24, []]);
  });

  for (const cipher of ['ZipCrypto', 'AES128', 'AES256']) {
    it(`share entries under ${cipher} with us, edited, renamed or untouched`, async () => {
      for (const name of ['a', 'b', 'c']) scratch.write(name, lines);
      // Info-ZIP's entries have descriptors, and then the check byte comes from the time.
      if (cipher === 'ZipCrypto') run('zip', '-P', 'right', 'a.zip', 'a', 'b', 'c');
      else run('7z', 'a', `-mem=${cipher}`, '-pright', 'a.zip', 'a', 'b', 'c');
      const before = await entriesOf(scratch.path('a.zip'));
      const edit = await editZip(scratch.path('a.zip'), { password: 'right' });
      await edit.replace('a', 'edited');
      await edit.rename('b', 'moved');
      await edit.commit();
      assert.doesNotMatch(run('7z', 't', '-pright', 'a.zip'), /warning|error/i);
      assert.ok(run('7z', 'e', '-so', '-pright', 'a.zip') === `edited${lines}${lines}`);
      assert.deepEqual(
        (await entriesOf(scratch.path('a.zip'))).map(({ encryption }) => encryption),
        before.map(({ encryption }) => encryption),
      );
      assert.ok((await textsOf(scratch.path('a.zip'), { password: 'right' })).c === lines);
    });
  }

  it('write Deflate64 that we read and seek in', async () => {
    scratch.write('a', lines.repeat(9));
    run('7z', 'a', '-mm=Deflate64', '-mx=1', 'a.zip', 'a');
    const file = await open(scratch.path('a.zip'));
    const entry = await file.entry('a');
    assert.deepEqual(
      [entry.method, text(await entry.read({ offset: 8 * lines.length, length: 6 }))],
      ['deflate64', 'line 1'],
    );
    assert.deepEqual((await file.scan()).problems, []);
    await file.close();
  });
});
