import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { extract, saveContent, saveMembers, verify } from '../../../../src';
import { extracted } from '../../../fixtures/extraction';
import { bgzf, join, member } from '../../../fixtures/gzip';
import { collector } from '../../../fixtures/outputs';
import { useScratch } from '../../../fixtures/scratch';
import { itExceptOnWindows } from '../../../fixtures/windows';

const named = (...names: (string | undefined)[]) =>
  join(...names.map((name, index) => member(`${index}`, { name })));

describe('extract', () => {
  const scratch = useScratch();
  const contents = () =>
    Object.fromEntries(
      readdirSync(scratch.path('out')).map((name) => [
        name,
        readFileSync(scratch.path(`out/${name}`), 'utf8'),
      ]),
    );

  it('writes each member under its stored name and time', async () => {
    const file = join(member('A', { name: 'a.txt', mtime: 1_000_000 }), member('', { name: 'b' }));
    assert.deepEqual(await extract(file, scratch.path('out')), [
      { path: 'a.txt', size: 1 },
      { path: 'b', size: 0 },
    ]);
    assert.deepEqual(contents(), { 'a.txt': 'A', b: '' });
    assert.equal(statSync(scratch.path('out/a.txt')).mtimeMs, 1e9);
  });

  it('tells missing and repeated names apart, whatever their case', async () => {
    const input = scratch.write('app.log.gz', named(undefined, undefined, 'x.txt', 'X.txt', 'x.txt'));
    const paths = (await extract(input, scratch.path('out'))).map(({ path }) => path);
    assert.equal(new Set(paths.map((path) => path.toLowerCase())).size, 5);
    assert.deepEqual([paths[0], paths[2]], ['app.log', 'x.txt']);
    assert.deepEqual(
      paths.map((path) => contents()[path]),
      ['0', '1', '2', '3', '4'],
    );
  });

  it('warns of a changed name, but not of one that is missing or repeated', async () => {
    const { messages } = await extracted(
      named(undefined, undefined, 'x', 'x', 'd/y', 'a:b'),
      scratch.path('out'),
    );
    assert.deepEqual(messages, ['Entry a:b was written as a_b: its name does not suit every system']);
  });

  it('writes BGZF as one file, up to a member with a name of its own', async () => {
    const bytes = join(bgzf('abcd', 1), bgzf('ef', 1), member('g', { name: 'other' }));
    assert.deepEqual(await extract(scratch.write('sites.vcf.bgz', bytes), scratch.path('out')), [
      { path: 'sites.vcf', size: 6 },
      { path: 'other', size: 1 },
    ]);
    assert.deepEqual(contents(), { 'sites.vcf': 'abcdef', other: 'g' });
  });

  it('writes chosen blocks of BGZF apart', async () => {
    await extract(bgzf('abcd', 1), scratch.path('out'), { members: [{ first: 2, last: 3 }] });
    assert.deepEqual(contents(), { content: 'b', 'content (2)': 'c' });
  });

  it('lets no name lead outside the folder', async () => {
    const names = ['../up', '/abs', '..\\win', 'C:\\drive', '..', '.', 'a/', 'CON', 'x'.repeat(999), 'a\nb'];
    await extract(named(...names), scratch.path('out'));
    assert.deepEqual(scratch.names(), ['out']);
    assert.equal(Object.keys(contents()).length, names.length);
    for (const name of Object.keys(contents())) assert.doesNotMatch(name, /[\\:\n]|^con$/i);
  });

  itExceptOnWindows(
    'Wine has no links',
    'writes nothing when a file exists, and when forced does not write through a link',
    async () => {
      mkdirSync(scratch.path('out'));
      const outside = scratch.write('outside', 'mine');
      symlinkSync(outside, scratch.path('out/b'));
      await assert.rejects(extract(named('a', 'b'), scratch.path('out')), { code: 'exists' });
      assert.deepEqual(contents(), { b: 'mine' });
      await extract(named('a', 'b'), scratch.path('out'), { force: true });
      assert.deepEqual(contents(), { a: '0', b: '1' });
      assert.equal(readFileSync(outside, 'utf8'), 'mine');
    },
  );

  it('writes what decodes of a damaged file, and then says so', async () => {
    const file = join(member('A', { name: 'a', crc: 1 }), member('B', { name: 'b' }));
    await assert.rejects(extract(file, scratch.path('out')), { code: 'damaged' });
    assert.deepEqual(contents(), { a: 'A', b: 'B' });
  });
});

describe('saving a part of a file', () => {
  const scratch = useScratch();
  const members = ['a', 'b', 'c', 'd'].map((letter) => member(letter, { name: letter }));
  const choice = [{ first: 1, last: 1 }, { first: 3 }];

  it('writes the content of all members, or of chosen ones', async () => {
    for (const [options, expected] of [
      [{}, 'abcd'],
      [{ members: choice }, 'acd'],
    ] as const) {
      const output = collector();
      await saveContent(join(...members), output, options);
      assert.equal(output.bytes().toString(), expected);
    }
  });

  it('copies chosen members byte for byte', async () => {
    const output = collector();
    assert.equal((await saveMembers(join(...members), output, { members: choice })).memberCount, 3);
    assert.deepEqual(output.bytes(), join(members[0], members[2], members[3]));
  });

  it('ends a part of a BGZF file with an end block', async () => {
    const output = collector();
    await saveMembers(bgzf('abcd', 1), output, { members: [{ first: 2, last: 2 }] });
    const { memberCount, problems } = await verify(output.bytes());
    assert.deepEqual([memberCount, problems], [2, []]);
  });

  for (const save of [saveContent, saveMembers]) {
    it(`${save.name} refuses a member that is not there, and its own input as the target`, async () => {
      const input = scratch.write('in.gz', join(...members));
      await assert.rejects(save(input, scratch.path('out'), { members: [{ first: 5 }] }), {
        code: 'not-found',
      });
      await assert.rejects(save(input, input, { force: true }), /never changed/);
      assert.deepEqual(scratch.names(), ['in.gz']);
    });
  }
});
