import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { concatenate, open } from '../../src';
import { numberedLines, withUtf16Inside } from '../fixtures/content';
import { join } from '../fixtures/gzip';
import { checkRestartPoints, passOver } from '../fixtures/passes';
import { useScratch } from '../fixtures/scratch';
import { toArray } from '../fixtures/sources';
import { machineCode } from '../fixtures/tool-made';
import { applyEdits, edits, place, within } from '../fuzz/edits';
import { contents } from '../fuzz/members';
import { assertPrefix, assertSame, readAll } from '../fuzz/reading';

/** Raise it for a longer search. */
const numRuns = Number(process.env.GZLENS_RUNS ?? 20);

function run(command: string, input: Uint8Array) {
  const [program, ...args] = command.split(/ +/).filter(Boolean);
  const { stdout, status, error } = spawnSync(program, [...args, '-c'], { input, maxBuffer: 2 ** 28 });
  // A program that meets damage may leave its input unread.
  if (error && status === null) throw error;
  return { output: stdout, isOk: status === 0 };
}

const words = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((all) => all.join(' '));
const oneOf = (...choices: string[]) => fc.constantFrom(...choices);
const lzmaOptions = fc
  .tuple(
    oneOf('4k', '64k', '1M'),
    fc.nat(4),
    fc.nat(4),
    fc.nat(4),
    oneOf('mode=fast,mf=hc4', 'mode=normal,nice=273'),
  )
  .map(
    ([dictionary, lc, lp, pb, mode]) =>
      `dict=${dictionary},lc=${lc},lp=${Math.min(lp, 4 - lc)},pb=${pb},${mode}`,
  );
const filter = oneOf(
  '',
  '',
  '--x86',
  '--x86=start=77',
  '--arm64',
  '--arm64=start=4096',
  '--arm',
  '--armthumb',
  '--powerpc',
  '--sparc',
  '--delta=dist=1',
  '--delta=dist=256',
);

const tools = {
  xz: words(
    oneOf('xz -C crc32', 'xz -C crc64', 'xz -C sha256', 'xz -C none'),
    oneOf('', '--block-size=30000', '-T2 --block-size=70000'),
    filter,
    filter,
    lzmaOptions.map((each) => `--lzma2=${each}`),
  ),
  lzma: lzmaOptions.map((each) => `xz --format=lzma --lzma1=${each}`),
  bzip2: words(oneOf('bzip2', 'pbzip2 -b1'), oneOf('-1', '-2', '-9')),
  lz4: words(
    oneOf('lz4 -1', 'lz4 -9', 'lz4 --fast=9', 'lz4 -l'),
    oneOf('-B4', '-B5', '-B7', '-B100'),
    oneOf('', '-BD'),
    oneOf('', '-BX'),
    oneOf('', '--no-frame-crc'),
  ),
  brotli: words(
    oneOf('brotli -q 0', 'brotli -q 5', 'brotli -q 9'),
    oneOf('-w 10', '-w 17', '-w 24', '--large_window=26'),
  ),
  compress: fc.integer({ min: 10, max: 16 }).map((bits) => `compress -f -b ${bits}`),
};
const readers = {
  xz: 'xz -d',
  lzma: 'xz -d --format=lzma',
  bzip2: 'bzip2 -d',
  lz4: 'lz4 -d',
  brotli: 'brotli -d',
  compress: 'gzip -d',
};
const content = fc.oneof(contents(3000, machineCode(5000)), contents(200_000, machineCode(300_000, 1)));

