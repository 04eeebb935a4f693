import assert from 'node:assert/strict';
import { createDCtx, decompressUsingDict } from '@bokuweb/zstd-wasm';
import fc from 'fast-check';
import { noise, numberedLines } from '../fixtures/content';
import { join } from '../fixtures/gzip';
import {
  compressedBlock,
  frameHeader,
  runBlock,
  sequences,
  storedBlock,
  storedFrame,
  trainedDictionary,
  zstdMagic,
} from '../fixtures/zstd';
import { applyEdits, edits } from './edits';
import { contents, files, skippableFrames, zstdMembers } from './members';
import { assertSame, attempt, chunkSizes, readAll, readEveryWay } from './reading';
import { target } from './target';

const dictionaries = [undefined, Buffer.from(numberedLines(20)), trainedDictionary];

let context: number | undefined;

/** The package makes room for the size that the first frame states, so the first is one that states none. */
function reference(bytes: Buffer, dictionary: Buffer = Buffer.alloc(0)) {
  const options = { defaultHeapSize: 16 * 1024 * 1024 };
  return attempt(() =>
    decompressUsingDict((context ??= createDCtx()), join(storedFrame(''), bytes), dictionary, options),
  );
}

/** The reference lets pass a block that is larger than the window, and some bits too many after the last literal. */
const unchecked = /a block is too long|invalid literals/;

/** A frame is sound exactly when the reference decoder says so, and then has the same content. */
export const zstd = target(
  fc
    .oneof(
      ...dictionaries.map((dictionary, index) => {
        const content = fc.oneof({ arbitrary: contents(1500), weight: 20 }, contents(100_000));
        const frames = zstdMembers(content, fc.constantFrom(false, false, true), dictionary);
        return fc.tuple(
          files(fc.oneof({ arbitrary: frames, weight: 8 }, skippableFrames), 2),
          edits(zstdMagic, storedFrame('inner')),
          chunkSizes,
          fc.constant(index),
        );
      }),
    )
    .map(([file, list, chunkSize, dictionary]) => ({
      bytes: applyEdits(file.bytes, list),
      isIntact: list.length === 0,
      chunkSize,
      dictionary,
    })),
  async ({ bytes, isIntact, chunkSize, dictionary: index }) => {
    const dictionary = dictionaries[index];
    const { content, members, problems, outcome, format } = await readEveryWay(bytes, chunkSize, {
      dictionary,
    });
    if (isIntact) assert.deepEqual(problems, []);
    if (format !== 'zstd') return outcome;
    for (const { number, offset, compressedSize, contentOffset, size, status, header } of members) {
      // In 32 bits, the reference refuses a window above 1 GiB.
      if (header?.zstd?.skippable === false && header.zstd.windowSize >= 2 ** 31) continue;
      const expected = reference(bytes.subarray(offset, offset + compressedSize), dictionary);
      const message =
        problems.find(({ member }) => member === number)?.message ?? `member ${number} is sound`;
      if (status !== 'ok' && unchecked.test(message)) continue;
      assert.equal(status === 'ok', expected !== undefined, `The reference disagrees that ${message}`);
      if (expected) assertSame(content.subarray(contentOffset, contentOffset + size), expected);
    }
    return outcome;
  },
);

const blocks = fc.record({
  filler: fc.constantFrom('none', 'noise', 'run'),
  fill: fc.oneof(fc.nat(300), fc.nat(300_000)),
  lengths: fc.tuple(fc.nat(15), fc.integer({ min: 3, max: 34 })),
  // How far back the matches reach: a few bytes, anywhere, or as far as they may.
  reach: fc.oneof(fc.integer({ min: 1, max: 40 }), fc.nat(), fc.constant(-1)),
  steps: fc.array(fc.nat(40), { minLength: 1, maxLength: 20 }),
  repeats: fc.array(fc.constantFrom(1, 2, 3), { maxLength: 3 }),
});

/** Frames that no encoder writes: long, with a small window, and matches at its edge and across the ring's seam. */
export const zstdWindow = target(
  fc
    .tuple(fc.integer({ min: 10, max: 18 }), fc.nat(2), fc.array(blocks, { maxLength: 12 }))
    .map(([windowLog, dictionary, list]) => {
      const windowSize = 2 ** windowLog;
      const maxBlock = Math.min(windowSize, 128 * 1024);
      const parts = [frameHeader(windowLog), storedBlock(noise(50), false)];
      let size = 50;
      for (const [seed, { filler, fill, lengths, reach, steps, repeats }] of list.entries()) {
        const stuff = filler === 'none' ? Buffer.alloc(0) : noise(fill, seed);
        for (let at = 0; at < stuff.length; at += maxBlock) {
          const part = stuff.subarray(at, at + maxBlock);
          parts.push(filler === 'run' ? runBlock(part[0], part.length, false) : storedBlock(part, false));
        }
        size += stuff.length;
        // A match may reach into a dictionary only while the content is within the window.
        const limit = Math.min(windowSize, size + (dictionary && size < 400 && list.length === 1 ? 100 : 0));
        const far = 3 + (reach < 0 ? limit : 1 + (reach % limit));
        const lowest = 2 ** (31 - Math.clz32(far));
        for (const offsets of [
          steps.map((step) => Math.max(lowest, far - step)),
          ...repeats.map((one) => [one]),
        ]) {
          const literals = noise(offsets.length * lengths[0] + 2, seed);
          parts.push(compressedBlock(sequences(literals, lengths, offsets), false));
          size += literals.length + offsets.length * lengths[1];
        }
      }
      return { bytes: join(...parts, storedBlock('')), dictionary };
    }),
  async ({ bytes, dictionary: index }) => {
    const dictionary = dictionaries[index];
    const { content, problems } = await readAll(bytes, { dictionary });
    const expected = reference(bytes, dictionary);
    assert.equal(problems.length === 0, expected !== undefined, problems[0]?.message);
    if (expected) assertSame(content, expected);
    return problems[0]?.kind ?? 'clean';
  },
);
