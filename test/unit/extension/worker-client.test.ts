import assert from 'node:assert/strict';
import { appendFileSync, existsSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { CancellationTokenSource } from 'vscode-jsonrpc/node';
import type { WorkerClient } from '../../../extension/worker-client';
import { numberedLines } from '../../fixtures/content';
import { join, member } from '../../fixtures/gzip';
import { useScratch } from '../../fixtures/scratch';
import { text } from '../../fixtures/sources';
import { startWorker } from '../../fixtures/worker';
import { itExceptOnWindows } from '../../fixtures/windows';

const small = join(member('part one\n', { name: 'one.txt' }), member('part 2', { name: 'two.txt' }));
const largePart = member(Buffer.alloc(2 ** 24, numberedLines(100)));
const large = Buffer.concat(Array(40).fill(largePart));
const limit = 2 ** 20;

describe('the worker, through its client', () => {
  const scratch = useScratch();
  const onDisk = (name: string, bytes: Buffer) => ({
    uri: `file:${name}`,
    name,
    path: scratch.write(name, bytes),
  });
  let client: WorkerClient;
  let fetched: string[];
  let options: object;
  beforeEach(() => {
    options = {};
    fetched = [];
    const fetch = async (uri: string) => {
      fetched.push(uri);
      if (uri === 'git:gone') throw new Error('It is gone.');
      return new Uint8Array(small);
    };
    client = startWorker({ fetch, options: () => options });
  });
  afterEach(() => client.dispose());

  it('scans a file, lists and filters its members, and reads one', async () => {
    const file = onDisk('a.gz', small);
    const { done, memberCount, size } = await client.request('scan', { file });
    assert.deepEqual([done, memberCount, size], [true, 2, 15]);
    const { rows, total } = await client.request('members', { file, start: 0, count: 10, filter: 'TWO' });
    assert.deepEqual([total, rows[0].number, rows[0].name], [1, 2, 'two.txt']);
    assert.equal(text(await client.request('read', { file, member: 2, limit })), 'part 2');
  });

  it('places members and damage on the lines of a document', async () => {
    const file = onDisk('a.gz', join(member('\ufeffa\r'), member('\né€'), member('b', { crc: 1 })));
    const { lines, characters, problems } = await client.request('layout', { file, encoding: 'utf8' });
    assert.deepEqual([...lines, ...characters], [0, 1, 1, 0, 0, 2]);
    assert.deepEqual(
      [problems[0].problem.kind, problems[0].line, problems[0].character],
      ['crc-mismatch', 1, 3],
    );
  });

  it('asks the host once for a file that is not on a disk, and passes on a failure', async () => {
    const file = { uri: 'git:a.gz', name: 'a.gz' };
    await client.request('scan', { file });
    assert.equal(text(await client.request('read', { file, limit })), 'part one\npart 2');
    assert.deepEqual(fetched, ['git:a.gz']);
    await assert.rejects(client.request('scan', { file: { uri: 'git:gone', name: 'gone' } }), /It is gone/);
  });

  it('opens the inner file of one that was gzipped twice', async () => {
    const file = onDisk('a.gz', member(small));
    assert.equal((await client.request('describe', { file })).contentFormat, 'gzip');
    assert.equal(
      text(await client.request('read', { file: { ...file, layers: 1 }, member: 2, limit })),
      'part 2',
    );
  });

  it('refuses a document above the limit', async () => {
    const file = onDisk('a.gz', small);
    assert.equal((await client.request('read', { file, limit: 15 })).length, 15);
    await assert.rejects(client.request('read', { file, limit: 14 }), { kind: 'too-large' });
  });

  it('sees that a file has changed', async () => {
    const file = onDisk('a.gz', small);
    await client.request('scan', { file });
    appendFileSync(file.path, member('!'));
    assert.equal(text(await client.request('read', { file, limit })), 'part one\npart 2!');
  });

  it('answers a short read during a long scan, which can then be cancelled', async () => {
    const file = onDisk('large.gz', large);
    const cancellation = new CancellationTokenSource();
    let scan: Promise<unknown> | undefined;
    await new Promise((onProgress) => {
      scan = client.request('scan', { file }, { token: cancellation.token, onProgress });
    });
    assert.match((await client.request('page', { file, index: 0 })).rows[0].text, /^line 1 GET/);
    cancellation.cancel();
    await assert.rejects(scan!, { kind: 'cancelled' });
  });

  it('follows the cache setting of each request, and clears the cache', async () => {
    const file = onDisk('large.gz', join(largePart, largePart));
    await client.request('clearCache', null);
    for (const cache of [false, true]) {
      options = { cache };
      await client.request('scan', { file });
      await client.close(file.uri);
      assert.equal((await client.request('clearCache', null)) > 0, cache);
    }
  });

  it('retries a read when the worker is killed', async () => {
    let kills = 0;
    const onProgress = () => kills++ === 0 && client.kill();
    const report = await client.request('verify', { file: onDisk('large.gz', large) }, { onProgress });
    assert.deepEqual([report.size, report.errorCount], [40 * 2 ** 24, 0]);
  });

  it('never retries a write when the worker is killed, and cleans up', async () => {
    const params = { inputs: [onDisk('large.gz', large)], target: scratch.write('out.gz', 'old') };
    await assert.rejects(client.write('concatenate', params, { onProgress: () => client.kill() }), {
      kind: 'crashed',
      message: 'The worker stopped while writing out.gz. Try again.',
    });
    assert.deepEqual([readFileSync(params.target, 'utf8'), scratch.names()], ['old', ['large.gz', 'out.gz']]);
  });

  if (existsSync('/proc/self/fd')) {
    itExceptOnWindows('there is no /proc', 'lets go of a file that is closed', async () => {
      const file = onDisk('a.gz', small);
      const links = () => readdirSync('/proc/self/fd').map((fd) => `/proc/self/fd/${fd}`);
      const isOpen = () => links().some((link) => existsSync(link) && readlinkSync(link) === file.path);
      await client.request('scan', { file });
      assert.ok(isOpen());
      await client.close(file.uri);
      assert.ok(!isOpen());
    });
  }
});
