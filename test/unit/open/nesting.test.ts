import assert from 'node:assert/strict';
import { open, search } from '../../../src';
import { noise } from '../../fixtures/content';
import { member } from '../../fixtures/gzip';
import { chunkedSource, text, toArray } from '../../fixtures/sources';
import { tar } from '../../fixtures/tar';
import { zip } from '../../fixtures/zip';

const read = async (bytes: Buffer, path: string) =>
  text(await (await (await open(bytes)).entry(path)).read());

describe('containers inside containers', () => {
  const jar = zip({
    'META-INF/a.txt': 'needle in a jar\n',
    'logs/a.log.gz': member('hay\nneedle in a log\n'),
  });
  const sample = member(tar({ 'app.war': zip({ 'lib/x.jar': jar }), 'plain.txt': 'needle\n' }));

  it('are passed through by a path', async () => {
    assert.equal(await read(sample, 'app.war/lib/x.jar/META-INF/a.txt'), 'needle in a jar\n');
    assert.equal(await read(sample, 'app.war/lib/x.jar/logs/a.log.gz/a.log'), 'hay\nneedle in a log\n');
    await assert.rejects(read(sample, 'app.war/lib/y.jar/a'), { code: 'not-found' });
    await assert.rejects(read(sample, 'plain.txt/a'), { code: 'not-found' });
  });

  it('give the same entries to many lookups, and are opened once for them', async () => {
    const inner = zip([
      ...['d0', 'd/b', 'd.txt', '/abs', 'd-'].map((name) => ({ name, content: name })),
      { name: 'd/a', content: 'old' },
      { name: 'd/a', content: 'd/a' },
    ]);
    const source = chunkedSource(zip([{ name: 'd/in.zip', content: inner, method: 0 }, { name: 'd/in' }]));
    const file = await open(source);
    await file.entry('d/in.zip/d0');
    source.bytesRead = 0;
    for (let round = 0; round < 20; round++) {
      await assert.rejects(file.entry('d/in.zip/d'), /is a folder/);
      await assert.rejects(file.entry('d/in.zip/d/c'), { code: 'not-found' });
    }
    assert.equal(source.bytesRead, 0);
    for (const name of ['d0', 'd/b', 'd.txt', '/abs', 'd-', 'd/a'])
      assert.equal(text(await (await file.entry(`d/in.zip/${name}`)).read()), name);
  });

  it('give what they have, and report the rest, when the outer one is cut', async () => {
    const files = { a: 'whole', b: noise(9000) };
    for (const content of [zip(files), tar(files)]) {
      const outers = [
        zip([{ name: 'in', content, method: 0 }]),
        zip({ in: content }),
        tar({ in: content }),
        member(tar({ in: content })),
      ];
      for (const cut of outers.map((outer) => outer.subarray(0, 5000))) {
        assert.equal(await read(cut, 'in/a'), 'whole');
        await assert.rejects(read(cut, 'in/b'), /ends early/);
        await assert.rejects(read(cut, 'in/c'), /in the part that can be read/);
      }
    }
  });

  it('open as files of their own', async () => {
    const log = await (await (await open(jar)).entry('logs/a.log.gz')).open();
    assert.deepEqual([log.format, (await log.scan()).memberCount], ['gzip', 1]);
  });

  it('are searched', async () => {
    const found = await toArray(search(sample, { pattern: 'needle' }));
    assert.deepEqual(
      found.map(({ entry, number }) => [entry, number]),
      [
        ['app.war/lib/x.jar/META-INF/a.txt', 1],
        ['app.war/lib/x.jar/logs/a.log.gz', 2],
        ['plain.txt', 1],
      ],
    );
  });

  it('go eight deep, and no further', async () => {
    const nest = (depth: number): Buffer => zip({ z: depth === 1 ? 'core' : nest(depth - 1) });
    // The file itself, and eight inside it.
    assert.equal(await read(nest(9), 'z/'.repeat(9)), 'core');
    await assert.rejects(read(nest(10), 'z/'.repeat(10)), { code: 'too-large', message: /limit of 8/ });
    await assert.rejects(toArray(search(nest(10), { pattern: 'core' })), /limit of 8/);
  });
});
