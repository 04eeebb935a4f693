import assert from 'node:assert/strict';
import { compressBytes, decompress, open, verify } from '../../../../src';
import { numberedLines } from '../../../fixtures/content';
import { join, littleEndian } from '../../../fixtures/gzip';
import { chunkedStream, text } from '../../../fixtures/sources';
import { trainedDictionary } from '../../../fixtures/zstd';

const records = [numberedLines(3), numberedLines(3, 4)];
const frame = (content: Uint8Array | string, dictionary?: Uint8Array) =>
  compressBytes(content, { format: 'zstd', dictionary });

async function warc(stored: Uint8Array) {
  const frames = await Promise.all(records.map((record) => frame(record, trainedDictionary)));
  return join(littleEndian(0x184d2a5d, 4), littleEndian(stored.length, 4), stored, ...frames);
}

describe('the dictionary in the first frame of a .warc.zst', () => {
  it('is used as it is or compressed, on a pipe and from any frame', async () => {
    for (const stored of [trainedDictionary, await frame(trainedDictionary)]) {
      const file = await warc(stored);
      assert.equal(text(await decompress(chunkedStream(file, 50))), records.join(''));
      assert.equal(text(await (await (await open(file)).member(3)).read()), records[1]);
    }
  });

  it('is not used for a frame that was appended without it', async () => {
    const added = 'abcabcabcabc'.repeat(20);
    const file = join(await warc(trainedDictionary), await frame(added));
    assert.equal(text(await decompress(file)), records.join('') + added);
  });

  it('counts as missing when it is damaged', async () => {
    const { problems } = await verify(await warc((await frame(trainedDictionary)).subarray(0, 100)));
    assert.deepEqual(
      problems.map(({ kind }) => kind),
      ['needs-dictionary', 'needs-dictionary'],
    );
  });
});
