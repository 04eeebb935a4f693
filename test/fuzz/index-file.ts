import assert from 'node:assert/strict';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { GzlensError } from '../../src';
import { bytesSource } from '../../src/base/bytes/byte-source';
import { Checkpoints } from '../../src/core/seek/checkpoints';
import { decodeEntry, encodeEntry } from '../../src/core/seek/index-file';
import { SeekIndex } from '../../src/core/seek/seek-index';
import { openFile } from '../../src/open/open-stream';
import { FileContent } from '../../src/operations/read/content';
import { numberedLines } from '../fixtures/content';
import { header, join, littleEndian, member } from '../fixtures/gzip';
import { applyEdits, edits, place, within } from './edits';
import { assertSame, attempt } from './reading';
import { target } from './target';

const onProblem = () => undefined;
const parts = [numberedLines(1500), 'a\n', numberedLines(20), numberedLines(11_000)];
const content = join(...parts);
const file = join(member(parts[0]), member(parts[1], { crc: 1 }), 'junk', member(parts[2]), member(parts[3]));
const openSample = () => openFile(bytesSource(file), {});

let original: Promise<Buffer> | undefined;

async function makeEntry(): Promise<Buffer> {
  const { scan } = await openSample();
  scan.index.checkpoints = new Checkpoints(undefined, 60_000);
  await scan.finish();
  const fingerprint = { size: file.length, version: '1', samples: 'a', segments: ['b'] };
  return Buffer.concat(encodeEntry({ fingerprint, snapshot: scan.index.snapshot()! }));
}

/** Gives one value of the JSON, at any depth, another value. */
function withValue(entry: Buffer, at: number, value: unknown): Buffer {
  const end = 20 + entry.readUInt32LE(16);
  const slots: [Record<string, unknown>, string][] = [];
  const root = JSON.parse(entry.toString('utf8', 20, end), function (key, old) {
    if (key) slots.push([this, key]);
    return old;
  });
  const [holder, key] = slots[within(at, slots.length)];
  holder[key] = value;
  const json = Buffer.from(JSON.stringify(root));
  return join(entry.subarray(0, 16), littleEndian(json.length, 4), json, entry.subarray(end));
}

const values = fc.oneof(
  fc.constantFrom(undefined, null, -1, 0, 0.5, 8, 2 ** 32, 2 ** 53, 1e300, '', 'zip', true, [], {}, [null]),
  fc.nat(700_000),
);

/**
 * A changed entry is refused. One whose CRC was made right may lie, but then it must not make a call hang or throw
 * anything but our own errors, and a read from the start must still give the true content.
 */
export const indexFile = target(
  fc.record({
    value: fc.option(fc.tuple(place, values), { freq: 3 }),
    list: fc.oneof(fc.constant([]), edits(header())),
    rows: fc.oneof(fc.constant([]), edits()),
    mendsCrc: fc.constantFrom(true, true, true, false),
    offset: fc.nat(content.length),
  }),
  async ({ value, list, rows, mendsCrc, offset }) => {
    const intact = await (original ??= makeEntry());
    const changed = value ? withValue(intact, ...value) : intact;
    const rowsStart = changed.length - 3 * 48;
    const bytes = join(
      applyEdits(changed.subarray(0, rowsStart), list),
      applyEdits(changed.subarray(rowsStart), rows),
    );
    if (mendsCrc && bytes.length >= 16) bytes.writeUInt32LE(crc32(bytes.subarray(16)), 12);
    const isIntact = bytes.equals(intact);
    if (!mendsCrc && !isIntact) assert.equal(decodeEntry(bytes), undefined);
    // The cache takes any error in these two as the lack of an entry.
    const index = attempt(() => SeekIndex.restore(decodeEntry(bytes)!.snapshot, file.length));
    assert.ok(index || !isIntact);
    if (!index) return 'refused';

    const opened = await openSample();
    opened.scan.adopt(index);
    const reader = new FileContent(() => opened);
    const read = (options = {}, from = reader) => from.read({ ...options, onProblem });
    try {
      const part = await read({ offset, length: 100 });
      const lines = reader.lines({ line: 10_002 + (offset % 2000), onProblem });
      const line = (await lines.next()).value?.text;
      await lines.return(undefined);
      await opened.scan.finish();
      for (let number = 1; number <= opened.scan.members.count; number++) {
        await opened.header(await opened.facts(number));
        await read({ offset: 1, length: 10 }, new FileContent(() => opened, number));
      }
      if (isIntact) {
        assertSame(part, content.subarray(offset, offset + 100));
        assert.equal(line, content.toString().split('\n')[10_001 + (offset % 2000)]);
      }
    } catch (error) {
      if (isIntact || !(error instanceof GzlensError)) throw error;
    }
    assertSame(await read(), content);
    return isIntact ? 'intact' : 'taken';
  },
);
