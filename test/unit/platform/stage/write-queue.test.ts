import assert from 'node:assert/strict';
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { mock } from 'node:test';
import { extract } from '../../../../src';
import { extracted, file, hardLink, treeOf } from '../../../fixtures/extraction';
import { refuse, refuseOnFiles } from '../../../fixtures/refusals';
import { useScratch } from '../../../fixtures/scratch';
import { tar, tarTime } from '../../../fixtures/tar';
import { itExceptOnWindows } from '../../../fixtures/windows';
import { zip } from '../../../fixtures/zip';

const many = (count: number, prefix = 'd') =>
  Array.from({ length: count }, (_, at) => file(`${prefix}${at >> 6}/${at}`));
const textsOf = (files: ReturnType<typeof many>) =>
  Object.fromEntries(files.map(({ name, content }) => [name, content]));

describe('extracting many small files', () => {
  const scratch = useScratch();
  const out = () => scratch.path('out');
  afterEach(() => mock.restoreAll());

  for (const threads of [1, 3]) {
    it(`writes them in order with their times, on ${threads} threads`, async () => {
      const files = many(700);
      const { tree, paths, problems } = await extracted(tar(files), out(), { threads });
      assert.deepEqual([tree, paths, problems], [textsOf(files), files.map(({ name }) => name), []]);
      for (const path of paths) assert.equal(fs.statSync(join(out(), path)).mtimeMs, tarTime * 1000);
    });
  }

  it('has other threads write some of them', async () => {
    const open = mock.method(fs, 'openSync');
    const { tree } = await extracted(zip(textsOf(many(700))), out(), { threads: 2 });
    assert.deepEqual(tree, textsOf(many(700)));
    assert.ok(open.mock.callCount() < 700);
  });

  it('lets a later entry replace a file that a thread writes, or link to it', async () => {
    const [first, second] = [many(500), many(150, 'e')];
    const bytes = tar([...first, file('d6/390', 'later'), ...second, hardLink('h', 'e1/90')]);
    const { tree, problems } = await extracted(bytes, out(), { threads: 3 });
    assert.deepEqual(
      [tree, problems],
      [{ ...textsOf([...first, ...second]), 'd6/390': 'later', h: 'e1/90' }, []],
    );
  });

  itExceptOnWindows('paths may be far longer', 'reports the one that a thread cannot create', async () => {
    const longest = process.platform === 'linux' ? 4095 : 1023;
    const depth = Math.floor((longest - out().length - 100) / 50);
    const deep = `${`${'f'.repeat(49)}/`.repeat(depth)}${'x'.repeat(250)}`;
    const files = many(700);
    const bytes = zip(textsOf(files.toSpliced(350, 0, file(deep))));
    const { tree, problems } = await extracted(bytes, out(), { threads: 2 });
    assert.deepEqual([tree, problems], [textsOf(files), [`${deep}: not-written`]]);
  });

  it('reports an early failure once, when more batches follow than can be under way', async () => {
    refuseOnFiles({ writeSync: 'EIO' }, 'b');
    const files = many(3400);
    const { paths, problems } = await extracted(tar([file('own/b'), ...files]), out(), { threads: 1 });
    assert.deepEqual([paths, problems], [files.map(({ name }) => name), ['own/b: not-written']]);
    assert.equal(fs.existsSync(scratch.path('out/own')), false);
  });

  it('numbers a name that the file system unexpectedly takes for an earlier one', async () => {
    for (const method of ['openSync', 'lstatSync'] as const) {
      const real = fs[method] as (...args: unknown[]) => unknown;
      mock.method(fs, method, (path: string, ...rest: unknown[]) =>
        real(basename(path) === 'b' ? join(dirname(path), 'a') : path, ...rest),
      );
    }
    const { tree, problems } = await extracted(tar([file('a'), file('b')]), out());
    assert.deepEqual([tree, problems], [{ a: 'a', 'b (2)': 'b' }, ['b: renamed-entry']]);
  });

  it('leaves the plain name to the earlier entry where case does not count', async () => {
    for (const method of ['openSync', 'mkdirSync', 'lstatSync'] as const) {
      const real = fs[method] as (...args: unknown[]) => unknown;
      mock.method(fs, method, (path: string, ...rest: unknown[]) =>
        real(basename(path) === 'A' ? join(dirname(path), 'a') : path, ...rest),
      );
    }
    const { tree } = await extracted(tar([file('d/a'), file('d/A/b')]), out());
    assert.deepEqual(tree, { 'd/a': 'd/a', 'd/A (2)/b': 'd/A/b' });
  });

  it('gives the name of a file that has failed to the next one of that name', async () => {
    let refusals = 2;
    refuse('open', 'EIO', (path) => basename(path) === 'a' && refusals-- > 0);
    const { tree, problems } = await extracted(tar([file('a', 'first'), file('a', 'second')]), out());
    assert.deepEqual([tree, problems], [{ a: 'second' }, ['a: not-written']]);
  });

  it('leaves nothing when it is cancelled while threads write', async () => {
    const stop = new AbortController();
    let calls = 0;
    const onProgress = () => ++calls === 650 && stop.abort();
    const extracting = extract(zip(textsOf(many(700))), out(), {
      threads: 3,
      signal: stop.signal,
      onProgress,
    });
    await assert.rejects(extracting, { name: 'AbortError' });
    assert.deepEqual(treeOf(scratch.path('.')), {});
  });
});
