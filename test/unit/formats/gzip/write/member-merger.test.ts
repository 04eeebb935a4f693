import assert from 'node:assert/strict';
import { constants, crc32, deflateRawSync, gunzipSync, inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { concatenate, type Engine, verify } from '../../../../../src';
import { noise, numberedLines } from '../../../../fixtures/content';
import { bgzf, header, join, littleEndian, member, patched } from '../../../../fixtures/gzip';
import { collector, membersOf } from '../../../../fixtures/outputs';

async function fused(inputs: Buffer[], engine?: Engine) {
  const output = collector();
  assert.equal((await concatenate(inputs, output, { single: true, engine })).memberCount, 1);
  const report = await verify(output.bytes());
  assert.deepEqual([report.memberCount, report.problems], [1, []]);
  return output.bytes();
}

/** In the fixed code each of these bytes takes nine bits, so each one moves the stream's end by a bit. */
function endingAfter(count: number) {
  const content = Buffer.from(Array.from({ length: count }, (_, index) => 200 + index));
  const body = deflateRawSync(content, { strategy: constants.Z_FIXED, level: 9 });
  return { content, file: join(header(), body, littleEndian(crc32(content), 4), littleEndian(count, 4)) };
}

describe('concatenating into one member', () => {
  for (const engine of ['wasm', 'pako'] as const) {
    it(`joins streams that end at every bit, with ${engine}`, async () => {
      const stored = member('stored', { level: 0 });
      for (let count = 0; count <= 8; count++) {
        const { content, file } = endingAfter(count);
        const result = await fused([file, stored, join(file, file)], engine);
        assert.deepEqual(gunzipSync(result), join(content, 'stored', content, content));
      }
    });

    it(`joins any members, with ${engine}`, async () => {
      const content = fc.oneof(
        fc.uint8Array(),
        fc.nat(3000).map((count) => Buffer.from(numberedLines(count))),
        fc.nat(150_000).map((size) => noise(size)),
      );
      const parts = fc.array(fc.tuple(content, fc.nat(9)), { minLength: 1, maxLength: 6 });
      const property = fc.asyncProperty(parts, async (all) => {
        const result = await fused([join(...all.map(([bytes, level]) => member(bytes, { level })))], engine);
        assert.ok(inflateRawSync(result.subarray(10)).equals(join(...all.map(([bytes]) => bytes))));
      });
      await fc.assert(property, { seed: 5, numRuns: 50 });
    });
  }

  it('keeps the first header, and does not recompress', async () => {
    const text = numberedLines(60_000);
    const second = member(text, { level: 1 });
    const result = await fused([member('a', { name: 'first', mtime: 7 }), second]);
    const [{ header }] = await membersOf(result);
    assert.deepEqual([header?.name, header?.mtime], ['first', 7]);
    assert.ok(result.includes(second.subarray(11, 100_000)));
  });

  it('makes ordinary gzip of BGZF', async () => {
    const text = numberedLines(200_000);
    const [{ header, content }] = await membersOf(await fused([bgzf(text)]));
    assert.equal(header?.extra, null);
    assert.ok(content.toString() === text);
  });

  it('refuses a damaged input', async () => {
    await assert.rejects(fused([member('a'), patched(member('b'), -8, 0)]), /input 2: CRC-32 mismatch/);
  });
});
