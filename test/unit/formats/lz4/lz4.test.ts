import assert from 'node:assert/strict';
import { decompress, verify } from '../../../../src';
import { kindsOf } from '../../../fixtures/archives';
import { join, littleEndian } from '../../../fixtures/gzip';
import { inputs, toolMade } from '../../../fixtures/tool-made';
import { skippableFrame, storedFrame } from '../../../fixtures/zstd';
import { assertSame, readAll } from '../../../fuzz/reading';

describe('lz4', () => {
  it('is told from zstd by the frame after any skippable ones', async () => {
    const { format, memberCount, problems } = await verify(
      join(skippableFrame('a'), skippableFrame('b'), toolMade('text.lz4')),
    );
    assert.deepEqual([format, memberCount, problems], ['lz4', 3, []]);
    assert.equal((await verify(join(skippableFrame('a'), storedFrame('b')))).format, 'zstd');
  });

  it('ends a legacy frame at the next frame, or at the size that Linux appends', async () => {
    const legacy = toolMade('text.legacy.lz4');
    const file = join(legacy, toolMade('text.lz4'), legacy, littleEndian(inputs.text.length, 4));
    assertSame(await decompress(file), join(inputs.text, inputs.text, inputs.text));
    assert.deepEqual(await kindsOf(file), []);
  });

  it("reports a block's checksum and the content's, and gives all content", async () => {
    const file = toolMade('long.lz4');
    file.write('P', file.indexOf('part'));
    const { content, problems } = await readAll(file);
    assert.equal(content.length, inputs.long.length);
    assert.deepEqual(
      problems.map(({ message }) => message.split(' mismatch')[0]),
      ['Block checksum', 'Checksum'],
    );
  });

  it('refuses a header that fails its checksum, and reads the next frame', async () => {
    const { content, problems } = await readAll(
      join(toolMade('text.lz4').fill(0, 6, 7), toolMade('text.lz4')),
    );
    assertSame(content, inputs.text);
    assert.deepEqual(
      problems.map(({ kind }) => kind),
      ['bad-header'],
    );
  });
});
