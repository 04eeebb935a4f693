import assert from 'node:assert/strict';
import { chmodSync, linkSync, mkdirSync, promises, statSync, symlinkSync } from 'node:fs';
import { basename } from 'node:path';
import { mock } from 'node:test';
import { type DamageError, extract } from '../../../../src';
import { removeStage, writeFolder } from '../../../../src/platform/stage/staged-folder';
import { extracted, file, folder, hardLink, symlink, treeOf } from '../../../fixtures/extraction';
import { join, member } from '../../../fixtures/gzip';
import { refuse, refuseOnFiles } from '../../../fixtures/refusals';
import { useScratch } from '../../../fixtures/scratch';
import { tar } from '../../../fixtures/tar';
import { itExceptOnWindows } from '../../../fixtures/windows';
import { zip } from '../../../fixtures/zip';

describe('extracting where the system refuses', () => {
  const scratch = useScratch();
  const out = () => scratch.path('out');
  const three = { a: 'a', b: 'b', c: 'c' };
  afterEach(() => mock.restoreAll());

  async function assertOnlyBFails(bytes: Buffer, left: string | undefined, reason: RegExp) {
    const { tree, problems, messages, paths } = await extracted(bytes, out(), { force: true });
    assert.deepEqual(tree, { a: 'a', ...(left && { b: left }), c: 'c' });
    assert.deepEqual([problems, paths], [['b: not-written'], ['a', 'c']]);
    assert.match(messages[0], reason);
  }

  const members = join(...Object.keys(three).map((name) => member(name, { name })));
  for (const [format, bytes] of Object.entries({ zip: zip(three), tar: tar(three), gzip: members })) {
    it(`writes the rest of a ${format} when a folder is in the way`, async () => {
      mkdirSync(scratch.path('out/b'), { recursive: true });
      await assertOnlyBFails(bytes, '/', /^Entry b was not written: a folder is in the way$/);
    });

    it(`writes the rest of a ${format} when a file cannot be replaced`, async () => {
      mkdirSync(out());
      scratch.write('out/b', 'mine');
      refuse('rename', 'EROFS', (_, to) => basename(to) === 'b');
      await assertOnlyBFails(bytes, 'mine', /read-only/);
    });

    it(`writes the rest of a ${format} when a name is not allowed`, async () => {
      refuse('open', 'EINVAL', (path) => basename(path) === 'b');
      await assertOnlyBFails(bytes, undefined, /does not allow its name/);
    });
  }

  const withLargeB = { ...three, b: 'b'.repeat(300_000) };
  for (const [size, files] of Object.entries({ small: three, large: withLargeB })) {
    for (const [method, code] of [
      ['writeSync', 'EFBIG'],
      ['closeSync', 'EIO'],
    ]) {
      it(`leaves no part of a ${size} file whose ${method} fails`, async () => {
        refuseOnFiles({ [method]: code }, 'b');
        const { paths, problems, tree } = await extracted(tar(files), out());
        assert.deepEqual([tree, problems, paths], [{ a: 'a', c: 'c' }, ['b: not-written'], ['a', 'c']]);
      });

      it(`changes nothing when the ${method} of a ${size} file finds the disk full`, async () => {
        refuseOnFiles({ [method]: 'ENOSPC' }, 'b');
        await assert.rejects(extract(tar(files), out()), { code: 'io', message: /disk is full/ });
        assert.deepEqual(scratch.names(), []);
      });
    }
  }

  it('keeps the old file when its replacement cannot be flushed', async () => {
    mkdirSync(out());
    scratch.write('out/b', 'mine');
    refuseOnFiles({ fsync: 'EIO' }, 'b');
    await assertOnlyBFails(tar(three), 'mine', /was not written/);
  });

  it('changes nothing when a flush finds the disk full', async () => {
    mkdirSync(out());
    scratch.write('out/b', 'mine');
    refuseOnFiles({ fsync: 'ENOSPC' }, 'b');
    await assert.rejects(extract(tar(three), out(), { force: true }), {
      code: 'io',
      message: /disk is full/,
    });
    assert.deepEqual(treeOf(out()), { b: 'mine' });
  });

  it('throws after the others are written when nobody takes the problems', async () => {
    mkdirSync(scratch.path('out/b'), { recursive: true });
    await assert.rejects(
      extract(zip(three), out()),
      ({ problem }: DamageError) => problem.kind === 'not-written',
    );
    assert.deepEqual(treeOf(out()), { ...three, b: '/' });
  });

  itExceptOnWindows('paths may be far longer', 'leaves no folders for a path that is too long', async () => {
    const deep = `${'a long name for a folder/'.repeat(200)}b`;
    const { tree, problems } = await extracted(zip({ a: 'a', [deep]: 'b', c: 'c' }), out());
    assert.deepEqual([tree, problems], [{ a: 'a', c: 'c' }, [`${deep}: not-written`]]);
  });

  it('writes into a subfolder that is another file system', async () => {
    const mount = scratch.path('out/mount');
    mkdirSync(mount, { recursive: true });
    for (const method of ['rename', 'link'] as const)
      refuse(method, 'EXDEV', (from, to) => from.startsWith(mount) !== to.startsWith(mount));
    const bytes = tar([file('a'), file('mount/b', 'b'), file('mount/d/c', 'c'), hardLink('mount/h', 'a')]);
    const { tree, problems } = await extracted(bytes, out());
    assert.deepEqual([tree, problems], [{ a: 'a', 'mount/b': 'b', 'mount/d/c': 'c', 'mount/h': 'a' }, []]);
  });

  it('does without syncing, times and permissions', async () => {
    mkdirSync(out());
    scratch.write('out/old', 'mine');
    const refused = refuseOnFiles({ fsync: 'EINVAL', futimesSync: 'EPERM', fchmodSync: 'EPERM' });
    refuse('chmod', 'EPERM');
    refuse('lutimes', 'EPERM');
    const bytes = tar([{ ...folder('d'), mode: 0o700 }, file('d/a', 'a')]);
    const { tree, problems } = await extracted(bytes, out());
    assert.deepEqual([tree, problems], [{ 'd/a': 'a', old: 'mine' }, []]);
    const again = await extracted(member('new', { name: 'old' }), out(), { force: true });
    assert.deepEqual([again.tree.old, again.problems], ['new', []]);
    assert.deepEqual(refused, ['futimesSync a', 'fchmodSync old', 'fsync old']);
  });

  itExceptOnWindows('Wine has no links', 'removes a link that an unreplaced one turns outwards', async () => {
    mkdirSync(out());
    symlinkSync('..', scratch.path('out/old'));
    refuse('rename', 'EPERM', (_, to) => basename(to) === 'old');
    const bytes = tar([file('old'), symlink('l', 'old')]);
    const { tree, problems } = await extracted(bytes, out(), { force: true });
    assert.deepEqual([tree, problems], [{ old: '-> ..' }, ['old: not-written', 'l: unsafe-entry']]);
  });
});

