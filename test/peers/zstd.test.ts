import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { compress, compressBytes, decompress, verify } from '../../src';
import { noise, numberedLines } from '../fixtures/content';
import { join } from '../fixtures/gzip';
import { checkRestartPoints } from '../fixtures/passes';
import { useScratch } from '../fixtures/scratch';
import { trainedDictionary } from '../fixtures/zstd';
import { applyEdits, edits } from '../fuzz/edits';

const zstd = (args: string[], input?: Uint8Array) =>
  execFileSync('zstd', ['-q', ...args], { input, maxBuffer: 2 ** 28 });
const lines = Buffer.from(numberedLines(60_000));

/** Raise it for a longer search. */
const numRuns = Number(process.env.GZLENS_RUNS ?? 20);

/** Stretches that become compressed, stored and run blocks. */
const stretches = fc
  .tuple(fc.constantFrom('lines', 'few values', 'noise', 'run'), fc.nat(300_000), fc.nat(255))
  .map(([kind, size, seed]) => {
    if (kind === 'lines') return lines.subarray(seed * 1000, seed * 1000 + size);
    if (kind === 'run') return Buffer.alloc(size, seed);
    return noise(size, seed).map((byte) => (kind === 'noise' ? byte : byte & 7));
  });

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

  it('writes what we read alike from the start and from any restart point, damaged or not', async function () {
    this.timeout(numRuns * 3000);
    const dictionaries = [undefined, trainedDictionary, lines.subarray(0, 50_000)];
    const flagLists = fc.tuple(
      fc.constantFrom('--fast=3', '-1', '-3', '-7', '-13', '-16'),
      // The windows are small, so that a few megabytes hold several restart points.
      fc.integer({ min: 10, max: 17 }).chain((log) => fc.constantFrom(`--zstd=wlog=${log}`, `--long=${log}`)),
      fc.constantFrom('--check', '--no-check'),
      fc.constantFrom('--no-progress', '--target-compressed-block-size=1500'),
    );
    await fc.assert(
      fc.asyncProperty(
        flagLists,
        fc.array(stretches, { maxLength: 8 }),
        fc.constantFrom(...dictionaries),
        edits(),
        async (flags, parts, dictionary, damage) => {
          const content = join(...parts, lines, ...parts);
          const given = dictionary ? ['-D', scratch.write('dictionary', dictionary)] : [];
          const file = zstd([...flags, ...given], content);
          assert.ok(content.equals(await decompress(file, { dictionary })));
          assert.ok((await checkRestartPoints(file, { dictionary })) > 0);
          // The magic number is spared, without which the file would not be opened.
          const damaged = join(file.subarray(0, 4), applyEdits(file.subarray(4), damage), file);
          await checkRestartPoints(damaged, { dictionary });
        },
      ),
      { numRuns, endOnFailure: true },
    );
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
