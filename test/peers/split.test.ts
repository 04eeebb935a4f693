import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { verify } from '../../src';
import { salvageOf } from '../fixtures/archives';
import { noise, numberedLines } from '../fixtures/content';
import { writeParts } from '../fixtures/parts';
import { useScratch } from '../fixtures/scratch';

describe('archives that other programs write in several files', () => {
  const scratch = useScratch();
  const files = { a: noise(100_000, 1), b: noise(100_000, 2), c: Buffer.from(numberedLines(5000)) };
  const run = (command: string) =>
    execFileSync('sh', ['-c', command], { cwd: scratch.path(), stdio: 'pipe' });
  beforeEach(() => writeParts(scratch, files));

  for (const [command, first, second] of [
    ['zip -s 64k x.zip a b c', 'x.zip', 'x.z02'],
    ['zip -s 64k -fz x.zip a b c', 'x.zip', 'x.z02'],
    ['zip -s 64k -0 x.zip a b c', 'x.z01', 'x.z02'],
    ['7z a -v64k x.zip a b c', 'x.zip.001', 'x.zip.002'],
    ['7z a -v64k x.tar a b c', 'x.tar.001', 'x.tar.002'],
    ['tar cz a b c | split -d -b 64k - x.tgz.', 'x.tgz.00', 'x.tgz.01'],
  ]) {
    it(`are read after ${command}, and a missing part is named`, async () => {
      run(command);
      for (const name of [first, second])
        assert.deepEqual(await salvageOf(scratch.path(name)), { contents: files, messages: [] });
      rmSync(scratch.path(second));
      const { problems } = await verify(scratch.path(first));
      assert.ok(problems.length > 0);
      for (const { message } of problems.filter(({ message }) => !message.includes('the tar has only')))
        assert.ok(message.endsWith(`the part ${second} is missing`), message);
    });
  }

  it('are decrypted across parts', async () => {
    run('zip -s 64k -P secret old.zip a b c && 7z a -v64k -psecret -mem=AES256 aes.zip a b c');
    for (const name of ['old.zip', 'aes.zip.001']) {
      const { entryCount, problems } = await verify(scratch.path(name), { password: 'secret' });
      assert.deepEqual([entryCount, problems], [3, []]);
    }
  });
});
