import assert from 'node:assert/strict';
import { constants, deflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { createInflater } from '../../../../src/codecs/deflate/engine';
import { blockEnds, guessBlocks, resolveWindow } from '../../../../src/codecs/deflate/guess-blocks';
import { maxOutputSize, windowSize } from '../../../../src/codecs/deflate/inflater';
import type { WasmInflater } from '../../../../src/codecs/deflate/wasm-inflater';
import { noise, numberedLines } from '../../../fixtures/content';
import { join } from '../../../fixtures/gzip';

const repeats = Array.from({ length: 900 }, (_, n) =>
  noise(1 + (n % 19), n % 256)
    .toString('latin1')
    .repeat(n % 50),
);
const content = join(
  numberedLines(6000),
  ...repeats,
  numberedLines(6000),
  Buffer.alloc(900_000, 'a'),
  numberedLines(900),
);
const deflated = deflateRawSync(content, { memLevel: 4 });

/** The size of the content before each bit at which pako sees a block start. */
function edgesOf(input: Buffer): Map<number, number> {
  const inflater = createInflater('pako');
  const edges = new Map<number, number>();
  for (let size = 0, stop; stop !== 'end';) {
    stop = inflater.inflate(input, inflater.position, input.length, maxOutputSize, true);
    size += inflater.output.length;
    if (stop === 'block') edges.set(8 * inflater.position - inflater.unusedBits, size);
  }
  return edges;
}

const guess = (input: Uint8Array, tokens = new Uint32Array(200_000), maxSize = Infinity) =>
  guessBlocks(input, { tokens, window: new Uint16Array(windowSize) }, { end: input.length, maxSize });

describe('guessing at blocks', () => {
  it('gives the edges, the content and the last window of any piece, however it is cut short', () => {
    const edges = edgesOf(deflated);
    const inflater = createInflater() as WasmInflater;
    const property = fc.property(
      fc.noBias(fc.integer({ min: 10_000, max: deflated.length - 10_000 })),
      fc.noBias(fc.integer({ min: 8000, max: 100_000 })),
      fc.constantFrom(5000, 200_000),
      fc.constantFrom(1_000_000, Infinity),
      (offset, length, tokenCount, maxSize) => {
        const tokens = new Uint32Array(tokenCount);
        const blocks = guess(deflated.subarray(offset, offset + length), tokens, maxSize);
        assert.ok(blocks);
        const start = edges.get(8 * offset + blocks.start);
        assert.ok(start !== undefined);
        const ends = blockEnds(blocks);
        for (const { bitOffset, size } of ends) assert.equal(edges.get(8 * offset + bitOffset), start + size);

        const last = ends[ends.length - 1];
        const end = start + last.size;
        const window = content.subarray(start - windowSize, start);
        assert.ok(last.size <= maxSize);
        assert.ok(content.subarray(end - windowSize, end).equals(resolveWindow(blocks, window)));
        inflater.reset(window);
        const parts = Array.from(inflater.replay(tokens.subarray(0, last.tokenCount)), (part) =>
          Buffer.from(part),
        );
        assert.ok(Buffer.concat(parts).equals(content.subarray(start, end)));
      },
    );
    fc.assert(property, { seed: 1952, numRuns: 100 });
    inflater.release();
  });

  it('finds nothing in noise, zeros, fixed codes or no bytes at all', () => {
    const fixed = deflateRawSync(content, { strategy: constants.Z_FIXED });
    for (const input of [noise(500_000), Buffer.alloc(9000), Buffer.alloc(9000, 255), fixed, Buffer.alloc(0)])
      assert.equal(guess(input), undefined);
  });
});
