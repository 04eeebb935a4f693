import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { script } from '../fixtures/cli';
import { join, member } from '../fixtures/gzip';
import { useScratch } from '../fixtures/scratch';
import { tar } from '../fixtures/tar';

const MiB = 2 ** 20;

// Limits that take long to reach are in bench/limits.ts; nesting and zstd's window are with their formats.
describe('each limit, with a small heap', () => {
  const scratch = useScratch();
  const verify = (bytes: Buffer) =>
    spawnSync(process.execPath, ['--max-old-space-size=96', script, 'verify', scratch.write('a', bytes)], {
      encoding: 'utf8',
      timeout: 50_000,
    });
  const longName = (size: number) =>
    tar([{ name: 'long', type: 'L', content: 'n'.repeat(size) }, { name: 'a' }]);

  const limits: [string, number, (size: number) => Buffer, RegExp][] = [
    ['a name', MiB, (size) => member('a', { name: 'n'.repeat(size) }), /limit of 1 MiB/],
    ['a comment', MiB, (size) => member('a', { comment: 'c'.repeat(size) }), /limit of 1 MiB/],
    ["a tar's long name", 16 * MiB, longName, /limit of 16 MiB/],
  ];
  for (const [title, limit, make, message] of limits) {
    it(`of ${title} is reached, and named when it is passed`, () => {
      assert.equal(verify(make(limit)).status, 0);
      const { status, stderr } = verify(make(limit + 1));
      assert.equal(status, 1);
      assert.match(stderr, message);
    });
  }

  it('of a banner is reached, and past it the file is what it starts as', () => {
    const statuses = [65_536, 65_537].map((size) => verify(join('b'.repeat(size), member('a'))).status);
    assert.deepEqual(statuses, [2, 1]);
  });
});
