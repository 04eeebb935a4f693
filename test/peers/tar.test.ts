import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { compress } from '../../src';
import { encodeHeader } from '../../src/formats/tar/write/encode-header';
import { noise } from '../fixtures/content';
import { useScratch } from '../fixtures/scratch';

const latin1 = (path: string) => Buffer.from(path, 'latin1');

/** Describes all below a folder. Names are bytes, each as one character, and a file's links are counted. */
function survey(root: string, path = ''): Record<string, unknown> {
  const onDisk = latin1(root + path);
  const stats = fs.lstatSync(onDisk, { bigint: true });
  const facts = [stats.mode.toString(8), stats.mtimeNs];
  if (stats.isSymbolicLink()) return { [path]: [...facts, fs.readlinkSync(onDisk, 'latin1')] };
  if (stats.isFile()) return { [path]: [...facts, stats.nlink, fs.readFileSync(onDisk, 'base64')] };
  const names = stats.isDirectory() ? fs.readdirSync(onDisk, 'latin1') : [];
  return Object.assign({ [path]: facts }, ...names.map((name) => survey(root, `${path}/${name}`)));
}

for (const program of ['tar', 'bsdtar'])
  describe(`${program} on our tars`, () => {
    const scratch = useScratch();

    function run(...args: string[]) {
      const env = { ...process.env, LC_ALL: 'C.UTF-8' };
      const { status, stdout, stderr } = spawnSync(program, args, {
        cwd: scratch.path(),
        env,
        encoding: 'utf8',
      });
      assert.equal(status, 0, stderr);
      return { stdout, stderr };
    }

    /** Returns what the program said while it extracted. */
    async function assertIntact(name: string) {
      await compress([scratch.path('src')], scratch.path(name));
      fs.mkdirSync(scratch.path(`${name}.out`));
      // GNU tar remarks on any time before 1970 or in the future.
      const quiet = program === 'tar' ? ['--warning=no-timestamp'] : [];
      const { stderr } = run(...quiet, '-xpf', name, '-C', `${name}.out`);
      assert.deepEqual(survey(scratch.path(`${name}.out/src`)), survey(scratch.path('src')));
      return stderr;
    }

    it('extracts names, times, modes, links and empty folders as they were', async () => {
      const [split, long] = [`src/${'d'.repeat(90)}/${'f'.repeat(90)}`, `src/${'long'.repeat(60)}`];
      for (const folder of ['src/empty', split, `${long}.d`])
        fs.mkdirSync(scratch.path(folder), { recursive: true });
      fs.chmodSync(scratch.path('src/empty'), 0o1750);
      fs.chmodSync(scratch.write('src/run', noise(70_000)), 0o4751);
      fs.linkSync(scratch.write(long, 'long'), scratch.path('src/second name'));
      fs.linkSync(scratch.write('src/größe 日本\n\\', 'x'.repeat(512)), scratch.path('src/ö'));
      fs.writeFileSync(latin1(scratch.path('src/caf\xe9')), 'not UTF-8');
      fs.symlinkSync('run', scratch.path('src/link'));
      fs.symlinkSync('/nowhere/é'.repeat(20), scratch.path('src/dangling'));
      execFileSync('mkfifo', [scratch.path('src/pipe')]);
      execFileSync('touch', ['-d', '1960-01-02 03:04:05Z', scratch.write('src/old', '')]);
      execFileSync('touch', ['-d', '2300-01-02 03:04:05.000000120Z', scratch.write('src/late', '')]);
      for (const name of ['a.tar', 'a.tar.gz', 'a.tgz', 'a.tar.zst', 'a.tzst'])
        assert.equal(await assertIntact(name), '');
    });

    it('extracts a long name that is not UTF-8', async () => {
      fs.mkdirSync(scratch.path('src'));
      fs.writeFileSync(latin1(scratch.path(`src/${'caf\xe9'.repeat(40)}`)), 'text');
      await assertIntact('a.tar');
    });

    it('finds the entry after one of over 8 GiB, and a large owner id', () => {
      const size = 2 ** 33 + 512;
      const common = { type: 'file', mode: 0o644, uid: 3_000_000, gid: 0, mtimeNs: 0n } as const;
      const path = scratch.write('a.tar', encodeHeader({ ...common, path: 'huge', size }));
      // The content is a hole, which takes no room on the disk.
      fs.truncateSync(path, fs.statSync(path).size + size);
      fs.appendFileSync(
        path,
        Buffer.concat([encodeHeader({ ...common, path: 'next', size: 0 }), Buffer.alloc(1024)]),
      );
      assert.match(run('-tvf', 'a.tar').stdout, /3000000.* 8589935104 .* huge\n.* next\n$/);
    });
  });
