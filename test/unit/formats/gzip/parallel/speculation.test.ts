import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { constants, crc32, deflateRawSync, type ZlibOptions } from 'node:zlib';
import fc from 'fast-check';
import { bytesSource } from '../../../../../src/base/bytes/byte-source';
import { sourceFeed } from '../../../../../src/base/bytes/feed';
import { MemberStream } from '../../../../../src/core/read/member-stream';
import { Checkpoints } from '../../../../../src/core/seek/checkpoints';
import { SeekIndex } from '../../../../../src/core/seek/seek-index';
import { gzip } from '../../../../../src/formats/gzip/format';
import { ParallelDecoder } from '../../../../../src/formats/gzip/parallel/parallel-decoder';
import { PieceQueue, type PieceSizes } from '../../../../../src/formats/gzip/parallel/piece-queue';
import { noise, numberedLines } from '../../../../fixtures/content';
import { header, join, littleEndian, member, patched } from '../../../../fixtures/gzip';

/** A stream that gets threads however small it is. */
class SmallStream extends MemberStream {
  override get isLarge(): boolean {
    return true;
  }
}

interface Setting {
  threads: number;
  sizes?: Omit<PieceSizes, 'minRest'>;
  /** The content between checkpoints, and the memory at which they are thinned. */
  spacing?: number;
  budget?: number;
  indexes?: boolean;
}

/** All that a pass finds, and how many legs other threads have made of their guesses. */
async function passOver(file: Buffer, setting: Setting) {
  const {
    threads,
    sizes = { piece: 12_000, overlap: 8000 },
    spacing = 90_000,
    budget,
    indexes = true,
  } = setting;
  const stream = new SmallStream(
    { ...gzip, parallel: (setup) => new ParallelDecoder(setup, { ...sizes, minRest: 0 }) },
    sourceFeed(bytesSource(file)),
    { threads },
  );
  const index = new SeekIndex('gzip', file.length);
  index.checkpoints = new Checkpoints(undefined, spacing, budget);
  const replay = mock.method(PieceQueue.prototype, 'replay');
  const events: unknown[] = [];
  let size = 0;
  let tallied = 0;
  try {
    await stream.startPass({ index: indexes ? index : undefined, ahead: { content: false } }).run((event) => {
      if (event.type === 'content') size += event.bytes.length;
      else if (event.type === 'tally') tallied += event.size;
      else if (event.type === 'member') events.push([event.start, event.header()]);
      else if (event.type !== 'block') events.push(event);
      return false;
    });
    const legs = await Promise.all(replay.mock.calls.map(async ({ result }) => (await result) ?? []));
    const { report, lineEnds, checkpoints } = index;
    const found = { events, size: size + tallied, report, lineEnds, checkpoints: checkpoints.all };
    return { found, tallied, guessedLegs: legs.flat().length };
  } finally {
    mock.reset();
  }
}

async function compareWithSerial(file: Buffer, setting: Setting) {
  const threaded = await passOver(file, setting);
  assert.deepEqual(threaded.found, (await passOver(file, { ...setting, threads: 1 })).found);
  return threaded;
}

const flushed = (content: Buffer, options: ZlibOptions = {}): Buffer =>
  deflateRawSync(content, { memLevel: 3, ...options, finishFlush: constants.Z_SYNC_FLUSH });

/** One member of parts that are each compressed in their own way. Its blocks are small. */
function memberOf(...parts: [Buffer, ZlibOptions?][]): Buffer {
  const content = Buffer.concat(parts.map(([bytes]) => bytes));
  const blocks = parts.map(([bytes, options]) => flushed(bytes, options));
  return join(header(), ...blocks, [3, 0], littleEndian(crc32(content), 4), littleEndian(content.length, 4));
}

const text = Buffer.from(numberedLines(60_000));
const lines = (count: number): Buffer => Buffer.from(numberedLines(count));

/** What may stand amid a log, and how it is compressed. */
const interludes: Record<string, [Buffer, ZlibOptions?]> = {
  nothing: [Buffer.alloc(0)],
  'stored noise': [noise(30_000).map((byte) => (byte % 254) + 1) as Buffer],
  'a stored gzip file': [member(lines(3000)), { level: 0 }],
  'stored blocks of deflate, which look like its own': [flushed(lines(8000)), { level: 0 }],
  'fixed codes': [lines(4000), { strategy: constants.Z_FIXED }],
  'literals alone': [lines(2000), { strategy: constants.Z_HUFFMAN_ONLY }],
  'a block that is longer than a piece': [lines(9000), { memLevel: 9 }],
  'short repeats': [
    join(
      ...Array.from({ length: 600 }, (_, n) => `${'abcdefghijklmnopq'.slice(0, n % 18).repeat(n % 70)}\n`),
    ),
  ],
  'a thousandfold ratio': [Buffer.alloc(3_000_000, 'a')],
  'UTF-16': [Buffer.from('Ċ line in UTF-16 Ċ\n'.repeat(5000), 'utf16le')],
  NULs: [Buffer.alloc(700)],
};

