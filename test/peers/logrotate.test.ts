import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, chmodSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { gzlens, startGzlens } from '../fixtures/cli';
import { minutes } from '../fixtures/logs';
import { useScratch } from '../fixtures/scratch';

const zstd = 'compress\ncompresscmd /usr/bin/zstd\ncompressoptions -q\ncompressext .zst';
const rules = {
  'renames and compresses': 'create\ncompress',
  'compresses a rotation later': 'create\ncompress\ndelaycompress',
  'makes no new file': `nocreate\n${zstd}`,
  'copies and truncates': 'copytruncate',
  'copies, truncates and compresses': 'copytruncate\ncompress',
  'keeps the extension': 'create\ncompress\nextension .log',
};

describe('logs that logrotate rotates', () => {
  const scratch = useScratch();
  const rotate = (rule: string) => {
    const config = scratch.write('config', `"${scratch.path('app.log')}" {\nrotate 50\n${rule}\n}\n`);
    chmodSync(config, 0o600);
    const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
    return promisify(execFile)('logrotate', ['--force', '--state', scratch.path('state'), config], { env });
  };

  for (const [title, rule] of Object.entries(rules))
    it(`are followed and read whole when it ${title}`, async () => {
      const path = scratch.write('app.log', minutes(0, 0));
      const follower = startGzlens(['cat', '--rotated', '--follow', path]);
      let [out, err] = ['', ''];
      follower.stdout.on('data', (chunk) => (out += chunk));
      follower.stderr.on('data', (chunk) => (err += chunk));
      const shown = async (last: number) => {
        while (!out.includes(`minute ${last}\n`)) await once(follower.stdout, 'data');
      };
      try {
        await shown(0);
        for (let round = 0; round < 12; round++) {
          appendFileSync(path, minutes(500 * round + 1, 500 * round + 500));
          // Some rotations come at once, so that the follower misses whole files.
          if (round % 3 === 0) await shown(500 * round + 500);
          await rotate(rule);
        }
        appendFileSync(path, minutes(6001, 6001));
        await shown(6001);
      } finally {
        follower.kill();
      }
      assert.equal(err, '');
      assert.ok(out === minutes(0, 6001));
      assert.ok(gzlens(['cat', '--rotated', path]).out === out);
    });

  it('are read whole when it gives them dates', async () => {
    const path = scratch.path('app.log');
    appendFileSync(path, minutes(0, 1));
    await rotate('create\ncompress\ndateext\ndateyesterday');
    appendFileSync(path, minutes(2, 3));
    await rotate('create\ndateext');
    appendFileSync(path, minutes(4, 5));
    assert.deepEqual(
      [gzlens(['cat', '--rotated', path]).out, readFileSync(path, 'utf8')],
      [minutes(0, 5), minutes(4, 5)],
    );
  });
});