for (const [format, commands] of Object.entries(tools)) {
  describe(`the ${format} tool`, function () {
    this.timeout(numRuns * 3000);
    const options = { brotli: format === 'brotli' };

    it('writes what we read, from the start and from any restart point', () =>
      fc.assert(
        fc.asyncProperty(commands, content, async (command, bytes) => {
          const { output, isOk } = run(command, bytes);
          // lz4 fails on some contents when its blocks are tiny.
          fc.pre(isOk);
          const read = await readAll(output, options);
          assert.deepEqual(read.problems, []);
          assertSame(read.content, bytes);
          await checkRestartPoints(output, options);
        }),
        { numRuns, endOnFailure: true },
      ));

    it('gives no more of a cut file than we do', () =>
      fc.assert(
        fc.asyncProperty(commands, content, place, async (command, bytes, at) => {
          const { output } = run(command, bytes);
          const cut = output.subarray(0, within(at, output.length));
          const [ours, theirs] = [await readAll(cut, options), run(readers[format], cut)];
          assertPrefix(ours.content, bytes);
          assertPrefix(theirs.output, ours.content);
          if (!theirs.isOk) assert.notDeepEqual(ours.problems, []);
        }),
        { numRuns, endOnFailure: true },
      ));

    it('reads a changed file as we do, if we find no fault in it', () =>
      fc.assert(
        fc.asyncProperty(commands, contents(3000), edits(), async (command, bytes, list) => {
          const changed = applyEdits(run(command, bytes).output, list);
          const [ours, theirs] = [await readAll(changed, options), run(readers[format], changed)];
          if (ours.problems.length === 0) assertSame(ours.content, theirs.output);
        }),
        { numRuns, endOnFailure: true },
      ));
  });
}

describe('large files from those tools', function () {
  this.timeout(300_000);
  const scratch = useScratch();
  let log: Buffer;
  before(() => (log = Buffer.from(numberedLines(900_000))));

  for (const command of ['xz -0 -T2 --block-size=12M', 'xz -0 --block-size=1M', 'pbzip2 -1']) {
    it(`are read by threads as by one, also if damaged: ${command}`, async () => {
      // The first blocks are never tallied, since the index must see content to learn how lines end.
      const file = join(...Array(2).fill(run(command, log).output));
      const damaged = join(file.subarray(0, 1_000_000), 'damage', file.subarray(1_000_006));
      for (const bytes of [file, damaged]) {
        const alone = await passOver(bytes, { threads: 1 });
        const [tallying, reading] = [
          await passOver(bytes, { threads: 3 }),
          await passOver(bytes, { threads: 2, content: true }),
        ];
        assert.deepEqual(
          [tallying.found, reading.found, reading.digest],
          [alone.found, alone.found, alone.digest],
        );
        assert.ok(
          tallying.tallied > 0,
          `no thread was used on the ${bytes === file ? 'whole' : 'damaged'} file`,
        );
        assert.equal(alone.index.report.errorCount, Number(bytes === damaged));
      }
    });
  }

  for (const command of ['xz -0 --block-size=1M', 'pbzip2 -1']) {
    it(`have the same lines on threads as on one where the text changes to UTF-16: ${command}`, async () => {
      const file = join(...Array(2).fill(run(command, withUtf16Inside(log)).output));
      const tallying = await passOver(file, { threads: 3 });
      assert.deepEqual(tallying.found, (await passOver(file, { threads: 1 })).found);
      assert.deepEqual([tallying.index.lineEnds, tallying.tallied > 0], [2 * 905_000, true]);
    });
  }

  for (const command of ['xz -1', 'xz -0 -T2 --block-size=20M', 'xz -0 --format=lzma', 'lz4 -BD -B5']) {
    it(`give a far line from a cached index, with little of the file read: ${command}`, async () => {
      const path = scratch.write('log', run(command, log).output);
      const first = await open(path);
      await first.scan();
      await first.close();
      const file = await open(path);
      let least = Infinity;
      const onProgress = ({ done, total }) => (least = Math.min(least, done / total));
      const lines = await toArray(file.lines({ line: 899_999, onProgress }));
      await file.close();
      assert.deepEqual(
        lines.map(({ text }) => text),
        log.toString().split('\n').slice(899_998, -1),
      );
      assert.ok(least > 0.5 && least <= 1, `decoding started at ${least} of the file`);
    });
  }

  it('are read by them once we have concatenated them', async () => {
    for (const [format, commands] of [
      ['xz', ['xz', 'xz -C none']],
      ['bzip2', ['bzip2', 'pbzip2']],
      ['lz4', ['lz4', 'lz4 -l']],
    ] as const) {
      await concatenate(
        commands.map((command, at) => run(command, Buffer.from(`${at}\n`)).output),
        scratch.path(format),
      );
      assert.deepEqual(run(readers[format], readFileSync(scratch.path(format))), {
        output: Buffer.from('0\n1\n'),
        isOk: true,
      });
    }
  });
});