const around = (interlude: [Buffer, ZlibOptions?], level = 6): Buffer =>
  memberOf([text.subarray(0, 1_200_000), { level }], interlude, [text.subarray(1_200_000), { level }]);

const damages = {
  none: (file: Buffer) => file,
  cut: (file: Buffer, at: number) => file.subarray(0, at),
  'changed byte': (file: Buffer, at: number, size: number) =>
    patched(file, at, file[at] ^ (1 + (size % 255))),
  hole: (file: Buffer, at: number, size: number) =>
    Buffer.from(file).fill(0, at, Math.min(at + size, file.length)),
  'cut, with a member appended': (file: Buffer, at: number) => join(file.subarray(0, at), file),
  'false header': (file: Buffer, at: number) => patched(file, at, 0x1f, 0x8b, 8, 0),
};

describe('threads inside one member', () => {
  it('find the same members, problems, lines and checkpoints as one thread, whatever the damage', async () => {
    const cases = fc.record({
      interlude: fc.constantFrom(...Object.keys(interludes)),
      level: fc.constantFrom(1, 6),
      harms: fc.array(
        fc.record({
          kind: fc.constantFrom(...(Object.keys(damages) as (keyof typeof damages)[])),
          permille: fc.noBias(fc.integer({ min: 200, max: 995 })),
          size: fc.oneof(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 400, max: 30_000 })),
        }),
        { minLength: 1, maxLength: 2 },
      ),
      threads: fc.integer({ min: 2, max: 4 }),
      piece: fc.noBias(fc.integer({ min: 2000, max: 20_000 })),
      spacing: fc.noBias(fc.integer({ min: 5000, max: 300_000 })),
      budget: fc.constantFrom(60_000, undefined, undefined),
      indexes: fc.constantFrom(true, true, false),
    });
    const numRuns = 80;
    let speculated = 0;
    const property = fc.asyncProperty(cases, async ({ interlude, level, harms, piece, ...setting }) => {
      const file = harms.reduce(
        (bytes, { kind, permille, size }) =>
          damages[kind](bytes, Math.floor((bytes.length * permille) / 1000), size),
        around(interludes[interlude], level),
      );
      const { guessedLegs } = await compareWithSerial(file, { ...setting, sizes: { piece, overlap: 6000 } });
      if (guessedLegs > 0) speculated++;
    });
    await fc.assert(property, { seed: 1952, numRuns });
    assert.ok(speculated > 0.7 * numRuns, `${speculated} runs used a guess`);
  });

  for (const [title, interlude] of Object.entries(interludes)) {
    it(`go on after ${title}`, async () => {
      const file = memberOf([text.subarray(0, 400_000)], interlude, [text]);
      const { found, tallied, guessedLegs } = await compareWithSerial(file, { threads: 3 });
      assert.deepEqual(found.report.problems, []);
      assert.ok(guessedLegs > 5, `${guessedLegs} legs`);
      assert.ok(tallied > text.length / 2, `${tallied} bytes`);
    });
  }

  it('count the lines of binary content too', async () => {
    const binary = Buffer.from(text.toString('latin1').replaceAll(' ', '\0\x01'), 'latin1');
    assert.ok((await compareWithSerial(memberOf([binary]), { threads: 2 })).guessedLegs > 5);
  });

  it('are left out where the data barely compresses or is stored', async () => {
    const sevenBits = Buffer.from(noise(600_000).map((byte) => 1 + (byte & 0x7f)));
    for (const file of [memberOf([sevenBits]), memberOf([text, { level: 0 }])])
      assert.equal((await compareWithSerial(file, { threads: 2 })).tallied, 0);
  });

  it('are tried ever more rarely where no block can be found', async () => {
    const file = memberOf([Buffer.concat([text, text, text]), { strategy: constants.Z_FIXED }]);
    const sizes = { piece: 4000, overlap: 4000 };
    const { tallied, guessedLegs, found } = await compareWithSerial(file, { threads: 2, sizes });
    assert.equal(guessedLegs, 0);
    assert.ok(tallied > 0 && tallied < found.size / 4, `${tallied} bytes`);
  });
});
