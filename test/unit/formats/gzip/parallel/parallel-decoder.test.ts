import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { join as joinPath } from 'node:path';
import { constants, crc32, deflateRawSync } from 'node:zlib';
import { noise, withUtf16Inside } from '../../../../fixtures/content';
import { bgzf, header, join, littleEndian, member, patched, split } from '../../../../fixtures/gzip';
import { largeFiles, log, MiB } from '../../../../fixtures/large-files';
import { passOver } from '../../../../fixtures/passes';
import { useScratch } from '../../../../fixtures/scratch';

const files = {
  ...largeFiles,
  'members that store gzip files': () => {
    const inner = split(noise(5 * MiB), 5000).map((part) => member(part));
    const file = join(...split(Buffer.concat(inner), 40_000).map((part) => member(part, { level: 0 })));
    return { file, content: Buffer.concat(inner) };
  },
  'BGZF whose text changes to UTF-16 and back': () => {
    const content = withUtf16Inside(log());
    return { file: bgzf(content), content };
  },
  'BGZF whose ratio leaps, without its end block': () => {
    const content = join(noise(5 * MiB), Buffer.alloc(40 * MiB), noise(MiB));
    return { file: bgzf(content).subarray(0, -28), content };
  },
};

const dying = 'threads.Worker.prototype.postMessage = threads.Worker.prototype.terminate';
const breakdowns = [dying, 'threads.Worker = undefined', 'delete globalThis.WebAssembly'];

describe('threads', () => {
  const scratch = useScratch();

  for (const [title, make] of Object.entries(files)) {
    it(`yield just what one thread does for ${title}, with and without an index`, async () => {
      const { file, content } = make();
      const serial = await passOver(file, { threads: 1 });
      assert.deepEqual(
        [serial.digest, serial.tallied],
        [createHash('sha256').update(content).digest('hex'), 0],
      );

      for (const hints of [undefined, serial.index]) {
        const counted = await passOver(file, { threads: 3, hints });
        const read = await passOver(file, {
          threads: 2,
          hints,
          content: true,
          engine: hints ? 'wasm' : 'pako',
        });
        assert.deepEqual(
          [counted.found, read.found, read.digest],
          [serial.found, serial.found, serial.digest],
        );
        if (!hints) assert.equal(counted.tallied > 0, title !== 'one member');
        else if (content.length > 16 * MiB) assert.ok(counted.tallied > content.length / 4);
      }
    });
  }

  it('never trust an index: a byte that has changed since is found', async () => {
    const file = member(log(), { level: 0 });
    const { index } = await passOver(file, { threads: 1 });
    const rotten = patched(file, 13 * MiB + 77, 0);
    const found = await passOver(rotten, { threads: 2, hints: index });
    assert.deepEqual(found.found, (await passOver(rotten, { threads: 1 })).found);
    assert.equal(found.index.report.problems[0].kind, 'crc-mismatch');
  });

  /** Verifies a file with the built library in a process of its own, after running `setUp` there. */
  function verifyApart(file: Buffer, setUp: string) {
    const script = `const threads = require('node:worker_threads');
      let started = 0;
      threads.Worker = class extends threads.Worker { constructor(...args) { super(...args); started++; } };
      ${setUp};
      require(process.argv[1]).verify(process.argv[2], { threads: 2, cache: false })
        .then(({ size, errorCount }) => console.log(JSON.stringify({ size, errorCount, started })));`;
    const library = joinPath(__dirname, '../../../../../dist/index.js');
    return JSON.parse(
      spawnSync(process.execPath, ['-e', script, library, scratch.write('a.gz', file)]).stdout.toString(),
    );
  }

  it('are not started for a file under 4 MiB, and do not keep a process alive', () => {
    assert.deepEqual(verifyApart(bgzf(noise(3.9e6)), ''), { size: 3.9e6, errorCount: 0, started: 0 });
    assert.deepEqual(verifyApart(bgzf(noise(9e6)), ''), { size: 9e6, errorCount: 0, started: 1 });
  });

  it('are done without when they die or cannot start, as is WebAssembly', () => {
    for (const setUp of breakdowns) {
      const { size, errorCount } = verifyApart(bgzf(noise(9e6)), setUp);
      assert.deepEqual([size, errorCount], [9e6, 0]);
    }
  });

  it('are started for one large member, which is also read without them', () => {
    const blocks = deflateRawSync(log(), { level: 1, finishFlush: constants.Z_SYNC_FLUSH });
    const parts = Array<Buffer>(Math.ceil((66 * MiB) / blocks.length)).fill(log());
    const size = parts.length * log().length;
    const crc = parts.reduce((sum, part) => crc32(part, sum), 0);
    const file = join(
      header(),
      ...parts.map(() => blocks),
      [3, 0],
      littleEndian(crc, 4),
      littleEndian(size, 4),
    );
    assert.deepEqual(verifyApart(file, ''), { size, errorCount: 0, started: 1 });
    for (const setUp of breakdowns) {
      const found = verifyApart(file, setUp);
      assert.deepEqual([found.size, found.errorCount], [size, 0]);
    }
  });
});
