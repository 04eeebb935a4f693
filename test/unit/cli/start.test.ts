import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { script } from '../../fixtures/cli';
import { useScratch } from '../../fixtures/scratch';

describe("the cache of the command's compiled code", () => {
  const scratch = useScratch();
  const cache = 'cli-main.js.cache';
  const read = (name: string) => readFileSync(scratch.path(name));
  const identity = () => statSync(scratch.path(cache), { bigint: true }).ino;
  const help = (...nodeFlags: string[]) => {
    const args = [...nodeFlags, scratch.path('cli.js'), '--help'];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
    assert.deepEqual([status, stderr], [0, '']);
    return stdout;
  };
  beforeEach(() => {
    for (const name of ['cli.js', 'cli-main.js'])
      scratch.write(name, readFileSync(join(dirname(script), name)));
  });

  it('is written by the first run, and taken by the next', () => {
    const expected = help();
    const first = identity();
    assert.equal(help(), expected);
    assert.equal(identity(), first);
  });

  it('is replaced if it is damaged, cut or empty', () => {
    const expected = help();
    const changed = read(cache);
    changed.write('Peek', changed.indexOf('Look inside'));
    for (const bytes of [changed, read(cache).subarray(0, 5000), Buffer.alloc(0)]) {
      scratch.write(cache, bytes);
      assert.equal(help(), expected);
      assert.ok(!read(cache).equals(bytes));
    }
  });

  it('is not taken for other code of the same length', () => {
    assert.match(help(), /Look inside/);
    scratch.write('cli-main.js', read('cli-main.js').toString().replace('Look inside', 'Peek inside'));
    assert.match(help(), /Peek inside/);
  });

  it('is replaced if V8 refuses it', () => {
    const expected = help();
    const first = identity();
    assert.equal(help('--no-opt'), expected);
    assert.notEqual(identity(), first);
  });

  it('is left out, with no litter, where it cannot be written', () => {
    mkdirSync(scratch.path(cache));
    assert.match(help(), /Look inside/);
    assert.deepEqual(readdirSync(scratch.path()).sort(), ['cli-main.js', cache, 'cli.js']);
  });
});
