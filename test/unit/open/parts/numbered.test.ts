import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import { cat, compress, extract, open, type Problem, verify } from '../../../../src';
import { oncePerWhole } from '../../../../src/open/parts/open-whole';
import { salvageOf } from '../../../fixtures/archives';
import { gzlens } from '../../../fixtures/cli';
import { noise, numberedLines } from '../../../fixtures/content';
import { treeOf } from '../../../fixtures/extraction';
import { join, member, split } from '../../../fixtures/gzip';
import { numbered, splitZip, writeParts } from '../../../fixtures/parts';
import { useScratch } from '../../../fixtures/scratch';
import { toArray } from '../../../fixtures/sources';
import { tar } from '../../../fixtures/tar';
import { zip } from '../../../fixtures/zip';

describe('numbered parts', () => {
  const scratch = useScratch();
  const files = { a: noise(700, 1), b: noise(2000, 2), c: noise(100, 3), d: noise(600, 4) };
  const stored = zip(Object.entries(files).map(([name, content]) => ({ name, content, method: 0 })));
  const archives = { 'x.zip': stored, 'x.tar': tar(files), 'x.tar.gz': member(tar(files)) };
  const clear = () => scratch.names().forEach((name) => rmSync(scratch.path(name)));

  async function contentOf(name: string) {
    const messages: string[] = [];
    const onProblem = ({ message }: Problem) => void messages.push(message);
    return {
      content: Buffer.concat(await toArray(cat(scratch.path(name), { onProblem, plain: true }))),
      messages,
    };
  }

  for (const [name, bytes] of Object.entries(archives)) {
    it(`of ${name} are read as one from any part, wherever they were cut`, async () => {
      // A header of the zip starts at 731, and one of the tar at 1536.
      for (const size of [731, 740, 1024, 1536, 3000]) {
        clear();
        writeParts(scratch, numbered(name, bytes, size));
        for (const part of scratch.names())
          assert.deepEqual(await salvageOf(scratch.path(part)), { contents: files, messages: [] }, part);
      }
    });

    it(`of ${name} name whichever part is missing, and give no wrong byte`, async () => {
      for (const size of [740, 1536]) {
        const parts = numbered(name, bytes, size);
        // The last blocks of a tar are only zeros.
        const needed = Object.keys(parts).filter((part) => parts[part].some(Boolean));
        for (const missing of needed) {
          clear();
          writeParts(scratch, parts, missing);
          const path = scratch.path(scratch.names()[0]);

          const { contents, messages } = await salvageOf(path);
          assert.ok(messages.join().includes(missing), `${missing}: ${messages.join()}`);
          for (const [entry, content] of Object.entries(contents))
            assert.deepEqual(content, files[entry as 'a'].subarray(0, content.length));
          const { problems } = await verify(path);
          assert.ok(
            problems.some(({ message, severity }) => severity === 'error' && message.includes(missing)),
          );
        }
      }
    });
  }

  it('of a zip give the entries after a missing part, even if that had another size', async () => {
    const [first, last] = [stored.subarray(0, 1000), stored.subarray(2500)];
    writeParts(scratch, { 'x.zip.001': first, 'x.zip.003': last });
    const { contents } = await salvageOf(scratch.path('x.zip.001'));
    assert.deepEqual(contents, { ...files, b: files.b.subarray(0, 1000 - 731 - 31) });
  });

  it('may count from 00, and past their width', async () => {
    const content = noise(4000);
    split(member(content), 30).forEach((part, at) => scratch.write(`x.${String(at).padStart(2, '0')}`, part));
    assert.deepEqual(await contentOf('x.100'), { content, messages: [] });
  });

  it('are extracted under the name of the whole', async () => {
    writeParts(scratch, numbered('a.log.gz', member(numberedLines(200)), 200));
    await extract(scratch.path('a.log.gz.001'), scratch.path('out'));
    assert.deepEqual(treeOf(scratch.path('out')), { 'a.log': numberedLines(200) });
  });

  it('are joined when the first cut falls between two members', async () => {
    const first = member(files.a);
    writeParts(scratch, numbered('x.gz', join(first, member(files.b)), first.length));
    assert.deepEqual(await contentOf('x.gz.001'), { content: join(files.a, files.b), messages: [] });
  });

  const cut = member(numberedLines(500)).subarray(0, 300);
  const separate: Record<string, [first: Buffer, second: Buffer]> = {
    'plain logs': [join('one\n'), join('two\n')],
    'whole gzip files of one size': [member('one\n'), member('two\n')],
    'a gzip file and a plain log': [member('one\n'), join('two\n')],
    'a gzip file and binary data': [member('one\n'), noise(20)],
    'a gzip file and an empty one': [member('one\n'), join()],
    'a cut gzip file and a whole one': [cut, member('two\n')],
    'whole zips': [zip({ a: 'one' }), zip({ a: 'two' })],
    'whole tars': [tar({ a: 'one' }), tar({ a: 'two' })],
  };
  for (const [title, pair] of Object.entries(separate)) {
    it(`stay apart if they are ${title}`, async () => {
      const paths = pair.map((bytes, at) => scratch.write(`app.log.00${at + 1}`, bytes));
      for (const [at, path] of paths.entries()) assert.deepEqual(await verify(path), await verify(pair[at]));
      assert.deepEqual(await oncePerWhole(paths), paths);
    });
  }

  it('are compressed as they are, and are neither appended to nor followed', async () => {
    const parts = numbered('x.gz', member(files.b), 1500);
    writeParts(scratch, parts);
    const path = scratch.path('x.gz.001');
    assert.equal((await compress([path], scratch.path('out.gz'))).size, 1500);
    await assert.rejects(compress([files.a], path, { append: true }), /one of several parts/);
    await assert.rejects(toArray(cat(path, { follow: true })), /cannot be followed/);
    assert.deepEqual(readFileSync(path), parts['x.gz.001']);
  });

  it('get no stale answer from the cached index when a part arrives or changes', async () => {
    const start = member(Buffer.alloc(20 * 2 ** 20, 'a'));
    const partsWith = (end: Buffer) =>
      numbered('x.gz', join(start, member(end, { level: 0 })), start.length + 100);
    const scan = async () => {
      const file = await open(scratch.path('x.gz.001'));
      const { size, errorCount } = await file.scan().finally(() => file.close());
      return [size - 20 * 2 ** 20, errorCount];
    };
    const parts = partsWith(noise(30_000));
    writeParts(scratch, parts, 'x.gz.002');
    assert.deepEqual(await scan(), [85, 1]);
    writeParts(scratch, parts);
    assert.deepEqual(await scan(), [30_000, 0]);
    scratch.write('x.gz.002', Buffer.from(parts['x.gz.002']).fill(7, 5000, 5001));
    assert.deepEqual(await scan(), [30_000, 1]);
  });

  it('are reported by grep if they cannot be joined', () => {
    const { err, status } = gzlens(['grep', 'needle', scratch.write('x.gz.001', noise(500))]);
    assert.match(err, /It is named \.gz\.001, but is in no format/);
    assert.equal(status, 2);
  });

  it('are searched once by grep, as is a split zip', () => {
    const log = Buffer.from(numberedLines(300) + 'needle\n');
    writeParts(scratch, { ...numbered('n.tar', tar({ log }), 1024), ...splitZip('s', { log }, 1000) });
    const { out, err, status } = gzlens(['grep', 'needle', ...scratch.names()], { cwd: scratch.path() });
    assert.deepEqual([out, err, status], ['n.tar.001/log:needle\ns.zip/log:needle\n', '', 0]);
  });
});
