import assert from 'node:assert/strict';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import { decompress, verify } from '../../../../src';
import { kindsOf } from '../../../fixtures/archives';
import { gzlens } from '../../../fixtures/cli';
import { noise, numberedLines } from '../../../fixtures/content';
import { join } from '../../../fixtures/gzip';
import { useScratch } from '../../../fixtures/scratch';
import { inputs, toolMade } from '../../../fixtures/tool-made';
import { assertPrefix, assertSame, readAll } from '../../../fuzz/reading';

describe('brotli', () => {
  const scratch = useScratch();
  const formatOf = async (name: string, bytes: Uint8Array | string) =>
    (await verify(scratch.write(name, bytes))).format;

  it('is tried only for its suffix, or on request', async () => {
    assert.deepEqual(
      [await formatOf('a.BR', toolMade('text.br')), await formatOf('a.bin', toolMade('text.br'))],
      ['brotli', 'unknown'],
    );
    const { out, status } = gzlens(['cat', '--brotli', scratch.path('a.bin')]);
    assert.deepEqual([out, status], [inputs.text.toString(), 0]);
  });

  it('is not taken for other content that has its suffix', async () => {
    assert.equal(await formatOf('a.br', gzipSync(inputs.text)), 'gzip');
    for (let first = 0x20; first < 0x7f; first++)
      assert.equal(await formatOf('a.br', join([first], inputs.text)), 'text');
  });

  it('is read although it starts like gzip by chance', async () => {
    const content = Buffer.from(numberedLines(10)).subarray(0, 0x18c);
    const file = brotliCompressSync(content, { params: { [constants.BROTLI_PARAM_LGWIN]: 24 } });
    assert.equal(file.toString('hex', 0, 2), '1f8b');
    assertSame(await decompress(scratch.write('a.br', file)), content);
  });

  it('reports bytes after its end', async () => {
    assert.deepEqual(await kindsOf(scratch.write('a.br', join(toolMade('text.br'), 'junk'))), [
      'trailing-bytes',
    ]);
  });

  it('gives the content before corrupt data', async () => {
    const content = Buffer.from(numberedLines(60_000));
    const file = brotliCompressSync(content, { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } });
    const half = file.length >> 1;
    const read = await readAll(scratch.write('a.br', join(file.subarray(0, half), noise(half))));
    assert.ok(read.content.length > 0.45 * content.length);
    assertPrefix(read.content.subarray(0, 0.45 * content.length), content);
    assert.notDeepEqual(read.problems, []);
  });
});
