import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, readlinkSync, statSync, symlinkSync } from 'node:fs';
import { extract, type Problem } from '../../../../src';
import { member } from '../../../fixtures/gzip';
import { useScratch } from '../../../fixtures/scratch';
import { chunkedStream } from '../../../fixtures/sources';
import { tar, tarTime } from '../../../fixtures/tar';
import { itExceptOnWindows } from '../../../fixtures/windows';
import { zip, zipTime } from '../../../fixtures/zip';

describe('extracting an archive', () => {
  const scratch = useScratch();
  const read = (name: string) => readFileSync(scratch.path(`out/${name}`), 'utf8');
  const tree = () =>
    readdirSync(scratch.path(), { recursive: true, encoding: 'utf8' })
      .map((path) => path.replaceAll('\\', '/'))
      .sort();

  async function problemsOf(bytes: Buffer) {
    const problems: Problem[] = [];
    await extract(bytes, scratch.path('out'), { onProblem: (problem) => problems.push(problem) });
    return problems.map(({ entry, kind }) => `${entry}: ${kind}`);
  }

  itExceptOnWindows(
    'there are no Unix permissions',
    'restores times and permissions, but no set-id bit',
    async () => {
      await extract(zip([{ name: 'z/run', content: 'z', mode: 0o106750 }]), scratch.path('out'));
      await extract(
        chunkedStream(
          member(
            tar([
              { name: 't/', type: '5', mode: 0o2750 },
              { name: 't/run', content: 't', mode: 0o4700 },
            ]),
          ),
          99,
        ),
        scratch.path('out'),
      );
      const facts = ['z/run', 't/run', 't']
        .map((name) => statSync(scratch.path(`out/${name}`)))
        .map(({ mode, mtimeMs }) => [mode & 0o7777, mtimeMs / 1000]);
      assert.deepEqual(facts, [
        [0o750, zipTime],
        [0o700, tarTime],
        [0o750, tarTime],
      ]);
    },
  );

  itExceptOnWindows('Wine has no links', 'keeps links that stay inside', async () => {
    await extract(
      tar([
        { name: 'd/a', content: 'a' },
        { name: 'd/e/soft', type: '2', link: '../a' },
        { name: 'hard', type: '1', link: 'd/a' },
      ]),
      scratch.path('out'),
    );
    assert.deepEqual(
      [readlinkSync(scratch.path('out/d/e/soft')), read('d/e/soft'), read('hard')],
      ['../a', 'a', 'a'],
    );
  });

  it('writes a file once that is also stored as a link to itself', async () => {
    await extract(
      tar([
        { name: 'a', content: 'a' },
        { name: './a', type: '1', link: 'a' },
      ]),
      scratch.path('out'),
    );
    assert.deepEqual(tree(), ['out', 'out/a']);
  });

  itExceptOnWindows(
    'Wine has no links',
    'adds files, links and folders to folders that are there',
    async () => {
      mkdirSync(scratch.path('out/d/e'), { recursive: true });
      scratch.write('out/d/mine', 'mine');
      await extract(
        tar([
          { name: 'd/e/a', content: 'old' },
          { name: 'd/e/a', content: 'new' },
          { name: 'd/f/g/b', content: 'b' },
          { name: 'd/soft', type: '2', link: 'e/a' },
          { name: 'hard', type: '1', link: 'd/f/g/b' },
        ]),
        scratch.path('out'),
      );
      assert.deepEqual(['d/mine', 'd/soft', 'd/f/g/b', 'hard'].map(read), ['mine', 'new', 'b', 'b']);
      assert.deepEqual(readdirSync(scratch.path('out/d/e')), ['a']);
    },
  );

  itExceptOnWindows('Wine has no links', 'writes nothing outside the folder', async () => {
    const problems = await problemsOf(
      tar([
        { name: '../up', content: 'x' },
        { name: '/abs', content: 'x' },
        { name: 'link', type: '2', link: '..' },
        { name: 'link/through', content: 'x' },
        { name: 'root', type: '2', link: scratch.path() },
        { name: 'hard', type: '1', link: '../secret' },
      ]),
    );
    assert.deepEqual(scratch.names(), ['out']);
    for (const name of ['../up', 'link', 'root', 'hard'])
      assert.ok(problems.includes(`${name}: unsafe-entry`), `${name} in ${problems.join()}`);
    assert.equal(read('abs'), 'x');
  });

  itExceptOnWindows('Wine has no links', 'does not follow a link that is in the folder already', async () => {
    mkdirSync(scratch.path('out'));
    mkdirSync(scratch.path('elsewhere'));
    symlinkSync('../elsewhere', scratch.path('out/d'));
    await assert.rejects(extract(zip({ 'd/a': 'a' }), scratch.path('out')), { name: 'GzlensError' });
    assert.deepEqual(readdirSync(scratch.path('elsewhere')), []);
  });

  it('replaces no file unasked, and then writes none', async () => {
    mkdirSync(scratch.path('out'));
    scratch.write('out/b', 'mine');
    await assert.rejects(extract(zip({ a: 'a', b: 'b' }), scratch.path('out')), { code: 'exists' });
    assert.deepEqual([tree(), read('b')], [['out', 'out/b'], 'mine']);
    await extract(zip({ a: 'a', b: 'b' }), scratch.path('out'), { force: true });
    assert.equal(read('b'), 'b');
  });

  it('writes the other entries when one cannot be decoded', async () => {
    assert.deepEqual(
      await problemsOf(
        zip([
          { name: 'a', content: 'x', method: 98 },
          { name: 'b', content: 'b' },
        ]),
      ),
      ['a: unsupported-method'],
    );
    assert.deepEqual(tree(), ['out', 'out/b']);
  });

  it('takes chosen entries, also from a container inside', async () => {
    await extract(zip({ a: 'a', 'd/b': 'b', 'in.zip': zip({ c: 'c', e: 'e' }) }), scratch.path('out'), {
      entries: ['d', 'in.zip/c'],
    });
    assert.deepEqual(tree(), ['out', 'out/c', 'out/d', 'out/d/b']);
  });
});
