import assert from 'node:assert/strict';
import { deflateSync } from 'node:zlib';
import { decompress, type Input } from '../../../../src';
import { noise, numberedLines } from '../../../fixtures/content';
import { join, patched } from '../../../fixtures/gzip';
import { chunkedStream } from '../../../fixtures/sources';

const records = ['a', numberedLines(20), numberedLines(900), ''];

async function read(input: Input) {
  const kinds: string[] = [];
  const content = await decompress(input, { onProblem: ({ kind }) => kinds.push(kind) });
  return [Buffer.from(content).toString(), kinds];
}

describe('zlib streams with something between them', () => {
  const gaps = { 'a line end': '\r\n', zeros: Buffer.alloc(300), 'random bytes': noise(200_000) };
  for (const [title, gap] of Object.entries(gaps)) {
    it(`are all read across ${title}`, async () => {
      const file = join(deflateSync('first'), ...records.flatMap((record) => [gap, deflateSync(record)]));
      for (const input of [file, chunkedStream(file, 333)])
        assert.deepEqual(await read(input), [`first${records.join('')}`, records.map(() => 'stray-bytes')]);
    });
  }

  it('are read after one with corrupt data', async () => {
    const file = join(deflateSync('first'), patched(deflateSync(records[1]), 2, 0x07), deflateSync('last'));
    assert.deepEqual(await read(file), ['firstlast', ['bad-data']]);
  });
});