describe('a stage', () => {
  const scratch = useScratch();
  const out = () => scratch.path('out');
  afterEach(() => mock.restoreAll());

  itExceptOnWindows(
    'there is no umask',
    'obeys the umask, also for a file that replaces another',
    async () => {
      mkdirSync(out());
      chmodSync(scratch.write('out/old', ''), 0o666);
      const items = [folder('d'), file('d/a'), file('implied/b'), file('old')];
      const before = process.umask(0o027);
      await extract(tar(items.map((item) => ({ ...item, mode: 0o777 }))), out(), { force: true }).finally(
        () => process.umask(before),
      );
      for (const name of ['d', 'd/a', 'implied', 'implied/b', 'old'])
        assert.equal(statSync(scratch.path(`out/${name}`)).mode & 0o777, 0o750, name);
    },
  );

  itExceptOnWindows(
    'Wine has no links',
    'tells Windows that a link leads to a folder that comes later',
    async () => {
      const made = mock.method(promises, 'symlink');
      const { platform } = process;
      Object.defineProperty(process, 'platform', { value: 'win32' });
      await extract(tar([symlink('toFolder', 'd'), symlink('toFile', 'd/a'), file('d/a')]), out()).finally(
        () => Object.defineProperty(process, 'platform', { value: platform }),
      );
      const types = made.mock.calls.map(({ arguments: [, path, type] }) => [basename(String(path)), type]);
      assert.deepEqual(Object.fromEntries(types), { toFolder: 'dir', toFile: 'file' });
    },
  );

  it('warns when a replaced file keeps a hard link, but not when all its names are replaced', async () => {
    const bytes = tar([file('a'), file('b'), hardLink('c', 'b')]);
    await extract(bytes, out());
    linkSync(scratch.path('out/a'), scratch.path('backup'));
    const warnings: string[] = [];
    await extract(bytes, out(), { force: true, onWarning: (message) => warnings.push(message) });
    assert.deepEqual(warnings, [
      `${scratch.path('out/a')} had 1 other hard link, where the old content stays`,
    ]);
  });

  it('flushes a file only if it replaces another', async () => {
    mkdirSync(out());
    scratch.write('out/b', 'mine');
    const flushed = refuseOnFiles({ fsync: 'EINVAL' });
    await extract(zip({ a: 'a', b: 'b', large: 'x'.repeat(300_000) }), out(), { force: true });
    assert.deepEqual(flushed, ['fsync b']);
  });

  for (const [what, bytes] of Object.entries({
    'a hard link': tar([file('a', 'new'), hardLink('b', 'a')]),
    'the last of two entries with one name': zip([file('b', 'first'), file('b', 'new')]),
  })) {
    it(`keeps the old file when ${what} that replaces it cannot be flushed`, async () => {
      mkdirSync(out());
      scratch.write('out/b', 'mine');
      const { open } = promises;
      const sync = () => Promise.reject(Object.assign(new Error('EIO'), { code: 'EIO' }));
      mock.method(promises, 'open', async (path: string, flags: string) =>
        Object.assign(await open(path, flags), { sync }),
      );
      const { tree, problems } = await extracted(bytes, out(), { force: true });
      assert.deepEqual([tree.b, problems[0]], ['mine', 'b: not-written']);
    });
  }

  it('syncs a folder once if files in it were replaced, and otherwise not', async () => {
    const open = mock.method(promises, 'open');
    const syncs = () => open.mock.calls.filter((call) => call.arguments[0] === out()).length;
    await extract(zip({ a: 'a', b: 'b' }), out());
    assert.equal(syncs(), 0);
    await extract(zip({ a: 'a', b: 'b' }), out(), { force: true });
    assert.equal(syncs(), 1);
  });

  it('leaves nothing in any subfolder when it is refused', async () => {
    mkdirSync(scratch.path('out/d/e'), { recursive: true });
    scratch.write('out/z', 'mine');
    await assert.rejects(extract(zip({ 'd/e/a': 'a', 'z/b': 'b' }), out()), { code: 'exists' });
    assert.deepEqual(treeOf(out()), { 'd/e': '/', z: 'mine' });
  });

  it('can be cleaned up in every subfolder by the name of its temporary folder', async () => {
    mkdirSync(scratch.path('out/d'), { recursive: true });
    await writeFolder(out(), { temporary: '.stage' }, async (stage) => {
      const old = await stage.addFolder(stage.root, 'd');
      assert.ok(old && (await stage.addFolder(old, 'new')));
      await removeStage(out(), '.stage');
      assert.deepEqual(treeOf(out()), { d: '/' });
    });
  });
});
