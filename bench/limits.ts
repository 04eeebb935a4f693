// Times the worst inputs at two sizes, and the limits that take long to reach. bench/run.mjs runs it.
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, rmSync, writeSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { constants, crc32, deflateRawSync } from 'node:zlib';
import { script } from '../test/fixtures/cli';
import { header, join, littleEndian, member } from '../test/fixtures/gzip';
import { storedBlock, storedFrame, zstdMagic } from '../test/fixtures/zstd';

const path = joinPath(process.argv[2], 'limits.tmp');
const MiB = 2 ** 20;
const nothing = Buffer.alloc(0);

/** A file of `start`, `count` times `part`, and `end`. */
function write(part: Buffer, count: number, start: Buffer = nothing, end: Buffer = nothing): void {
  const file = openSync(path, 'w');
  writeSync(file, start);
  const batch = Math.ceil(MiB / part.length);
  const parts = Buffer.alloc(batch * part.length, part);
  for (let left = count; left > 0; left -= batch)
    writeSync(file, parts, 0, Math.min(left, batch) * part.length);
  writeSync(file, end);
  closeSync(file);
}

/** One member of so many MiB of one letter. */
function writeRun(mebibytes: number): void {
  const content = Buffer.alloc(MiB, 'a');
  let crc = 0;
  for (let count = 0; count < mebibytes; count++) crc = crc32(content, crc);
  const end = join([3, 0], littleEndian(crc, 4), littleEndian((mebibytes * MiB) % 2 ** 32, 4));
  write(deflateRawSync(content, { finishFlush: constants.Z_FULL_FLUSH }), mebibytes, header(), end);
}

/** With a heap of 256 MiB, and for two minutes at most. */
function time(args = ['verify']) {
  const peak = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
  const start = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    ['--max-old-space-size=256', '--import', peak, script, ...args, '--no-cache', path],
    { encoding: 'utf8', timeout: 120_000, maxBuffer: 64 * MiB },
  );
  const seconds = (performance.now() - start) / 1000;
  const lines = stderr.trim().split('\n');
  if (status === null || status > 2) throw new Error(`It ran out of time or memory:\n${stderr.slice(-500)}`);
  return {
    seconds,
    said: lines.at(-2) ?? '',
    text: `${seconds.toFixed(2).padStart(6)} s ${(Number(lines.at(-1)) / 1024).toFixed(0).padStart(4)} MiB, exit ${status}`,
  };
}

const worstCases: [string, (scale: number) => void, string[]?][] = [
  [
    '2 million empty blocks',
    (scale) => write(join([0, 0, 0, 255, 255]), 2e6 * scale, header(), join([3, 0], Buffer.alloc(8))),
  ],
  ['1 million empty members', (scale) => write(member(''), 1e6 * scale)],
  ['500,000 false headers', (scale) => write(join(header(), [7]), 5e5 * scale, member('a'))],
  [
    '500,000 headers whose names never end',
    (scale) => write(join([0x1f, 0x8b, 8, 8], 'abcdef'), 5e5 * scale, member('a')),
  ],
  ['one line of 100 MiB, searched', (scale) => writeRun(100 * scale), ['grep', '-c', 'a[bc]']],
  ['a thousandfold ratio, 1 GiB', (scale) => writeRun(1024 * scale)],
  [
    '1 million empty zstd blocks',
    (scale) => write(storedBlock('', false), 1e6 * scale, join(zstdMagic, [0, 0]), storedBlock('')),
  ],
  ['200,000 empty zstd frames', (scale) => write(storedFrame(''), 2e5 * scale)],
];

for (const [title, make, args] of worstCases) {
  const [small, large] = [1, 10].map((scale) => (make(scale), time(args)));
  console.log(
    `  ${title.padEnd(40)}${small.text};  tenfold ${large.text}, ${(large.seconds / small.seconds).toFixed(1)} times as long`,
  );
}
write(member(''), 1e7 + 1);
const { text, said } = time();
console.log(`  ${'10 million members and one'.padEnd(40)}${text}: ${said}`);
rmSync(path);
