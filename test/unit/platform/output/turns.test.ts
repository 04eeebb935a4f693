import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, linkSync, readFileSync, rmSync, statSync, symlinkSync, truncateSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { compress, concatenate, createWriter, editZip } from '../../../../src';
import { lockTarget } from '../../../../src/platform/output/target-lock';
import { textsOf } from '../../../fixtures/archives';
import { startGzlens } from '../../../fixtures/cli';
import { noise } from '../../../fixtures/content';
import { join, member } from '../../../fixtures/gzip';
import { useScratch } from '../../../fixtures/scratch';
import { itExceptOnWindows } from '../../../fixtures/windows';
import { zip } from '../../../fixtures/zip';

const library = joinPath(__dirname, '../../../../dist/index.js');
const six = [0, 1, 2, 3, 4, 5];
const linesOf = (path: string) => gunzipSync(readFileSync(path)).toString().split('\n').slice(0, -1).sort();
const append = (path: string, text: string) => compress([Buffer.from(text)], path, { append: true });

describe('writers of one file', () => {
  const scratch = useScratch();
  const expected = six.flatMap((process) => six.map((round) => `${process}-${round}`));

  /** Runs `body` six times in each of six processes, with `name` different each time. */
  async function inSixProcesses(body: string) {
    const exits = six.map((process_) => {
      const program = `const g = require(${JSON.stringify(library)});
        (async () => { for (let n = 0; n < 6; n++) { const name = '${process_}-' + n; ${body} } })()
          .catch((error) => { console.error(error.message); process.exitCode = 1; });`;
      const child = spawn(process.execPath, ['-e', program], { cwd: scratch.path() });
      let errors = '';
      child.stderr.on('data', (data) => (errors += data));
      return once(child, 'close').then(([status]) => [status, errors]);
    });
    assert.deepEqual(await Promise.all(exits), Array(6).fill([0, '']));
  }

  it('all append to a file that is not there yet, from six processes', async function () {
    this.timeout(120_000);
    await inSixProcesses(`await g.compress([Buffer.from(name + '\\n')], 'a.gz', { append: true });`);
    assert.deepEqual(linesOf(scratch.path('a.gz')), expected);
    assert.deepEqual(scratch.names(), ['a.gz']);
  });

  it('all change a zip, by edits and appends from six processes', async function () {
    this.timeout(120_000);
    await inSixProcesses(`
      if (n % 2) await g.compress([Buffer.from('x')], 'a.zip', { append: true, name });
      else { const edit = await g.editZip('a.zip'); await edit.add(name, 'x'); await edit.commit(); }`);
    assert.deepEqual(Object.keys(await textsOf(scratch.path('a.zip'))).sort(), expected);
    assert.deepEqual(scratch.names(), ['a.zip']);
  });

  it('all succeed when appends meet concatenations onto the same file', async () => {
    const path = scratch.write('a.gz', member(''));
    await Promise.all(
      six.map((n) =>
        n % 2 ? append(path, `${n}\n`) : concatenate([path, member(`${n}\n`)], path, { force: true }),
      ),
    );
    assert.deepEqual(linesOf(path), six.map(String));
  });

  itExceptOnWindows(
    'Wine has no symbolic links',
    'take turns by any link, also one that leads nowhere yet',
    async () => {
      symlinkSync('a.gz', scratch.path('soft.gz'));
      await Promise.all(six.map((n) => append(scratch.path(n % 2 ? 'a.gz' : 'soft.gz'), `${n}\n`)));
      linkSync(scratch.path('a.gz'), scratch.path('hard.gz'));
      await Promise.all(six.map((n) => append(scratch.path(n % 2 ? 'hard.gz' : 'soft.gz'), `${n}\n`)));
      assert.deepEqual(linesOf(scratch.path('a.gz')), [...six, ...six].map(String).sort());
    },
  );

  it('do not wait for a writer that has written nothing yet', async () => {
    const path = scratch.write('a.gz', member('0\n'));
    const slow = await createWriter(path, { append: true });
    await slow.write('3\n');
    await append(path, '1\n');
    appendFileSync(path, member('2\n'));
    await slow.finish();
    assert.equal(gunzipSync(readFileSync(path)).toString(), '0\n1\n2\n3\n');
  });

  it('wait for a writer that has flushed, unless they are cancelled', async () => {
    const path = scratch.path('a.bgz');
    const first = await createWriter(path);
    await first.write('1\n');
    await first.flush();
    const controller = new AbortController();
    const options = { append: true, signal: controller.signal, onWait: () => controller.abort() };
    await assert.rejects(compress([Buffer.from('never\n')], path, options), { name: 'AbortError' });
    const second = append(path, '3\n');
    await first.write('2\n');
    await Promise.all([first.finish(), second]);
    assert.equal(gunzipSync(readFileSync(path)).toString(), '1\n2\n3\n');
  });

  const writers = {
    'an append': (path, options) =>
      compress([Buffer.from('1')], path, { ...options, name: 'new', append: true }),
    'an edit': async (path, options) => {
      const edit = await editZip(path, options);
      await edit.add('new', '1');
      await edit.commit();
    },
  };
  for (const [title, write] of Object.entries(writers))
    it(`judge the file by what the one before them leaves, for ${title}`, async () => {
      // Until the lock is free, it looks like a part of a larger file, which is refused.
      const path = scratch.write('a.zip.001', zip([{ name: 'old', content: '0' }]).subarray(0, 50));
      scratch.write('a.zip.002', zip([{ name: 'old', content: '0' }]).subarray(50));
      const lock = await lockTarget(path, {});
      const onWait = () => {
        rmSync(scratch.path('a.zip.002'), { force: true });
        scratch.write('a.zip.001', zip([{ name: 'old', content: '0' }]));
        void lock.release();
      };
      await write(path, { onWait }).finally(() => lock.release());
      assert.deepEqual(await textsOf(path), { old: '0', new: '1' });
    });

  it('go past an edit that is left open, which then refuses to commit over them', async () => {
    const path = scratch.path('a.zip');
    await compress([Buffer.from('0')], path, { name: 'old' });
    const forgotten = await editZip(path);
    await forgotten.add('late', '1');
    await compress([Buffer.from('2')], path, { name: 'new', append: true });
    await assert.rejects(forgotten.commit(), { code: 'changed' });
    assert.deepEqual(await textsOf(path), { old: '0', new: '2' });
  });

  describe('after one was killed in the middle of an append', () => {
    const old = join(member('old\n'), Buffer.alloc(50));

    async function killAppend() {
      const path = scratch.write('a.gz', old);
      const child = startGzlens(['compress', '--append', '--level', '0', '--threads', '1', '-o', path]);
      child.stdin.on('error', () => undefined).write(noise(8 << 20));
      while (statSync(path).size < 6 << 20) await setTimeout(5);
      child.kill('SIGKILL');
      await once(child, 'exit');
      return path;
    }

    it('take its bytes back and go on', async () => {
      const path = await killAppend();
      await append(path, 'new\n');
      assert.equal(gunzipSync(readFileSync(path)).toString(), 'old\nnew\n');
      assert.deepEqual(scratch.names(), ['a.gz']);
    });

    it('cut nothing when another program has appended since', async () => {
      const path = await killAppend();
      truncateSync(path, statSync(path).size - 100);
      appendFileSync(path, member('theirs\n'));
      const before = readFileSync(path);
      await assert.rejects(append(path, 'new\n'), /Run recover/);
      assert.ok(readFileSync(path).equals(before));
    });
  });

  describe('beside another program that appends', () => {
    const theirs = member('theirs\n');

    it('leave the padding once its bytes follow that', async () => {
      const old = join(member('old\n'), Buffer.alloc(50));
      const path = scratch.write('a.gz', old);
      const writer = await createWriter(path, { append: true });
      appendFileSync(path, theirs);
      await assert.rejects(writer.finish(), { code: 'changed' });
      assert.deepEqual(readFileSync(path), join(old, theirs));
    });

    it('leave its bytes when they abort', async () => {
      const path = scratch.write('a.gz', member('old\n'));
      const writer = await createWriter(path, { append: true, level: 0, threads: 1 });
      await writer.write(noise(8 << 20));
      appendFileSync(path, theirs);
      await writer.abort();
      assert.ok(readFileSync(path).includes(theirs));
    });

    it('do not replace an input that it has added to', async () => {
      const path = scratch.write('a.gz', member('old\n'));
      async function* later() {
        appendFileSync(path, theirs);
        yield member('new\n');
      }
      await assert.rejects(concatenate([path, later()], path, { force: true }), { code: 'changed' });
      assert.deepEqual(linesOf(path), ['old', 'theirs']);
    });
  });
});
