import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { constants, gunzipSync, inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { createWriter, open, verify, type WriterOptions } from '../../../../src';
import { noise, numberedLines } from '../../../fixtures/content';
import { collector, membersOf } from '../../../fixtures/outputs';
import { useScratch } from '../../../fixtures/scratch';
import { itExceptOnWindows } from '../../../fixtures/windows';

const lines = numberedLines(5000);
const strategies = ['default', 'filtered', 'huffman-only', 'rle', 'fixed'] as const;

async function written(content: Uint8Array | string, options: WriterOptions = {}) {
  const output = collector();
  const writer = await createWriter(output, options);
  await writer.write(content);
  await writer.finish();
  return output.bytes();
}

describe('the gzip writer', () => {
  const scratch = useScratch();

  itExceptOnWindows(
    'there is no gzip program',
    'stores every header field, and gzip reads the result',
    async () => {
      const extra = [{ id: 'AB', data: Buffer.from('xyz') }];
      const fields = { name: 'café.txt', comment: 'a note', mtime: 1_700_000_000, os: 11, text: true };
      const file = await written('héllo', { ...fields, extra, headerCrc: true });
      assert.equal(execFileSync('gzip', ['-d'], { input: file, encoding: 'utf8' }), 'héllo');
      assert.equal(file[3], 0x1f);
      assert.ok(file.includes(Buffer.from('AB\x03\0xyzcafé.txt\0a note\0', 'latin1')));
      const [{ header }] = await membersOf(file);
      assert.deepEqual({ ...header, ...fields }, header);
      assert.deepEqual((await verify(file)).problems, []);
    },
  );

  it('sets XFL by the level', async () => {
    const flags = await Promise.all([0, 1, 6, 9].map(async (level) => (await written('a', { level }))[8]));
    assert.deepEqual(flags, [0, 4, 0, 2]);
  });

  for (const name of ['日本語.log', 'Ã©.txt', '😀']) {
    it(`reads back the name ${name}`, async () => {
      assert.equal((await membersOf(await written('a', { name })))[0].header?.name, name);
    });
  }

  const refused: [WriterOptions, RegExp][] = [
    [{ name: 'a\0b' }, /NUL/],
    [{ comment: '\0' }, /NUL/],
    [{ mtime: -1 }, /time/],
    [{ mtime: 2 ** 32 }, /time/],
    [{ level: 10 }, /level/],
    [{ windowBits: 16 }, /window/],
    [{ memoryLevel: 0 }, /memory level/],
    [{ strategy: 'best' as never }, /strategy/],
    [{ extra: Buffer.alloc(65536) }, /extra field/],
  ];
  for (const [options, message] of refused) {
    it(`refuses ${JSON.stringify(options).slice(0, 30)}, and makes no file`, async () => {
      await assert.rejects(createWriter(scratch.path('a.gz'), options), {
        code: 'invalid-argument',
        message,
      });
      assert.deepEqual(scratch.names(), []);
    });
  }

  it('makes all so far readable at a flush, and counts the bytes', async () => {
    const path = scratch.path('live.gz');
    const writer = await createWriter(path);
    await writer.write('first\n');
    assert.equal(existsSync(path), false);
    await writer.flush();
    const sofar = readFileSync(path);
    assert.equal(gunzipSync(sofar, { finishFlush: constants.Z_SYNC_FLUSH }).toString(), 'first\n');
    assert.deepEqual([writer.bytesIn, writer.bytesOut], [6, sofar.length]);
    await writer.write('second\n');
    await writer.finish();
    assert.equal(gunzipSync(readFileSync(path)).toString(), 'first\nsecond\n');
    assert.deepEqual(scratch.names(), ['live.gz']);
  });

  it('forgets earlier content at a full flush, and only there', async () => {
    const after = async (kind: 'sync' | 'full') => {
      const output = collector();
      const writer = await createWriter(output);
      await writer.write(lines.slice(0, 999));
      await writer.flush(kind);
      const offset = writer.bytesOut;
      await writer.write(lines.slice(0, 999));
      await writer.finish();
      return inflateRawSync(output.bytes().subarray(offset)).toString();
    };
    assert.equal(await after('full'), lines.slice(0, 999));
    await assert.rejects(after('sync'), /too far back/);
  });

  it('changes the level in mid-stream', async () => {
    const output = collector();
    const writer = await createWriter(output, { level: 0 });
    await writer.write('stored as it is');
    await writer.setCompression({ level: 9 });
    await writer.write('z'.repeat(10_000));
    await writer.finish();
    assert.ok(output.bytes().includes('stored as it is'));
    assert.ok(output.bytes().length < 100);
    assert.equal(gunzipSync(output.bytes()).length, 10_015);
  });

  it('starts members, and refuses a late header or a write after the end', async () => {
    const output = collector();
    const writer = await createWriter(output, { comment: 'kept' });
    await writer.setHeader({ name: 'a' });
    await writer.write('1');
    await assert.rejects(writer.setHeader({ name: 'late' }), /after the first byte/);
    await writer.startMember({ name: 'b' });
    await writer.write('2');
    await writer.finish();
    await assert.rejects(writer.write('3'), /has finished/);
    const members = await membersOf(output.bytes());
    assert.deepEqual(
      members.map(({ header, content }) => [header?.name, header?.comment, String(content)]),
      [
        ['a', 'kept', '1'],
        ['b', null, '2'],
      ],
    );
  });

  it('closes a stream only when asked', async () => {
    for (const close of [false, true]) {
      const output = collector();
      await (await createWriter(output)).finish({ close });
      assert.equal(output.writableEnded, close);
      assert.equal(gunzipSync(output.bytes()).length, 0);
    }
  });

  it('gives the same single member on any number of threads', async () => {
    const content = Buffer.from(numberedLines(150_000));
    const file = await written(content, { threads: 1 });
    assert.ok(file.equals(await written(content, { threads: 4 })));
    assert.ok(gunzipSync(file).equals(content));
    assert.equal((await verify(file)).memberCount, 1);
  });

  it('writes BGZF blocks that hold even what does not compress', async () => {
    const content = noise(300_000);
    const file = await open(await written(content, { format: 'bgzf' }));
    const sizes = [];
    for await (const { header, compressedSize, size } of file.members()) {
      assert.equal(header?.bgzfBlockSize, compressedSize);
      sizes.push(size);
    }
    assert.deepEqual(sizes, [65280, 65280, 65280, 65280, 38880, 0]);
    assert.ok(content.equals(await file.read()));
    await file.close();
  });

  it('round-trips random calls under random options', async () => {
    const compression = { level: fc.integer({ min: 0, max: 9 }), strategy: fc.constantFrom(...strategies) };
    const options = fc.record({
      ...compression,
      windowBits: fc.integer({ min: 9, max: 15 }),
      memoryLevel: fc.integer({ min: 1, max: 9 }),
      format: fc.constantFrom('gzip' as const, 'bgzf' as const),
    });
    const data = fc.oneof(
      fc.uint8Array(),
      fc.nat(lines.length).map((size) => Buffer.from(lines.slice(0, size))),
      fc.nat(200_000).map((size) => noise(size)),
    );
    const call = fc.oneof(data, data, fc.constantFrom('sync', 'full', 'member'), fc.record(compression));
    const property = fc.asyncProperty(options, fc.array(call, { maxLength: 8 }), async (chosen, calls) => {
      const output = collector();
      const writer = await createWriter(output, chosen);
      for (const each of calls) {
        if (each instanceof Uint8Array) await writer.write(each);
        else if (each === 'member') await writer.startMember();
        else await (typeof each === 'string' ? writer.flush(each) : writer.setCompression(each));
      }
      await writer.finish();
      const content = Buffer.concat(calls.filter((each) => each instanceof Uint8Array));
      assert.ok(gunzipSync(output.bytes()).equals(content));
      assert.deepEqual((await verify(output.bytes())).problems, []);
    });
    await fc.assert(property, { seed: 5, numRuns: 100 });
  });
});
