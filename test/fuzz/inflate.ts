import assert from 'node:assert/strict';
import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { createInflater } from '../../src/codecs/deflate/engine';
import type { Inflater } from '../../src/codecs/deflate/inflater';
import { BitWriter } from '../fixtures/bit-writer';
import { noise } from '../fixtures/content';
import { join } from '../fixtures/gzip';
import { applyEdits, edits } from './edits';
import { contents, deflateSettings } from './members';
import { assertSame, chunkSizes } from './reading';
import { target } from './target';

const history = noise(32 * 1024);

/** A complete code of any shape: leaves are split in turn, and then dealt to the symbols from `first` on. */
function codes(symbols: number, first: number) {
  const splits = fc.array(fc.oneof(fc.nat(), fc.constant(-1)), { maxLength: symbols - 2, size: 'max' });
  return fc.tuple(splits, fc.constantFrom(1, 7, 17, 23)).map(([choices, stride]) => {
    const leaves = [1, 1];
    for (const choice of choices) {
      const at = choice < 0 ? leaves.length - 1 : choice % leaves.length;
      if (leaves[at] < 15) leaves.push(++leaves[at]);
    }
    const lengths = Array<number>(symbols).fill(0);
    leaves.reverse().forEach((length, at) => (lengths[(first + at * stride) % symbols] = length));
    return lengths;
  });
}

const streams = fc.oneof(
  fc
    .tuple(fc.oneof(contents(1000), contents(30_000)), deflateSettings)
    .map(([content, settings]) => deflateRawSync(content, settings)),
  // Under a complete code, any bits are symbols.
  fc
    .tuple(codes(286, 256), codes(30, 0), fc.nat(5000), fc.nat(255))
    .map(([literals, distances, size, seed]) =>
      join(new BitWriter().dynamicHeader(literals, distances).bytes(), noise(size, seed)),
    ),
);

function trace(inflater: Inflater, bytes: Buffer, window: Buffer, inputSize: number, outputSize: number) {
  const parts: Buffer[] = [];
  const edges: number[] = [];
  inflater.reset(window);
  for (let position = 0; ;) {
    const stop = inflater.inflate(
      bytes,
      position,
      Math.min(bytes.length, position + inputSize),
      outputSize,
      true,
    );
    position = inflater.position;
    parts.push(Buffer.from(inflater.output));
    if (stop === 'block') edges.push(position * 8 - inflater.unusedBits);
    if (stop === 'end' || stop === 'error' || (stop === 'input' && position === bytes.length)) {
      const outcome = stop === 'error' ? inflater.error : stop;
      inflater.release();
      return { outcome, position, edges, content: Buffer.concat(parts) };
    }
  }
}

/** The kernel agrees with pako on content, blocks, error and last byte, and with node:zlib on all that it tells. */
export const inflate = target(
  fc
    .tuple(streams, edits(), fc.constantFrom(0, 100, history.length), chunkSizes, chunkSizes, fc.boolean())
    .map(([stream, list, windowSize, inputSize, outputSize, isWhole]) => ({
      bytes: applyEdits(stream, list),
      windowSize,
      inputSize: isWhole ? Infinity : inputSize,
      outputSize: isWhole ? Infinity : 16 * outputSize,
    })),
  ({ bytes, windowSize, inputSize, outputSize }) => {
    const window = history.subarray(0, windowSize);
    const { content, ...found } = trace(createInflater('wasm'), bytes, window, inputSize, outputSize);
    const { content: expected, ...facts } = trace(createInflater('pako'), bytes, window, Infinity, Infinity);
    assertSame(content, expected);
    assert.deepEqual(found, facts);
    const reference = () =>
      inflateRawSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH, dictionary: window });
    if (found.outcome === 'end' || found.outcome === 'input') assertSame(content, reference());
    else assert.throws(reference, { message: found.outcome });
    return found.outcome;
  },
);
