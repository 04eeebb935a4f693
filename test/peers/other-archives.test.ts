import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { extract, search, verify } from '../../src';
import { bytesSource } from '../../src/base/bytes/byte-source';
import { entriesOf } from '../fixtures/archives';
import { numberedLines } from '../fixtures/content';
import { useScratch } from '../fixtures/scratch';
import { toArray } from '../fixtures/sources';
import { machineCode } from '../fixtures/tool-made';

describe('7z, zip methods, ar and cpio from their own programs', function () {
  this.timeout(120_000);
  const scratch = useScratch();
  const run = (command: string) => execSync(command, { cwd: scratch.path(''), shell: 'bash' }).toString();
  const text = numberedLines(12_000);

  function makeTree() {
    mkdirSync(scratch.path('tree/deep/empty'), { recursive: true });
    for (let index = 0; index < 12; index++) scratch.write(`tree/${index}.log`, `${text}end of ${index}\n`);
    scratch.write('tree/deep/größe 日本.txt', 'named\n');
    scratch.write('tree/deep/void', '');
    scratch.write('tree/deep/program.exe', machineCode(400_000));
  }

  const commands = {
    ...Object.fromEntries(
      [
        '-mx1',
        '-mx1 -ms=off',
        '-mx1 -ms=3m -m0=lzma',
        '-mx1 -mf=bcj2',
        '-mx1 -mf=bcj',
        '-mx1 -mf=delta:4',
        '-mx1 -m0=bzip2',
        '-mx1 -m0=deflate',
        '-mx0',
        '-mx1 -psecret -mhe=on',
      ].map((flags) => [`7z ${flags}`, `7z a -bso0 -t7z ${flags} a.7z tree && mv a.7z archive`]),
    ),
    ...Object.fromEntries(
      ['bzip2', 'lzma', 'xz'].map((method) => [
        `a zip with ${method} and AES`,
        `7z a -bso0 -tzip -mx1 -mm=${method} -psecret -mem=aes256 a.zip tree && mv a.zip archive`,
      ]),
    ),
    "bsdtar's 7z": 'bsdtar --format 7zip --options compression-level=1 -cf archive tree',
    'cpio in xz': 'find tree | cpio -o --quiet -H newc | xz -0 > archive',
    'tar in bzip2': 'tar -c tree | bzip2 -1 > archive',
    'tar in lz4': 'tar -c tree | lz4 > archive',
    'tar in .Z': 'tar -c tree | compress > archive',
  };
  for (const [title, command] of Object.entries(commands)) {
    it(`are extracted whole: ${title}`, async () => {
      makeTree();
      run(`export LC_ALL=C.UTF-8; ${command}`);
      const options = { password: 'secret' };
      assert.deepEqual((await verify(scratch.path('archive'), options)).problems, []);
      await extract(scratch.path('archive'), scratch.path('out'), options);
      assert.equal(run('diff -r tree out/tree'), '');
    });
  }

  it('read a solid block once for a search or an extraction, and give its last file alone', async () => {
    makeTree();
    run('7z a -bso0 -m0=lzma2:d=64k -mx1 -ms=on -mf=off a.7z tree');
    const source = bytesSource(readFileSync(scratch.path('a.7z')));
    let count = 0;
    const counted = {
      size: source.size,
      read: async (target, offset) => {
        const length = await source.read(target, offset);
        count += length;
        return length;
      },
    };
    assert.equal((await toArray(search(counted, 'end of '))).length, 12);
    await extract(counted, scratch.path('out'));
    assert.ok(count < 2.5 * source.size, `${count / source.size} times its size was read`);
    const last = (await entriesOf(counted)).find(({ path }) => path === 'tree/9.log')!;
    assert.equal(Buffer.from(await last.read()).toString(), `${text}end of 9\n`);
  });

  it('open a Debian package to its files', async () => {
    mkdirSync(scratch.path('package/DEBIAN'), { recursive: true, mode: 0o755 });
    scratch.write(
      'package/DEBIAN/control',
      'Package: sample\nVersion: 1\nArchitecture: all\nMaintainer: none\nDescription: x\n',
    );
    scratch.write('package/notes.txt', 'a needle\n');
    symlinkSync('notes.txt', scratch.path('package/link'));
    run('dpkg-deb -Zxz --build package a.deb');
    assert.deepEqual(
      (await toArray(search(scratch.path('a.deb'), 'needle'))).map(({ entry }) => entry),
      ['data.tar.xz/notes.txt'],
    );
  });
});
