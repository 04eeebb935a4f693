import assert from 'node:assert/strict';
import { existsSync, mkdirSync } from 'node:fs';
import { extract } from '../../../../src';
import { extracted, file, folder, hardLink, symlink, treeOf } from '../../../fixtures/extraction';
import { useScratch } from '../../../fixtures/scratch';
import { tar, type TarItem } from '../../../fixtures/tar';
import { itExceptOnWindows } from '../../../fixtures/windows';
import { zip } from '../../../fixtures/zip';

const replacements: [string, TarItem[], Record<string, string>][] = [
  ['a file replaces a file', [file('a', '1'), file('./a', '2'), file('a', '3')], { a: '3' }],
  ['a folder replaces a file', [file('a'), folder('a'), file('a/b')], { 'a/b': 'a/b' }],
  ['a file replaces an empty folder', [folder('a'), file('a')], { a: 'a' }],
  ['a folder that comes again keeps its files', [file('a/b'), folder('a')], { 'a/b': 'a/b' }],
  [
    'a hard link keeps the earlier content',
    [file('a', '1'), hardLink('b', 'a'), file('a', '2')],
    { a: '2', b: '1' },
  ],
  [
    'a file is not written through a hard link',
    [file('a', '1'), hardLink('b', 'a'), file('b', '2')],
    { a: '1', b: '2' },
  ],
  ['a hard link replaces a file', [file('a'), file('b'), hardLink('b', 'a')], { a: 'a', b: 'a' }],
  ['a link replaces a file', [file('a'), file('b'), symlink('b', 'a')], { a: 'a', b: '-> a' }],
  ['a file replaces a link', [file('a'), symlink('b', 'a'), file('b')], { a: 'a', b: 'b' }],
  [
    'a folder replaces a link',
    [folder('a'), symlink('b', 'a'), folder('b'), file('b/c')],
    { a: '/', 'b/c': 'b/c' },
  ],
  ['a hard link to a link is a link', [symlink('a', 'x'), hardLink('b', 'a')], { a: '-> x', b: '-> x' }],
  [
    'a path goes through a link',
    [folder('a/lib'), symlink('b', 'a/lib'), file('a/lib/x', '1'), file('b/x', '2'), hardLink('c', 'b/x')],
    { 'a/lib/x': '2', b: '-> a/lib', c: '2' },
  ],
];

describe("an entry's place", () => {
  const scratch = useScratch();
  const out = () => scratch.path('out');

  for (const [title, items, expected] of replacements) {
    const check = async () => {
      // Chosen entries are read in another way, and are here asked for in the opposite order.
      const entries = items.map(({ name }) => name).reverse();
      for (const [target, options] of [
        ['all', {}],
        ['chosen', { entries }],
      ] as const) {
        const { tree, problems, paths } = await extracted(tar(items), scratch.path(target), options);
        assert.deepEqual([tree, problems], [expected, []]);
        assert.deepEqual(
          paths.sort(),
          Object.keys(expected).filter((path) => !/^(->|\/)/.test(expected[path])),
        );
      }
    };
    if (items.some(({ type }) => type === '2'))
      itExceptOnWindows('Wine has no links', `in a tar, ${title}`, check);
    else it(`in a tar, ${title}`, check);
  }

  it('says so when a file replaces a folder that has files', async () => {
    const { tree, problems } = await extracted(tar([file('a/b'), file('a')]), out());
    assert.deepEqual([tree, problems], [{ a: 'a' }, ['a: unsafe-entry']]);
  });

  it('is the same when a tar is extracted over its own result', async () => {
    const bytes = tar([file('a'), folder('a'), file('a/b'), folder('c'), file('c')]);
    await extract(bytes, out());
    const { tree, problems } = await extracted(bytes, out(), { force: true });
    assert.deepEqual([tree, problems], [{ 'a/b': 'a/b', c: 'c' }, []]);
  });

  it('is numbered where names clash in a zip, with a warning that names it', async () => {
    const bytes = zip([file('a.txt', '1'), file('a.txt', '2'), file('b'), file('b/c'), file('b/d')]);
    const { tree, messages } = await extracted(bytes, out());
    assert.deepEqual(tree, { 'a.txt': '2', 'a (2).txt': '1', b: 'b', 'b (2)/c': 'b/c', 'b (2)/d': 'b/d' });
    assert.deepEqual(messages, [
      'Entry a.txt was written as a (2).txt: another entry has its name',
      'Entry b was written as b (2): another entry has its name',
    ]);
  });

  it('is numbered where entries of two tars clash', async () => {
    const bytes = zip({ '1.tar': tar({ a: '1' }), '2.tar': tar({ a: '2' }) });
    const { tree } = await extracted(bytes, out(), { entries: ['1.tar/a', '2.tar/a'] });
    assert.deepEqual(tree, { a: '2', 'a (2)': '1' });
  });

  it('has another name where the stored one will not do, with a warning', async () => {
    const long = 'x'.repeat(300);
    const { tree, problems } = await extracted(zip({ 'a\x1bb': '1', [long]: '2', CON: '3' }), out());
    const device = process.platform === 'win32' ? ['CON'] : [];
    assert.deepEqual(tree, { a_b: '1', ['x'.repeat(230)]: '2', [device.length ? '_CON' : 'CON']: '3' });
    assert.deepEqual(
      problems,
      ['a\x1bb', long, ...device].map((name) => `${name}: renamed-entry`),
    );
  });

  for (const [first, second] of [
    ['readme', 'README'],
    ['\u00e9', 'e\u0301'],
  ]) {
    const isOneName = () => existsSync(scratch.write(first, '').replace(/[^/\\]+$/, second));

    it(`is numbered for ${first} and ${second} only if the folder takes them for one name`, async () => {
      const { tree, problems } = await extracted(tar({ [first]: '1', [second]: '2' }), out());
      assert.deepEqual(
        [tree, problems],
        isOneName()
          ? [{ [first]: '1', [`${second} (2)`]: '2' }, [`${second}: renamed-entry`]]
          : [{ [first]: '1', [second]: '2' }, []],
      );
    });

    it(`keeps a file ${first} that is there from an entry ${second}`, async () => {
      mkdirSync(out());
      scratch.write(`out/${first}`, 'mine');
      const extraction = extract(tar({ [second]: 'new' }), out());
      await (isOneName() ? assert.rejects(extraction, { code: 'exists' }) : extraction);
      assert.equal(treeOf(out())[first], 'mine');
    });
  }
});
