import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { promisify } from 'node:util';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { compressBytes } from '../../src';
import { gzlens } from '../fixtures/cli';
import { split } from '../fixtures/gzip';
import { useScratch } from '../fixtures/scratch';
import { startWorker } from '../fixtures/worker';

describe('a WARC that wget writes', () => {
  const scratch = useScratch();

  it('is listed by URL, and gives each body as the server meant it', async () => {
    const text = Array.from({ length: 20_000 }, (_, line) => `line ${line}\n`).join('');
    const bodies: Record<string, Uint8Array> = {
      identity: Buffer.from(text),
      gzip: gzipSync(text),
      deflate: deflateSync(text),
      br: brotliCompressSync(text),
      zstd: await compressBytes(text, { format: 'zstd' }),
    };
    const server = createServer(({ url = '' }, reply) => {
      reply.setHeader('Content-Encoding', url.slice(1));
      for (const chunk of split(Buffer.from(bodies[url.slice(1)]), 5000)) reply.write(chunk);
      reply.end();
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const urls = Object.keys(bodies).map(
      (coding) => `http://127.0.0.1:${(server.address() as AddressInfo).port}/${coding}`,
    );
    await promisify(execFile)('wget', ['-q', '--no-proxy', '--warc-file=crawl', ...urls], {
      cwd: scratch.path(),
    }).finally(() => server.close());

    const path = scratch.path('crawl.warc.gz');
    const { members } = JSON.parse(gzlens(['list', '--json', path]).out) as {
      members: { number: number; warc: { httpStatus: number; url: string } }[];
    };
    const responses = members.filter(({ warc }) => warc.httpStatus === 200);
    assert.deepEqual(
      responses.map(({ warc }) => warc.url),
      urls,
    );
    const client = startWorker();
    try {
      for (const { number } of responses) {
        const part = {
          file: { uri: 'file:crawl', name: 'crawl', path },
          member: number,
          body: true,
          limit: 1e6,
        };
        assert.equal(Buffer.from(await client.request('read', part)).toString(), text);
        const { faults, absentCodings } = await client.request('body', part);
        assert.deepEqual([faults, absentCodings], [[], []]);
      }
    } finally {
      await client.dispose();
    }
  });
});
