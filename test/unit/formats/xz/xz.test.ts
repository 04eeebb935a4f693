import assert from 'node:assert/strict';
import { crc32 } from 'node:zlib';
import { decompress, verify } from '../../../../src';
import { openFile } from '../../../../src/open/open-stream';
import { bytesSource } from '../../../../src/base/bytes/byte-source';
import { describeMember } from '../../../../src/core/format/describe-member';
import { xz } from '../../../../src/formats/xz/format';
import { kindsOf } from '../../../fixtures/archives';
import { noise } from '../../../fixtures/content';
import { join } from '../../../fixtures/gzip';
import { passOver } from '../../../fixtures/passes';
import { inputs, toolMade } from '../../../fixtures/tool-made';
import { assertSame, readAll } from '../../../fuzz/reading';

const firstBlock = 12;

/** Changes a byte of the first block's header, and sets that header's CRC. */
function withHeaderByte(file: Buffer, index: number, value: number): Buffer {
  const end = firstBlock + 4 * file[firstBlock];
  file[firstBlock + index] = value;
  file.writeUInt32LE(crc32(file.subarray(firstBlock, end)), end);
  return file;
}

const withCrc = (bytes: Buffer) => join(bytes, new Uint8Array(Uint32Array.of(crc32(bytes)).buffer));
const padded = (bytes: Buffer) => Buffer.concat([bytes], 4 * Math.ceil(bytes.length / 4));
const number = (value: number): number[] =>
  value < 128 ? [value] : [128 + (value % 128), ...number(Math.floor(value / 128))];

/** A stream with CRC-32 checks, in which each part is a block of one stored chunk. */
function storedXz(parts: Buffer[]): Buffer {
  const header = withCrc(Buffer.from([2, 0, 0x21, 1, 0, 0, 0, 0]));
  const bodies = parts.map((part) =>
    join(header, [1, (part.length - 1) >> 8, (part.length - 1) & 255], part, [0]),
  );
  const records = bodies.flatMap((body, at) => [...number(body.length + 4), ...number(parts[at].length)]);
  const index = withCrc(padded(Buffer.from([0, ...number(parts.length), ...records])));
  const footer = withCrc(join(new Uint8Array(Uint32Array.of(index.length / 4 - 1).buffer), [0, 1]));
  const blocks = bodies.map((body, at) => join(padded(body), withCrc(parts[at]).subarray(-4)));
  return join(
    [0xfd],
    '7zXZ\0',
    withCrc(Buffer.from([0, 1])),
    ...blocks,
    index,
    footer.subarray(6),
    footer.subarray(0, 6),
    'YZ',
  );
}

describe('xz', () => {
  it('takes zeros between streams for padding only if they come in fours', async () => {
    const file = toolMade('text.xz');
    const { memberCount, padding, problems } = await verify(
      join(file, Buffer.alloc(8), file, Buffer.alloc(4)),
    );
    assert.deepEqual([memberCount, padding, problems], [2, 4, []]);
    assert.deepEqual(await kindsOf(join(file, Buffer.alloc(3), file)), ['stray-bytes']);
  });

  it('notices every changed byte, with each of the three checks', async () => {
    for (const name of ['text.xz', 'text.blocks.xz', 'text.sha256.xz'] as const) {
      for (let at = 0; at < toolMade(name).length; at++) {
        const file = toolMade(name);
        file[at] ^= 1 << (at % 8);
        assert.ok((await verify(file)).errorCount > 0, `${name} at ${at}`);
      }
    }
  });

  it('goes on at the next block after corrupt data, a corrupt header or lost bytes', async () => {
    const file = toolMade('text.blocks.xz');
    for (const damaged of [
      join(file).fill(0xff, 60, 70),
      join(file).fill(0xff, 14, 16),
      join(file.subarray(0, 60), file.subarray(70)),
    ]) {
      const { content, problems } = await readAll(damaged);
      assertSame(content.subarray(500 - inputs.text.length), inputs.text.subarray(500));
      assert.deepEqual(
        problems.map(({ kind, member }) => [kind, member]),
        [['bad-data', 1]],
      );
    }
  });

  it('names the block whose check fails, and gives all content', async () => {
    const file = storedXz([Buffer.from('one\n'), Buffer.from('two\n')]);
    file.write('T', file.indexOf('two'));
    const { content, problems } = await readAll(file);
    assert.equal(Buffer.from(content).toString(), 'one\nTwo\n');
    assert.match(
      problems[0].message,
      /^CRC-32 mismatch in block 2 of member 1: stored 96170874, computed [\da-f]{8}$/,
    );
  });

  it('notices a whole block that is missing, by the index', async () => {
    const file = storedXz([Buffer.from('one\n'), Buffer.from('two\n')]);
    assert.deepEqual(await kindsOf(join(file.subarray(0, 12), file.subarray(36))), ['bad-data']);
  });

  it('takes an xz file that is stored in another for content', async () => {
    assertSame(await decompress(storedXz([toolMade('text.xz')])), toolMade('text.xz'));
  });

  it('refuses a dictionary past the limit, and reads the next stream', async () => {
    const { content, problems } = await readAll(
      join(withHeaderByte(toolMade('text.xz'), 4, 40), toolMade('text.xz')),
    );
    assertSame(content, inputs.text);
    assert.deepEqual(
      problems.map(({ kind }) => kind),
      ['window-too-large'],
    );
    assert.match(problems[0].message, /dictionary of 4(\.0)? GiB is larger than the limit of 1\.5 GiB/);
    const lzma = toolMade('text.lzma').fill(0xff, 1, 5);
    assert.deepEqual(await kindsOf(lzma), ['window-too-large']);
  });

  it('names a filter that it does not decode', async () => {
    const { problems } = await verify(withHeaderByte(toolMade('code.x86.xz'), 2, 6));
    assert.match(
      problems.map(({ message }) => message).join(),
      /^[^,]*IA-64 filter, which gzlens does not decode. Try xz$/,
    );
  });

  it("words a stream's check for the hover", async () => {
    const file = await openFile(bytesSource(join(toolMade('text.xz'), toolMade('text.unchecked.xz'))), {});
    const lastRow = async (member: number) => {
      const facts = await file.facts(member);
      return describeMember(xz, facts, await file.header(facts)).at(-1);
    };
    assert.deepEqual(await lastRow(1), { label: 'Block checks', value: 'CRC-64 (all match)' });
    assert.deepEqual(await lastRow(2), { label: 'Check', value: 'none stored' });
  });

  it('has threads decode blocks, with the same result as one thread', async () => {
    const stream = storedXz(Array.from({ length: 40 }, (_, seed) => noise(60_000, seed)));
    const file = join(stream, join(stream).fill(1, 1_000_000, 1_000_010));
    const [alone, tallying] = [await passOver(file, { threads: 1 }), await passOver(file, { threads: 2 })];
    assert.deepEqual(tallying.found, alone.found);
    assert.ok(tallying.tallied > 1_000_000);
    assert.equal((await passOver(file, { threads: 2, content: true })).digest, alone.digest);
  });
});
