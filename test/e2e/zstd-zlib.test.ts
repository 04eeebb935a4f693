import assert from 'node:assert/strict';
import { deflateRawSync, deflateSync } from 'node:zlib';
import { compressBytes } from '../../src';
import { join } from '../fixtures/gzip';
import { skippableFrame } from '../fixtures/zstd';
import { documentText, eventually, hoverAt, openAsText, useEmptyFolder } from './actions';
import { expectTexts, workbench } from './harness';
import { button, inPage, open, picture, rows } from './viewer';

describe('zstd and zlib', () => {
  useEmptyFolder();
  const frames = async () =>
    join(
      await compressBytes('one\n', { format: 'zstd' }),
      skippableFrame('note'),
      await compressBytes('two\n', { format: 'zstd', checksum: false }),
    );

  it("shows a frame's header in the hover", async () => {
    await openAsText('a.txt.zst', await frames());
    assert.match(await (await hoverAt(1)).innerText(), /Zstd frame 1[^]*Window[^]*XXH64/);
    assert.match(await (await hoverAt(2)).innerText(), /Zstd frame 3/);
  });

  it('lists frames, a skippable one as such', async () => {
    await open('a.zst', await frames());
    await expectTexts(inPage('#members .name'), ['Kind', 'frame', 'skippable frame', 'frame']);
    await expectTexts(inPage('.health'), ['Decodes, no checksum in 1 frame']);
    await picture('zstd');
  });

  it('opens zlib by content, and raw deflate on request', async () => {
    await open('object.gz', deflateSync('from zlib\n'));
    await eventually(documentText, ['from zlib', '']);
    assert.match(await (await hoverAt(1)).innerText(), /Zlib[^]*Adler-32/);
    await workbench().closeAll();
    await open('raw.gz', deflateRawSync('from raw deflate\n'));
    await button('Raw Deflate').waitFor();
    await picture('raw');
    await button('Raw Deflate').click();
    await expectTexts(rows(), ['from raw deflate']);
    await expectTexts(inPage('.health'), ['Decodes, no checksum']);
  });
});
