import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { linkSync, mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { extracted, file, folder, hardLink, symlink, treeOf } from '../fixtures/extraction';
import { useScratch } from '../fixtures/scratch';
import { tar } from '../fixtures/tar';

describe('extracting beside tar and unzip', () => {
  const scratch = useScratch();
  const run = (program: string, ...args: string[]) =>
    execFileSync(program, args, { cwd: scratch.path(), stdio: 'pipe' });

  function makeTree() {
    for (const path of ['src/usr/lib', 'src/usr/bin', 'src/empty', 'theirs'])
      mkdirSync(scratch.path(path), { recursive: true });
    linkSync(scratch.write('src/usr/lib/a', 'first'), scratch.path('src/hard'));
    symlinkSync('usr/lib', scratch.path('src/lib'));
    symlinkSync('../bin/../../lib/a', scratch.path('src/usr/bin/a'));
  }

  async function assertSame(name: string) {
    const { tree, problems } = await extracted(readFileSync(scratch.path(name)), scratch.path('ours'));
    assert.deepEqual([tree, problems], [treeOf(scratch.path('theirs')), []]);
    return tree;
  }

  it('gives the same of a tar that was added to', async () => {
    makeTree();
    run('tar', '-cf', 'a.tar', 'src');
    rmSync(scratch.path('src/usr/lib/a'));
    scratch.write('src/usr/lib/a', 'second');
    run('tar', '-rf', 'a.tar', 'src/lib/a');
    run('tar', '-xf', 'a.tar', '-C', 'theirs');
    const tree = await assertSame('a.tar');
    assert.deepEqual([tree['src/usr/lib/a'], tree['src/hard']], ['second', 'first']);
  });

  it('gives the same of a zip with links', async () => {
    makeTree();
    run('zip', '-ry', 'a.zip', 'src');
    run('unzip', 'a.zip', '-d', 'theirs');
    assert.equal((await assertSame('a.zip'))['src/usr/bin/a'], '-> ../bin/../../lib/a');
  });

  it('gives the same of any tar that tar takes without complaint', async () => {
    const name = fc
      .array(fc.constantFrom('a', 'b', 'c'), { minLength: 1, maxLength: 2 })
      .map((parts) => parts.join('/'));
    const item = fc.oneof(
      fc.tuple(name, fc.nat()).map(([path, number]) => file(path, `${number}`)),
      name.map(folder),
      fc.tuple(name, name).map((both) => symlink(...both)),
      fc
        .tuple(name, name)
        .filter(([path, link]) => path !== link)
        .map((both) => hardLink(...both)),
    );
    const property = fc.asyncProperty(fc.array(item, { minLength: 2, maxLength: 6 }), async (items) => {
      for (const each of ['ours', 'theirs']) rmSync(scratch.path(each), { recursive: true, force: true });
      mkdirSync(scratch.path('theirs'));
      fc.pre(
        spawnSync('tar', ['-xf', scratch.write('a.tar', tar(items)), '-C', scratch.path('theirs')]).status ===
          0,
      );
      await assertSame('a.tar');
    });
    await fc.assert(property, { numRuns: 60 });
  });
});
