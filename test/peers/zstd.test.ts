import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { compress, compressBytes, decompress, verify } from '../../src';
import { noise, numberedLines } from '../fixtures/content';
import { join } from '../fixtures/gzip';
import { useScratch } from '../fixtures/scratch';

const zstd = (args: string[], input?: Uint8Array) =>
  execFileSync('zstd', ['-q', ...args], { input, maxBuffer: 2 ** 28 });
const lines = Buffer.from(numberedLines(60_000));

describe('the zstd tool', () => {
  const scratch = useScratch();

  it('reads what we write and append', async () => {
    const path = scratch.path('a.zst');
    const large = Buffer.from(numberedLines(500_000));
    await compress([large, Buffer.alloc(0)], path, { format: 'zstd', level: 1 });
    await compress([lines], path, { append: true, level: 19, checksum: false });
    zstd(['-t', path]);
    assert.ok(zstd(['-dc', path]).equals(join(large, lines)));
  });

  it('writes what we read, with no stated size, small windows and long ones', async () => {
    const content = join(
      noise(5 << 20),
      lines,
      noise(5 << 20),
      lines.map((byte) => byte & 3),
    );
    for (const flags of [
      ['--fast=5'],
      ['-3', '--zstd=wlog=10'],
      ['-9', '--no-check'],
      ['--long=27'],
      ['--long=31'],
      ['-1', '--target-compressed-block-size=300'],
    ])
      assert.ok(content.equals(await decompress(zstd(flags, content))), flags.join());
    assert.ok(lines.equals(await decompress(zstd(['--ultra', '-22'], lines))));
  });

  it('shares a trained dictionary with us, whose id we name', async () => {
    const path = scratch.path('dictionary');
    zstd([
      '--train',
      '-B1000',
      '--maxdict=8000',
      '--dictID=123456',
      scratch.write('lines', lines),
      '-o',
      path,
    ]);
    const dictionary = readFileSync(path);
    for (const content of [lines.subarray(0, 300), lines]) {
      assert.ok(content.equals(await decompress(zstd(['-D', path], content), { dictionary })));
      assert.ok(
        content.equals(
          zstd(['-d', '-D', path], await compressBytes(content, { format: 'zstd', dictionary })),
        ),
      );
    }
    assert.match((await verify(zstd(['-D', path], lines))).problems[0].message, /123456/);
  });
});
