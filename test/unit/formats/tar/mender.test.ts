import assert from 'node:assert/strict';
import { gunzipSync } from 'node:zlib';
import { recover } from '../../../../src';
import { tarLosses } from '../../../../src/core/write/recovery';
import { numberedLines } from '../../../fixtures/content';
import { join, member } from '../../../fixtures/gzip';
import { collector } from '../../../fixtures/outputs';
import { pax, tar } from '../../../fixtures/tar';

const [a, b, c] = ['a', 'b', 'c'].map((letter) =>
  numberedLines(900).replaceAll('\n', `${letter}\n`).slice(0, 3000),
);
const whole = tar({ a, b, c });
/** Each entry takes a header and six blocks. */
const stride = 3584;

/** A checksum may be spelled in two ways. We write six digits, and the builder of these tars seven. */
const withSevenDigits = (bytes: Buffer) =>
  Buffer.from(bytes.toString('latin1').replace(/(\d{6})\0 /g, '0$1 '), 'latin1');

async function recovered(input: Buffer) {
  const target = collector();
  const recovery = await recover(input, target);
  return { recovery, bytes: target.bytes(), content: withSevenDigits(gunzipSync(target.bytes())) };
}

/** A stored member that ends after `size` bytes of its content. */
const cutAt = (content: Buffer, size: number) => member(content, { level: 0 }).subarray(0, 15 + size);
const ruined = (content: Buffer) => member(content).fill(0xff, 10);

describe('recovering a compressed tar', () => {
  it('keeps the start of the entry that was cut, and names it', async () => {
    const { recovery, content } = await recovered(cutAt(whole, stride + 512 + 1000));
    assert.deepEqual(recovery.tar?.damagedEntries, [{ kind: 'cut', path: 'b', size: 3000, keptSize: 1000 }]);
    assert.match(
      tarLosses(recovery)[0],
      /^The entry b was cut: it keeps the first 1,000 of its 3,000 bytes$/,
    );
    assert.deepEqual(content, tar({ a, b: b.slice(0, 1000) }));
    assert.equal(recovery.size, content.length);
  });

  it('ends the tar after the last whole entry when the cut is in padding or in a header', async () => {
    for (const size of [512 + 3000, stride - 1, stride, stride + 100]) {
      const { recovery, content } = await recovered(cutAt(whole, size));
      assert.deepEqual(content, tar({ a }), `cut at ${size}`);
      assert.deepEqual([recovery.tar?.damagedEntries, recovery.tar?.endsEarly], [[], true]);
    }
  });

  it('corrects a size that a pax header states', async () => {
    const input = tar([pax({ size: '3000' }), { name: 'a', content: a }]);
    const { content } = await recovered(cutAt(input, 3 * 512 + 70));
    assert.deepEqual(content, tar([pax({ size: '0070' }), { name: 'a', content: a.slice(0, 70) }]));
  });

  it('finds the entries after a lost member, and leaves out a link to a lost file', async () => {
    const input = join(whole.subarray(0, -1024), tar([{ name: 'link', type: '1', link: 'b' }]));
    const [from, to] = [1512, stride + 777];
    const { recovery, content } = await recovered(
      join(member(input.subarray(0, from)), ruined(input.subarray(from, to)), member(input.subarray(to))),
    );
    assert.deepEqual(content, tar({ a: a.slice(0, 1000), c }));
    assert.deepEqual(
      recovery.tar?.damagedEntries.map(({ path, kind }) => `${path} ${kind}`),
      ['a cut', 'link left-out'],
    );
    assert.deepEqual([recovery.tar?.skippedSize, recovery.tar?.endsEarly], [stride - 777, false]);
  });

  it('loses nothing to junk between members', async () => {
    const { content } = await recovered(
      join(member(whole.subarray(0, 1000)), Buffer.from('junk'), member(whole.subarray(1000))),
    );
    assert.deepEqual(content, whole);
  });

  it('copies a sound one byte for byte', async () => {
    const input = member(join(whole, whole));
    const { recovery, bytes } = await recovered(input);
    assert.deepEqual([bytes, recovery.tar], [input, undefined]);
  });
});
