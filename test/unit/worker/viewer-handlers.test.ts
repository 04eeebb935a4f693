import assert from 'node:assert/strict';
import { appendFileSync, truncateSync } from 'node:fs';
import { constants, deflateRawSync } from 'node:zlib';
import { CancellationTokenSource } from 'vscode-jsonrpc/node';
import type { WorkerClient } from '../../../extension/worker-client';
import { renamePatiently } from '../../../src/platform/output/rename';
import { join, member, openMember } from '../../fixtures/gzip';
import { largeFiles, log, MiB } from '../../fixtures/large-files';
import { useScratch } from '../../fixtures/scratch';
import { text } from '../../fixtures/sources';
import { tar } from '../../fixtures/tar';
import { startWorker } from '../../fixtures/worker';

describe("the worker's viewer", () => {
  const scratch = useScratch();
  const onDisk = (bytes: Buffer, name = 'a.gz') => ({
    uri: `file:${name}`,
    name,
    path: scratch.write(name, bytes),
  });
  let client: WorkerClient;
  beforeEach(() => (client = startWorker({ options: () => ({ cache: false }) })));
  afterEach(() => client.dispose());

  const sample = join(member('\ufeffé cat CAT\r\nnone\r\n日本 c'), member('at\r\nlast', { crc: 1 }));
  const query = { pattern: 'cat', ignoreCase: true };
  const filters = [{ kind: 'text' as const, ...query }];

  it('counts matches, places them in rows, and filters lines', async () => {
    const file = onDisk(sample);
    assert.deepEqual(await client.request('find', { file, query }), {
      done: true,
      contentOffset: 37,
      matchCount: 3,
      lineCount: 2,
      lineBytes: 27,
      keptMatches: 3,
      marks: [6, 10, 28],
    });
    const page = await client.request('filtered', { file, filters, query, index: 0, known: 0 });
    const rows = page.rows.map(({ row }) => row);
    assert.deepEqual(
      rows.map(({ line, text, matches }) => [
        line,
        matches?.map(({ index, start, end }) => `${index} ${text.slice(start, end)}`),
      ]),
      [
        [1, ['0 cat', '1 CAT']],
        [3, ['2 cat']],
      ],
    );
    assert.deepEqual((await client.request('page', { file, query, index: 0 })).rows[2], rows[1]);
  });

  it('steps from match to match, and wraps round', async () => {
    const file = onDisk(sample);
    const nearest = async (offset: number, backwards = false) =>
      (await client.request('nearestMatch', { file, query, offset, backwards }))?.index;
    assert.deepEqual([await nearest(6), await nearest(7), await nearest(29)], [0, 1, 0]);
    assert.deepEqual([await nearest(10, true), await nearest(6, true)], [0, 2]);
    assert.equal(await client.request('nearestMatch', { file, query: { pattern: 'dog' }, offset: 0 }), null);
  });

  it('finds each match of a very long line once, and counts more than it keeps', async () => {
    const file = onDisk(member(`${'-match-é-'.repeat(2_100_000)}\nmatch`, { level: 1 }));
    const found = await client.request('find', { file, query: { pattern: 'mat.h', regex: true } });
    assert.deepEqual([found.matchCount, found.lineCount, found.keptMatches], [2_100_001, 2, 2_000_000]);
    const { rows } = await client.request('page', {
      file,
      query: { pattern: 'mat.h', regex: true },
      index: 900,
    });
    const [{ start, end }] = rows[0].matches!.slice(1);
    assert.equal(rows[0].text.slice(start, end), 'match');
  });

  it('copies rows, parts of rows, filtered rows and bytes', async () => {
    const file = onDisk(sample);
    const all = { file, offset: 0, length: 37, limit: 100 };
    await client.request('find', { file, query });
    assert.equal(
      await client.request('text', { ...all, startColumn: 2, endColumn: 2 }),
      'cat CAT\nnone\n日本 cat\nla',
    );
    assert.equal(await client.request('text', { ...all, filters }), 'é cat CAT\n日本 cat\n');
    assert.equal(await client.request('text', { ...all, length: 1, hex: true, endColumn: 3 }), 'ef bb bf');
    await assert.rejects(client.request('text', { ...all, limit: 10 }), { kind: 'too-large' });
  });

  it('gives some rows as a document, with their members', async () => {
    const ref = { file: onDisk(sample), excerpt: { offset: 15, length: 22 } };
    assert.equal(text(await client.request('read', { ...ref, limit: 99 })), 'none\n日本 cat\nlast\n');
    assert.equal(await client.request('measure', { ...ref, limit: 20 }), null);
    const { firstMember, lines } = await client.request('layout', { ...ref, encoding: 'utf8' });
    assert.deepEqual([firstMember, ...lines], [1, 0, 2]);
  });

  it("gives a file's matches with previews, up to a limit, and flags damage", async () => {
    const [{ matches, limited, damage }] = await client.request('search', {
      file: onDisk(sample),
      query,
      limit: 3,
    });
    assert.deepEqual(matches[2], {
      line: 3,
      offset: 28,
      column: 3,
      length: 3,
      preview: '日本 cat',
      previewColumn: 3,
    });
    assert.deepEqual([matches[1].column, limited, damage?.kind], [6, false, 'crc-mismatch']);
    const [few] = await client.request('search', { file: onDisk(sample), query, limit: 1 });
    assert.deepEqual([few.matches.length, few.limited], [1, true]);
  });

  it('searches only the chosen folder of an archive', async () => {
    const file = onDisk(member(tar({ 'd/a': 'cat', 'd/e/b': 'cat', 'dd/c': 'cat' })));
    const found = await client.request('search', { file, query, limit: 9, within: 'd' });
    assert.deepEqual(
      found.map(({ entry }) => entry),
      [undefined, 'd/a', 'd/e/b'],
    );
  });

  it('serves other requests while a pattern backtracks for ever, and cancels it', async () => {
    const file = onDisk(member(`${'ok\n'.repeat(MiB)}${'a'.repeat(80)}!\n`));
    const cancellation = new CancellationTokenSource();
    let stuck: Promise<unknown> | undefined;
    await new Promise((onProgress) => {
      stuck = client.request(
        'find',
        { file, query: { pattern: '(a+)+$', regex: true } },
        { token: cancellation.token, onProgress },
      );
    });
    const other = onDisk(largeFiles.BGZF().file, 'b.gz');
    assert.equal(
      (await client.request('find', { file: other, query: { pattern: '^line 7+ ', regex: true } }))
        .matchCount,
      5,
    );
    cancellation.cancel();
    await assert.rejects(stuck!, { kind: 'cancelled' });
    await assert.rejects(
      client.request('find', { file, query: { pattern: '[', regex: true } }),
      /is not valid/,
    );
  });

  it('takes back its verdict on an unfinished line when the file grows', async () => {
    const file = onDisk(openMember('a cat\na dog\na cat'));
    const stack = [...filters, { kind: 'text' as const, pattern: 'fi.h', regex: true, exclude: true }];
    const all = { file, filters: stack, offset: 0, length: 99, limit: 99 };
    assert.equal(await client.request('text', all), 'a cat\na cat\n');
    appendFileSync(file.path, deflateRawSync('fish\ncats\n', { finishFlush: constants.Z_SYNC_FLUSH }));
    assert.equal((await client.request('find', { file, filters: stack })).lineCount, 2);
    assert.equal(await client.request('text', all), 'a cat\ncats\n');
  });

  it('goes on with the scan and a search from where they were when the file grows', async () => {
    const file = onDisk(openMember(join(log(), 'half a li')));
    const wanted = { pattern: 'half a line|^line 5 ', regex: true };
    const { stamp } = await client.request('describe', { file });
    const before = await client.request('scan', { file });
    assert.equal((await client.request('find', { file, query: wanted })).matchCount, 1);

    appendFileSync(file.path, deflateRawSync('ne\n', { finishFlush: constants.Z_SYNC_FLUSH }));
    assert.equal((await client.request('describe', { file, since: stamp })).change, 'grew');
    const offsets: number[] = [];
    const after = await client.request('scan', { file }, { onProgress: ({ size }) => offsets.push(size) });
    const found = await client.request(
      'find',
      { file, query: wanted },
      { onProgress: (step) => offsets.push(step.contentOffset) },
    );
    assert.deepEqual([after.size, after.errorCount, found.matchCount], [before.size + 3, 1, 2]);
    assert.ok(offsets.length >= 2 && offsets.every((offset) => offset > before.size - MiB));
  });

  it('tells a file that was cut or replaced from one that is as it was', async () => {
    const file = onDisk(sample);
    const { stamp } = await client.request('describe', { file });
    const change = async () => (await client.request('describe', { file, since: stamp })).change;
    assert.equal(await change(), 'none');
    truncateSync(file.path, 30);
    assert.equal(await change(), 'cut');
    appendFileSync(file.path, join(sample, sample));
    assert.equal(await change(), 'replaced');
    await renamePatiently(scratch.write('new', join(sample, sample)), file.path);
    assert.equal(await change(), 'replaced');
  });
});
