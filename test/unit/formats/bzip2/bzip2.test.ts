import assert from 'node:assert/strict';
import { verify } from '../../../../src';
import { findMark } from '../../../../src/formats/bzip2/marks';
import { join } from '../../../fixtures/gzip';
import { passOver } from '../../../fixtures/passes';
import { inputs, toolMade } from '../../../fixtures/tool-made';
import { assertSame, readAll } from '../../../fuzz/reading';

describe('bzip2', () => {
  const secondBlock = findMark(toolMade('long.bz2'), 80) >> 3;

  it('goes on at the next block, wherever a byte of the first is changed', async () => {
    const rest = inputs.long.subarray(100_000);
    for (let at = 10; at < secondBlock; at++) {
      const file = toolMade('long.bz2');
      file[at] ^= 0x10;
      const { content, problems } = await readAll(file);
      assertSame(content.subarray(-rest.length), rest, `at ${at}, the rest`);
      // Some bits of a code table that no symbol uses mean nothing.
      if (problems.length === 0) assertSame(content, inputs.long);
      else assert.equal(problems[0].severity, 'error');
    }
  });

  it("gives a block whose CRC is wrong, with both values, and does not report the stream's CRC too", async () => {
    const { content, problems } = await readAll(toolMade('long.bz2').fill(0, 10, 14));
    assertSame(content, inputs.long);
    assert.deepEqual(
      problems.map(({ kind, offset, expected }) => [kind, offset, expected]),
      [['crc-mismatch', 10, 0]],
    );
  });

  it('does not take a text that starts like it for bzip2', async () => {
    assert.equal((await verify(Buffer.from('BZh9 is how such a file starts\n'))).format, 'text');
  });

  it('has threads decode blocks, with the same result as one thread', async () => {
    const some = join(...Array(60).fill(toolMade('long.bz2')));
    // Threads start only for a file of some size.
    const file = join(some, toolMade('long.bz2').fill(1, 40, 44), some, Buffer.alloc(4 << 20));
    const [alone, tallying] = [await passOver(file, { threads: 1 }), await passOver(file, { threads: 2 })];
    assert.deepEqual(tallying.found, alone.found);
    assert.ok(tallying.tallied > 100 * inputs.long.length);
    assert.equal((await passOver(file, { threads: 2, content: true })).digest, alone.digest);
  });
});
