import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { bodyDocumentName } from '../../../extension/text/names';
import type { WorkerClient } from '../../../extension/worker-client';
import { compressBytes } from '../../../src';
import type { FileRef } from '../../../worker/protocol';
import { bgzf, join, member } from '../../fixtures/gzip';
import { useScratch } from '../../fixtures/scratch';
import { chunked, crawl, pixel, record, response, warcGz } from '../../fixtures/warc';
import { startWorker } from '../../fixtures/worker';
import { skippableFrame, storedFrame } from '../../fixtures/zstd';

const text = Array.from({ length: 3000 }, (_, line) => `line ${line * line}\n`).join('');
const limit = 2 ** 20;

describe("the worker's members that say what they are", () => {
  const scratch = useScratch();
  let client: WorkerClient;
  let fileCount = 0;
  before(() => (client = startWorker()));
  after(() => client.dispose());

  async function scanned(bytes: Uint8Array): Promise<FileRef> {
    const name = `${fileCount++}.gz`;
    const file = { uri: `file:${name}`, name, path: scratch.write(name, bytes) };
    await client.request('scan', { file });
    return file;
  }
  const rowsOf = async (file: FileRef, filter?: string) =>
    (await client.request('members', { file, start: 0, count: 50, filter })).rows;
  const numbersOf = async (file: FileRef, filter: string) =>
    (await rowsOf(file, filter)).map(({ number }) => number);
  async function bodyOf(bytes: Uint8Array, member = 1) {
    const part = { file: await scanned(bytes), member, body: true, limit };
    const facts = await client.request('body', part);
    return {
      ...facts,
      name: bodyDocumentName(facts),
      text: Buffer.from(await client.request('read', part)).toString('latin1'),
    };
  }
  const encoded = (body: Uint8Array | string, coding: string) =>
    warcGz(
      response('http://a/', body, {
        [coding === 'chunked' ? 'Transfer-Encoding' : 'Content-Encoding']: coding,
      }),
    );

  it('lists and filters records by type, status and URL', async () => {
    const file = await scanned(crawl());
    assert.deepEqual((await rowsOf(file))[2].warc, {
      type: 'response',
      url: 'https://shop.example/',
      httpStatus: 200,
      hasBody: true,
    });
    assert.deepEqual(await numbersOf(file, 'REQUEST'), [2]);
    assert.deepEqual(await numbersOf(file, 'svg 404'), [6]);
    const { fields } = await client.request('member', { file, member: 6 });
    assert.deepEqual(
      fields.slice(0, 3).map(({ value }) => value),
      ['response', 'https://shop.example/old.svg', '404 Not Found'],
    );
  });

  it('finds records among thousands, and after large and damaged ones', async () => {
    const small = Array.from({ length: 5000 }, (_, index) => response(`http://a/${index}.html`, 'x'));
    const large = response('http://a/large', randomBytes(2e6));
    const file = await scanned(
      join(warcGz(large), member(small[0], { crc: 1 }), 'junk', warcGz(...small, large)),
    );
    assert.deepEqual(await numbersOf(file, 'large'), [1, 5003]);
    const both = await Promise.all([numbersOf(file, '/0.html'), numbersOf(file, '/4999.')]);
    assert.deepEqual(both, [[2, 3], [5002]]);
  });

  it('reads zstd frames, and a record that has several', async () => {
    const whole = response('http://a/', text);
    const bytes = join(
      skippableFrame('note'),
      storedFrame(whole.subarray(0, 500)),
      storedFrame(whole.subarray(500)),
    );
    assert.deepEqual(
      (await rowsOf(await scanned(bytes))).map(({ warc }) => warc?.url),
      [undefined, 'http://a/', undefined],
    );
    const body = await bodyOf(bytes, 2);
    assert.deepEqual([body.text, body.faults], [text, []]);
  });

  const codings: [string, () => Uint8Array | Promise<Uint8Array>][] = [
    ['chunked', () => chunked(text, 1000)],
    ['X-Gzip', () => gzipSync(text)],
    ['deflate', () => deflateSync(text)],
    ['deflate', () => deflateRawSync(text)],
    ['br', () => brotliCompressSync(text)],
    ['zstd', () => compressBytes(text, { format: 'zstd' })],
    ['gzip, br', () => brotliCompressSync(gzipSync(text))],
  ];
  for (const [coding, encode] of codings)
    it(`decodes a body in ${coding}, takes one that is decoded already, and tells of a cut one`, async () => {
      const stored = await encode();
      for (const bytes of [stored, text]) {
        const body = await bodyOf(encoded(bytes, coding));
        assert.deepEqual([body.text, body.faults, body.absentCodings.length > 0], [text, [], bytes === text]);
      }
      const cut = await bodyOf(encoded(stored.subarray(0, stored.length >> 1), coding));
      assert.equal(cut.name.includes('(incomplete)'), true);
      assert.ok(text.startsWith(cut.text) || /as stored/.test(cut.faults.join()));
    });

  it('takes a binary body whose gzip coding the crawler has removed', async () => {
    const body = await bodyOf(encoded('wOF2\0\x01', 'gzip'));
    assert.deepEqual([body.text, body.faults, body.absentCodings], ['wOF2\0\x01', [], ['gzip']]);
  });

  it('says why a body is not whole', async () => {
    const whole = response('http://a/', 'some text');
    const cases: [Buffer, RegExp][] = [
      [warcGz(whole.subarray(0, -8), whole), /last 4 bytes of its record are missing/],
      [member(whole, { crc: 1 }), /Member 1 is damaged/],
      [warcGz(response('http://a/', 'abc', { 'Content-Length': 9 })), /Only 3 of the 9 bytes/],
      [
        warcGz(response('http://a/', 'abc', {}, '200 OK', { 'WARC-Truncated': 'time' })),
        /cut it short \(time\)/,
      ],
      [warcGz(response('http://a/', 'abc', {}, '206 Partial Content')), /only a range/],
      [encoded('3\r\nabc\r\nxyz\r\n', 'chunked'), /malformed/],
      [encoded(Buffer.of(0x1f, 0x9d, 0x90, 1), 'compress'), /cannot be decoded as compress/],
    ];
    for (const [bytes, fault] of cases) assert.match((await bodyOf(bytes)).faults.join(), fault);
  });

  it('refuses a body over the limit, and a record without one', async () => {
    const large = Buffer.alloc(8 * limit);
    for (const bytes of [
      encoded(gzipSync(large), 'gzip'),
      encoded(brotliCompressSync(large), 'br'),
      encoded(large, 'identity'),
    ])
      await assert.rejects(bodyOf(bytes), { kind: 'too-large' });
    await assert.rejects(
      bodyOf(warcGz(record('request', 'http://a/', 'GET'))),
      /WARC request record with no body/,
    );
    await assert.rejects(bodyOf(member('text')), /not one WARC record/);
  });

  it('names a body by its bytes, its type and its URL, in one harmless segment', async () => {
    const cases: [string, string, Uint8Array | string, string][] = [
      ['http://a.org', 'text/html; charset=utf-8', 'x', 'index.html'],
      ['http://a/logo.php?x=/y', 'text/html', pixel, 'logo.gif'],
      ['http://a/fake.png', 'image/png', '<html>', 'fake.png.bin'],
      ['http://a/main.py', 'text/plain', 'x', 'main.py'],
      ['http://a/..%2F..%2Fb%0A.zip', 'application/zip', 'x', 'b_.zip.bin'],
    ];
    for (const [url, type, body, name] of cases)
      assert.equal((await bodyOf(warcGz(response(url, body, { 'Content-Type': type })))).name, name);
  });

  it('marks damage in the text of BGZF, but no blocks', async () => {
    const file = await scanned(join(bgzf('one\ntwo\nthree\n', 3), 'junk'));
    const { rows, marks } = await client.request('page', { file, index: 0 });
    assert.deepEqual(
      rows.map(({ member, memberStarts }) => [member, memberStarts]),
      [
        [1, undefined],
        [2, undefined],
        [3, undefined],
      ],
    );
    assert.deepEqual(
      marks.map((mark) => 'problem' in mark),
      [true],
    );
  });

  it('formats one line of JSON Lines, and says what is not JSON', async () => {
    const file = await scanned(member('{"a":1}\n{"id":12345678901234567890}\n'));
    const lineAt = async (offset: number) =>
      Buffer.from(
        await client.request('read', { file, excerpt: { offset, length: 1 }, formatted: true, limit }),
      ).toString();
    assert.deepEqual(
      [await lineAt(0), await lineAt(8)],
      ['{\n  "a": 1\n}', '{\n  "id": 12345678901234567890\n}'],
    );
    const judge = async (content: string) =>
      client.request('judgeJson', { file: await scanned(member(content)) });
    assert.deepEqual(
      [await judge('\ufeff["é"]'), await judge('1\n2\n'), await judge('{"a":')],
      ['json', 'json-lines', 'not-json'],
    );
    await assert.rejects(judge(' '.repeat(9 * limit)), /limit of 8 MiB/);
  });
});
