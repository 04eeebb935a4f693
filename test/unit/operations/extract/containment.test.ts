import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { extracted, file, folder, hardLink, symlink, treeOf } from '../../../fixtures/extraction';
import { useScratch } from '../../../fixtures/scratch';
import { tar, type TarItem } from '../../../fixtures/tar';
import { describeExceptOnWindows } from '../../../fixtures/windows';
import { zip } from '../../../fixtures/zip';

const asZip = (items: TarItem[]) =>
  zip(
    items.map((item) => (item.type === '2' ? { name: item.name, content: item.link, mode: 0o120777 } : item)),
  );

/** The entries, and the links among them that are left out. */
const cases: [string, TarItem[], string[]][] = [
  ['keeps `..` after a folder that comes later', [symlink('l', 'a/b/../../f'), folder('a/b'), file('f')], []],
  [
    'keeps `..` after a link to a deeper folder',
    [folder('a/b'), symlink('d', 'a/b'), symlink('l', 'd/../..')],
    [],
  ],
  ['keeps links that lead nowhere', [symlink('l', 'none'), symlink('x', 'y'), symlink('y', 'x')], []],
  ['leaves out `..` after a link to the top', [symlink('d/top', '..'), symlink('l', 'd/top/..')], ['l']],
  ['leaves out the same in the other order', [symlink('l', 'top/..'), symlink('top', '.')], ['l']],
  ['leaves out a link to a link that leads out', [symlink('a', 'b'), symlink('b', '../x')], ['a', 'b']],
  ['leaves out `..` after a name that nothing has', [symlink('l', 'later/..')], ['l']],
  ['leaves out a link that goes out and comes back', [symlink('l', '../out/f'), file('f')], ['l']],
];

describeExceptOnWindows('Wine has no links', 'extracting links', () => {
  const scratch = useScratch();
  const out = () => scratch.path('out');

  for (const [title, items, leftOut] of cases) {
    for (const [format, pack] of [
      ['tar', tar],
      ['zip', asZip],
    ] as const) {
      it(`${title}, in a ${format}`, async () => {
        const { tree, problems } = await extracted(pack(items), out());
        assert.deepEqual(
          problems,
          leftOut.map((name) => `${name}: unsafe-entry`),
        );
        for (const { name, link } of items.filter(({ type }) => type === '2'))
          assert.equal(tree[name], leftOut.includes(name) ? undefined : `-> ${link}`);
      });
    }
  }

  it('judges a link by what replaces the folder on its way', async () => {
    const { tree } = await extracted(tar([folder('d'), symlink('l', 'd/..'), symlink('d', '.')]), out());
    assert.deepEqual(tree, { d: '-> .' });
  });

  it('judges a link by where it is written, and not by its stored path', async () => {
    const { tree } = await extracted(tar([symlink('d', '.'), symlink('d/d/l', '../..')]), out());
    assert.deepEqual(tree, { d: '-> .' });
  });

  it('leaves out a link that leads out by one that was there', async () => {
    mkdirSync(out());
    symlinkSync('..', scratch.path('out/old'));
    const { tree, problems } = await extracted(tar([symlink('l', 'old/x')]), out());
    assert.deepEqual([tree, problems], [{ old: '-> ..' }, ['l: unsafe-entry']]);
  });

  it('writes through a link that was there only if it leads inside', async () => {
    mkdirSync(scratch.path('out/usr/lib'), { recursive: true });
    symlinkSync('usr/lib', scratch.path('out/lib'));
    symlinkSync('..', scratch.path('out/up'));
    const { tree } = await extracted(zip({ 'lib/x': 'x', 'up/y': 'y' }), out(), { force: true });
    assert.deepEqual(
      [tree, scratch.names()],
      [{ lib: '-> usr/lib', 'usr/lib/x': 'x', 'up/y': 'y' }, ['out']],
    );
  });

  it('changes nothing outside and keeps no link that leads there, whatever the entries', async () => {
    const pathOf = (parts: string[], maxLength: number) =>
      fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength }).map((names) => names.join('/'));
    const name = pathOf(['a', 'b', 'c', 'A'], 2);
    const link = fc
      .tuple(name, pathOf(['a', 'b', 'c', 'A', '..', '..', '.'], 4))
      .map((both) => symlink(...both));
    const item = fc.oneof(
      link,
      link,
      link,
      name.map(folder),
      name.map((path) => file(path)),
      fc.tuple(name, name).map((both) => hardLink(...both)),
    );
    const old = fc.constantFrom(undefined, '..', '.', 'a', '../secret');
    const items = fc.array(item, { minLength: 1, maxLength: 10, size: 'max' });

    const property = fc.asyncProperty(items, old, fc.boolean(), async (entries, oldLink, isZip) => {
      const around = mkdtempSync(scratch.path('run'));
      const target = join(around, '1/2/out');
      mkdirSync(target, { recursive: true });
      writeFileSync(join(around, '1/2/secret'), 'secret');
      if (oldLink) symlinkSync(oldLink, join(target, 'c'));

      const { tree } = await extracted((isZip ? asZip : tar)(entries), target, { force: true });
      const outside = Object.entries(treeOf(around)).filter(([path]) => !path.startsWith('1/2/out'));
      assert.deepEqual(outside, [['1/2/secret', 'secret']]);
      for (const [path, content] of Object.entries(tree)) {
        assert.doesNotMatch(path, /gzlens/);
        if (!content.startsWith('->') || (path === 'c' && content === `-> ${oldLink}`)) continue;
        const end = farthestReal(join(target, path, '..'), content.slice(3));
        assert.ok(`${end}/`.startsWith(`${target}/`), `${path} ${content} reaches ${end}`);
      }
    });
    await fc.assert(property, { numRuns: 150 });
  });
});

/** Where the system gets to with the longest start of a link's text that exists. */
function farthestReal(parent: string, text: string): string {
  try {
    return realpathSync.native(`${parent}/${text}`);
  } catch {
    return farthestReal(parent, text.slice(0, Math.max(0, text.lastIndexOf('/'))));
  }
}
