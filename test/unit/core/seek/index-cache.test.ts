import assert from 'node:assert/strict';
import {
  appendFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join as joinPath } from 'node:path';
import { open, type ReaderOptions, verify } from '../../../../src';
import { IndexCache } from '../../../../src/core/seek/index-cache';
import { clearCache } from '../../../../src/platform/cache/cache-folder';
import { cacheLimit } from '../../../../src/platform/files/cache-paths';
import { FileSource } from '../../../../src/platform/files/file-source';
import { gzlens } from '../../../fixtures/cli';
import { numberedLines } from '../../../fixtures/content';
import { join, member, patched } from '../../../fixtures/gzip';
import { largeFiles, lineCount, log, MiB } from '../../../fixtures/large-files';
import { useScratch } from '../../../fixtures/scratch';
import { toArray } from '../../../fixtures/sources';
import { itExceptOnWindows } from '../../../fixtures/windows';

const onProblem = () => undefined;

describe('the index cache', () => {
  const scratch = useScratch();
  const sharedFolder = process.env.GZLENS_CACHE_DIR;
  beforeEach(() => (process.env.GZLENS_CACHE_DIR = scratch.path('cache')));
  afterEach(() => (process.env.GZLENS_CACHE_DIR = sharedFolder));

  const entries = () =>
    existsSync(scratch.path('cache'))
      ? readdirSync(scratch.path('cache')).map((name) => joinPath(scratch.path('cache'), name))
      : [];
  const writeLog = () => scratch.write('app.log.gz', largeFiles['one member']().file);

  /** How much content the cache covers for a file, as it is now. */
  async function covered(path: string) {
    const source = await FileSource.open(path);
    const index = await IndexCache.of(source, { format: 'gzip', hasMembers: true, options: {} })?.load();
    await source.close();
    return index?.report.size ?? 0;
  }

  /** All that a scan finds, and where in the file it started. */
  async function scan(path: string, options?: ReaderOptions) {
    const file = await open(path, options);
    let startedAt: number | undefined;
    const report = await file.scan({ onProgress: ({ done }) => (startedAt ??= done) });
    const members = (await toArray(file.members())).map((each) => ({ ...each }));
    const lines = await toArray(file.lines({ line: lineCount - 9000, onProblem }));
    await file.close();
    return { found: { report, members, lines }, startedAt: startedAt! };
  }

  for (const [title, make] of Object.entries(largeFiles)) {
    it(`gives the same for ${title} as a pass does, without the pass`, async () => {
      const { file } = make();
      const path = scratch.write('a.gz', file);
      const [first, second] = [await scan(path), await scan(path)];
      assert.deepEqual(second.found, first.found);
      assert.ok(first.startedAt < file.length / 4 && second.startedAt > 0.95 * file.length);
    });

    it(`goes on from where the index of ${title} ends when the file has grown`, async () => {
      const { file } = make();
      const cut = Math.floor(0.8 * file.length);
      const path = scratch.write('a.gz', file.subarray(0, cut));
      await scan(path);
      appendFileSync(path, file.subarray(cut));
      const grown = await scan(path);
      assert.deepEqual(grown.found, (await scan(path, { cache: false })).found);
      assert.ok(grown.startedAt > 0.7 * file.length);
    });
  }

  it('keeps what a partial pass has learned', async () => {
    const path = writeLog();
    const file = await open(path);
    await file.read({ offset: 20 * MiB, length: 1 });
    await file.close();
    const size = await covered(path);
    assert.ok(size >= 16 * MiB && size < 26 * MiB);
    assert.deepEqual((await scan(path)).found, (await scan(path, { cache: false })).found);
  });

  itExceptOnWindows('Windows has no Unix permissions', 'is private, and not beside the file', async () => {
    await verify(writeLog());
    assert.deepEqual(scratch.names(), ['app.log.gz', 'cache']);
    assert.deepEqual(
      [scratch.path('cache'), ...entries()].map((path) => statSync(path).mode & 0o777),
      [0o700, 0o600],
    );
  });

  it('keeps nothing for a small file, or when it is switched off', async () => {
    await scan(scratch.write('small.gz', member(numberedLines(50_000))));
    await scan(writeLog(), { cache: false });
    await verify(writeLog(), { cache: false });
    assert.deepEqual(entries(), []);
  });

  it('notices a file that was replaced by one of the same size and time, or changed and then grown', async () => {
    const stored = (content: Buffer) => join(member(content, { level: 0 }), member('end'));
    const path = scratch.write('a.gz', stored(log()));
    for (const added of ['', member('more')]) {
      writeFileSync(path, stored(log()));
      utimesSync(path, 1e9, 1e9);
      await scan(path);
      assert.ok((await covered(path)) > 0);
      // The trailer is kept, so that one byte is the only difference.
      writeFileSync(path, join(patched(stored(log()), 11 * MiB, 10), added));
      utimesSync(path, 1e9, 1e9);
      assert.equal(await covered(path), 0);
      assert.equal((await scan(path)).found.report.problems[0].kind, 'crc-mismatch');
    }
  });

  it('rebuilds an entry that is corrupt, cut, of another version or of another file', async () => {
    await verify(scratch.write('other.gz', largeFiles.BGZF().file));
    const foreign = readFileSync(entries()[0]);
    await clearCache();
    const path = writeLog();
    const { found } = await scan(path);
    const good = readFileSync(entries()[0]);
    const flipped = (at: number) => patched(good, at, good[at] ^ 1);
    for (const bad of [
      flipped(8),
      flipped(60),
      flipped(good.length - 9),
      good.subarray(0, -1),
      '',
      foreign,
    ]) {
      writeFileSync(entries()[0], bad);
      assert.equal(await covered(path), 0);
      assert.deepEqual((await scan(path)).found, found);
      assert.ok((await covered(path)) > 0);
    }
  });

  it('is no error when it cannot be written', async () => {
    scratch.write('cache', 'a file in place of the folder');
    assert.equal((await scan(writeLog())).found.report.size, log().length);
  });

  it('drops the entries that were used longest ago to stay within its limit, and no other file', async () => {
    await verify(writeLog());
    const others = ['notes.txt', `${'a'.repeat(32)}.index`, `${'b'.repeat(32)}.index`];
    for (const [index, name] of others.entries()) {
      const path = scratch.write(`cache/${name}`, '');
      truncateSync(path, cacheLimit / 2);
      utimesSync(path, 1e9 + index, 1e9 + index);
    }
    await verify(scratch.write('other.gz', largeFiles.BGZF().file));
    assert.deepEqual(
      others.map((name) => existsSync(scratch.path(`cache/${name}`))),
      [true, false, true],
    );
    assert.equal(entries().length, 4);
    assert.match(gzlens(['clear-cache']).out, /^Removed [\d,]+ bytes from /);
    assert.deepEqual(entries(), [scratch.path('cache/notes.txt')]);
  });

  it('is filled by every command that reads a whole file, but not with --no-cache', async () => {
    const path = writeLog();
    for (const command of ['verify', 'list', 'cat']) {
      gzlens([command, path, '--no-cache']);
      assert.deepEqual(entries(), []);
      gzlens([command, path]);
      assert.ok((await covered(path)) > log().length - MiB);
      await clearCache();
    }
  });
});
