import assert from 'node:assert/strict';
import { constants, crc32, deflateRawSync, inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { countBytes, updateCrc } from '../../../../src/codecs/checksums/byte-sums';
import { createInflater } from '../../../../src/codecs/deflate/engine';
import type { Inflater } from '../../../../src/codecs/deflate/inflater';
import { PakoInflater } from '../../../../src/codecs/deflate/pako-inflater';
import { WasmInflater } from '../../../../src/codecs/deflate/wasm-inflater';
import { BitWriter, fixedDistances, fixedLiterals, lengthsOf } from '../../../fixtures/bit-writer';
import { noise, numberedLines } from '../../../fixtures/content';
import { join } from '../../../fixtures/gzip';

const runs = { seed: 1951, numRuns: Number(process.env.GZLENS_PROPERTY_RUNS ?? 300) };
const whole = { inputs: [Infinity], outputs: [Infinity] };

/** Inflates in chunks of the given sizes, over and over, and notes all that an inflater tells. */
function trace(inflater: Inflater, input: Buffer, { inputs, outputs } = whole, position = 0) {
  const parts: Buffer[] = [];
  const blocks: { bit: number; size: number }[] = [];
  let size = 0;
  for (let turn = 0; ; turn++) {
    const end = Math.min(input.length, position + inputs[turn % inputs.length]);
    const maxOutput = outputs[turn % outputs.length];
    const stop = inflater.inflate(input, position, end, maxOutput, true);
    assert.ok(inflater.output.length <= maxOutput && inflater.position <= end);
    position = inflater.position;
    parts.push(Buffer.from(inflater.output));
    size += inflater.output.length;
    if (stop === 'block') blocks.push({ bit: position * 8 - inflater.unusedBits, size });
    if (stop === 'end' || stop === 'error' || (stop === 'input' && position === input.length)) {
      const outcome = stop === 'error' ? inflater.error : stop;
      return {
        outcome,
        position,
        blocks,
        content: Buffer.concat(parts),
        stored: stop === 'input' && inflater.inStoredBlock,
      };
    }
  }
}

/** The kernel must agree with pako on everything, and with node:zlib on all that it tells. */
function check(stream: Buffer, chunks = whole, dictionary?: Buffer) {
  const [kernel, pako] = [createInflater('wasm'), createInflater('pako')];
  kernel.reset(dictionary);
  pako.reset(dictionary);
  const found = trace(kernel, stream, chunks);
  kernel.release();
  assert.deepEqual(found, trace(pako, stream));

  const inflate = () => inflateRawSync(stream, { finishFlush: constants.Z_SYNC_FLUSH, dictionary });
  if (found.outcome === 'end' || found.outcome === 'input') assert.deepEqual(found.content, inflate());
  else assert.throws(inflate, { message: found.outcome });
  return found;
}

const piece = fc.oneof(
  fc.tuple(fc.nat(3000), fc.nat(255)).map(([size, seed]) => noise(size, seed)),
  fc.tuple(fc.nat(1500), fc.nat()).map(([count, first]) => Buffer.from(numberedLines(count, first))),
  fc
    .tuple(fc.nat(40_000), fc.integer({ min: 1, max: 50 }))
    .map(([size, period]) => Buffer.alloc(size, noise(period))),
  // Very uneven frequencies make codes of up to 15 bits, which need subtables.
  fc.nat(255).map((seed) => Buffer.from(Array.from(new Uint32Array(noise(80_000, seed).buffer), Math.clz32))),
);
const content = fc.array(piece, { maxLength: 5 }).map((pieces) => Buffer.concat(pieces));
const settings = fc.record({
  level: fc.nat(9),
  strategy: fc.nat(constants.Z_FIXED),
  memLevel: fc.integer({ min: 1, max: 9 }),
  windowBits: fc.integer({ min: 9, max: 15 }),
});
const stream = fc.tuple(content, settings).map(([bytes, options]) => deflateRawSync(bytes, options));
const sizes = fc
  .array(fc.oneof(fc.integer({ min: 1, max: 30 }), fc.integer({ min: 1, max: 70_000 })), { maxLength: 6 })
  .map((list) => [...list, 333]);
const chunks = fc.record({ inputs: sizes, outputs: sizes });

describe('the kernel', () => {
  it('is the default engine', () => {
    assert.ok(createInflater() instanceof WasmInflater && createInflater('pako') instanceof PakoInflater);
  });

  it('inflates any valid stream, at any input and output edges, and stops at its last byte', () => {
    fc.assert(
      fc.property(content, settings, chunks, (bytes, options, edges) => {
        const deflated = deflateRawSync(bytes, options);
        const found = check(join(deflated, noise(30)), edges);
        assert.deepEqual([found.outcome, found.position, found.content], ['end', deflated.length, bytes]);
      }),
      runs,
    );
  });

  it('gives all that a cut stream determines', () => {
    fc.assert(
      fc.property(stream, fc.nat(), chunks, (deflated, cut, edges) => {
        assert.equal(check(deflated.subarray(0, cut % deflated.length), edges).outcome, 'input');
      }),
      runs,
    );
  });

  it('agrees with zlib on altered streams, and on noise', () => {
    const change = fc.tuple(fc.oneof(fc.nat(80), fc.nat()), fc.nat(7));
    fc.assert(
      fc.property(
        stream,
        fc.array(change, { minLength: 1, maxLength: 3 }),
        chunks,
        (deflated, changes, edges) => {
          const altered = Buffer.from(deflated);
          for (const [at, bit] of changes) altered[at % altered.length] ^= 1 << bit;
          check(altered, edges);
        },
      ),
      runs,
    );
    const random = noise(20 * runs.numRuns + 200);
    for (let at = 0; at < 20 * runs.numRuns; at++) check(random.subarray(at, at + 200));
  });

  it('takes a preset dictionary of any length', () => {
    fc.assert(
      fc.property(content, fc.nat(), chunks, (bytes, at, edges) => {
        const dictionary = join('x', bytes.subarray(0, at % (bytes.length + 1)));
        assert.deepEqual(check(deflateRawSync(bytes, { dictionary }), edges, dictionary).content, bytes);
      }),
      { ...runs, numRuns: runs.numRuns / 3 },
    );
  });

  it('decodes the longest codes with the most extra bits', () => {
    const ladder = (symbols: number[]) =>
      Object.fromEntries(symbols.map((symbol, at) => [symbol, Math.min(15, at + 1)]));
    const fillers = Array.from({ length: 13 }, (_, at) => at);
    const literals = lengthsOf(286, ladder([...fillers, 256, 65, 284]));
    const distances = lengthsOf(30, ladder([...fillers, 13, 28, 29]));
    const writer = new BitWriter().dynamicHeader(literals, distances);
    for (let turn = 0; turn < 200; turn++) {
      for (let count = 0; count < turn % 4; count++) writer.symbol(literals, turn % 3 ? 10 : 65);
      writer
        .symbol(literals, 284)
        .write(turn % 32, 5)
        .symbol(distances, 29)
        .write(8191 - turn, 13);
    }
    assert.equal(check(writer.symbol(literals, 256).bytes(), whole, noise(32_768)).outcome, 'end');
  });

  const fixed = () => new BitWriter().write(1, 1).write(1, 2).symbol(fixedLiterals, 65);
  const dynamic = () => new BitWriter().write(1, 1).write(2, 2);
  const precode = (...lengths: number[]) =>
    lengths.reduce((writer, length) => writer.write(length, 3), dynamic().write(0, 14));
  const codes = (literals: Record<number, number>, distances: number[]) =>
    new BitWriter().dynamicHeader(lengthsOf(258, literals), distances);
  const twoCodes = { 256: 1, 257: 1 };
  const invalid: [string, BitWriter][] = [
    ['invalid block type', new BitWriter().write(7, 3)],
    ['invalid stored block lengths', new BitWriter().write(1, 8).write(5, 16).write(5, 16)],
    ['too many length or distance symbols', dynamic().write(30, 5).write(0, 9)],
    ['too many length or distance symbols', dynamic().write(0, 5).write(30, 9)],
    ['invalid code lengths set', precode(1, 1, 1, 0)],
    ['invalid code lengths set', precode(0, 0, 0, 1)],
    ['invalid bit length repeat', precode(1, 0, 0, 1).write(1, 1)],
    ['invalid bit length repeat', precode(0, 0, 1, 1).write(0xffff, 16)],
    ['invalid code -- missing end-of-block', precode(0, 0, 0, 0)],
    ['invalid code -- missing end-of-block', codes({ 1: 1, 2: 1 }, [0])],
    ['invalid literal/lengths set', codes({ 1: 1, 2: 1, 256: 1 }, [0])],
    ['invalid literal/lengths set', codes({ 1: 2, 256: 2 }, [0])],
    ['invalid distances set', codes(twoCodes, [2, 2])],
    ['invalid literal/length code', fixed().symbol(fixedLiterals, 286)],
    ['invalid literal/length code', codes({ 256: 1 }, [0]).write(1, 1)],
    ['invalid distance code', fixed().symbol(fixedLiterals, 257).symbol(fixedDistances, 30)],
    ['invalid distance code', codes(twoCodes, [0]).write(1, 1)],
    ['invalid distance code', codes(twoCodes, [1]).write(3, 2)],
    ['invalid distance too far back', fixed().symbol(fixedLiterals, 257).symbol(fixedDistances, 1)],
  ];
  for (const [index, [message, writer]] of invalid.entries()) {
    it(`rejects stream ${index + 1} with "${message}", in the hot loop and outside it`, () => {
      for (const inputs of [[Infinity], [1]]) {
        assert.equal(check(join(writer.bytes(), Buffer.alloc(64)), { ...whole, inputs }).outcome, message);
      }
    });
  }

  it('sums its output in place as plain code would', () => {
    const inflater = createInflater();
    const deflated = deflateRawSync(join(noise(100_000), Buffer.alloc(150_000, 10)), { level: 1 });
    while (inflater.output.length < 100_000)
      inflater.inflate(deflated, inflater.position, deflated.length, Infinity, false);
    fc.assert(
      fc.property(fc.nat(50_000), fc.nat(200_000), fc.nat(), (start, length, crc) => {
        const bytes = inflater.output.subarray(start, start + length);
        const copy = Buffer.from(bytes);
        assert.equal(updateCrc(bytes, crc), length === 0 ? crc : crc32(copy, crc));
        const lineFeeds = copy.toString('latin1').split('\n').length - 1;
        assert.deepEqual([countBytes(bytes, 10), countBytes(copy, 10)], [lineFeeds, lineFeeds]);
      }),
      { ...runs, numRuns: 100 },
    );
  });
});

for (const engine of ['wasm', 'pako'] as const) {
  describe(`the ${engine} inflater`, () => {
    const text = Buffer.from(numberedLines(30_000));
    const deflated = deflateRawSync(text, { memLevel: 5 });

    it('resumes at any block, from its bit offset and the window before it', () => {
      const inflater = createInflater(engine);
      const { blocks } = trace(inflater, deflated);
      assert.deepEqual(Buffer.from(inflater.window()), text.subarray(-32_768));
      assert.equal(new Set(blocks.map(({ bit }) => bit % 8)).size, 8);
      for (const { bit, size } of blocks) {
        inflater.reset(text.subarray(Math.max(0, size - 32_768), size), bit % 8);
        const rest = trace(inflater, deflated.subarray(0, (bit >> 3) + 9000), whole, bit >> 3).content;
        assert.ok(rest.length > 0 && rest.equals(text.subarray(size, size + rest.length)));
      }
    });

    it('can be cloned anywhere, and both go on alone', () => {
      for (const cut of [1, 20, 1001, 150_000]) {
        const inflater = createInflater(engine);
        const before = trace(inflater, deflated.subarray(0, cut)).content;
        for (const each of [inflater.clone(), inflater]) {
          assert.ok(join(before, trace(each, deflated, whole, cut).content).equals(text));
        }
      }
    });
  });
}
