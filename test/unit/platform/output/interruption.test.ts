import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { compress, concatenate, extract, open, recover, saveContent, saveMembers } from '../../../../src';
import { script, startGzlens } from '../../../fixtures/cli';
import { noise } from '../../../fixtures/content';
import { join, member } from '../../../fixtures/gzip';
import { useScratch } from '../../../fixtures/scratch';
import { itExceptOnWindows } from '../../../fixtures/windows';

const old = join(member('old'), Buffer.alloc(100));
const force = { force: true };

const operations = {
  compress: (from, to, task) => compress([from], to, { ...task, ...force }),
  'compress --append': (from, to, task) => compress([from], to, { ...task, append: true }),
  concat: (from, to, task) => concatenate([from], to, { ...task, ...force }),
  'concat --single': (from, to, task) => concatenate([from], to, { ...task, ...force, single: true }),
  extract: (from, to, task) => extract(from, `${to}/..`, { ...task, ...force }),
  'save-content': (from, to, task) => saveContent(from, to, { ...task, ...force }),
  'save-members --members 1-': (from, to, task) => saveMembers(from, to, { ...task, ...force }),
  recover: (from, to, task) => recover(from, to, { ...task, ...force }),
};

describe('a write that is interrupted', () => {
  const scratch = useScratch();
  const part = member(noise(8 << 20), { name: 'target.gz', level: 0 });
  const input = join(...Array(12).fill(part));
  const target = () => scratch.path('out/target.gz');

  beforeEach(() => {
    mkdirSync(scratch.path('out'));
    scratch.write('out/target.gz', old);
    scratch.write('in.gz', input);
  });

  const bytesWritten = () =>
    readdirSync(scratch.path('out'), { recursive: true, encoding: 'utf8' })
      .map((name) => statSync(scratch.path(`out/${name}`), { throwIfNoEntry: false }))
      .reduce((sum, stats) => sum + (stats?.isFile() ? stats.size : 0), -old.length);

  function assertUntouched() {
    assert.deepEqual(readdirSync(scratch.path('out')), ['target.gz']);
    assert.ok(readFileSync(target()).equals(old));
  }

  for (const [command, call] of Object.entries(operations)) {
    const args = () => [
      ...command.split(' '),
      scratch.path('in.gz'),
      '--force',
      '-o',
      command === 'extract' ? scratch.path('out') : target(),
    ];

    async function signalled(signal: NodeJS.Signals) {
      const child = startGzlens(args());
      const exit = once(child, 'exit');
      while (child.exitCode === null && bytesWritten() <= 0) await setTimeout(1);
      child.kill(signal);
      return exit;
    }

    describe(command, () => {
      // A limit on the size of files fails a write part of the way through, as a full disk does.
      itExceptOnWindows('there is no ulimit', 'changes nothing when there is no room', () => {
        const limited = ['-c', 'trap "" XFSZ; ulimit -f 2000; exec "$@"', 'sh', process.execPath, script];
        const { status, stderr } = spawnSync('sh', [...limited, ...args()], { encoding: 'utf8' });
        assert.match(stderr, /^gzlens: Cannot write .*target\.gz: .*\n$/);
        assert.equal(status, 1);
        assertUntouched();
      });

      it('changes nothing when cancelled', async () => {
        const controller = new AbortController();
        const onProgress = () => bytesWritten() > 0 && controller.abort();
        const task = { signal: controller.signal, onProgress };
        await assert.rejects(call(scratch.path('in.gz'), target(), task), { name: 'AbortError' });
        assertUntouched();
      });

      it('changes nothing when its input changes', async () => {
        const onProgress = () => bytesWritten() > 0 && truncateSync(scratch.path('in.gz'), part.length * 11);
        await assert.rejects(call(scratch.path('in.gz'), target(), { onProgress }), { code: 'changed' });
        assertUntouched();
      });

      itExceptOnWindows('a test cannot send Ctrl+C', 'changes nothing at Ctrl+C', async () => {
        assert.deepEqual(await signalled('SIGINT'), [130, null]);
        assertUntouched();
      });

      it('leaves the old members readable when killed', async () => {
        assert.deepEqual(await signalled('SIGKILL'), [null, 'SIGKILL']);
        if (!command.includes('append')) return assert.ok(readFileSync(target()).equals(old));
        const file = await open(target());
        assert.equal(Buffer.from(await (await file.member(1)).read()).toString(), 'old');
        await file.close();
      });
    });
  }
});
