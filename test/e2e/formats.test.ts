import assert from 'node:assert/strict';
import { join } from '../fixtures/gzip';
import { inputs, toolMade } from '../fixtures/tool-made';
import { documentText, eventually, hoverAt, useEmptyFolder } from './actions';
import { expectTexts, workbench } from './harness';
import { inPage, open, picture, rows } from './viewer';

describe('xz, bzip2, lz4, brotli, .Z, 7z and ar', () => {
  useEmptyFolder();
  const [firstLine] = inputs.text.toString().split('\n');
  const entry = (name: string) => inPage('#entries [role=gridcell].name').filter({ hasText: name });

  it('open as text with a click, each with its own facts in the hover', async () => {
    const hovers = {
      'text.xz': /CRC-64/,
      'text.bz2': /Bzip2/,
      'text.lz4': /Lz4/,
      'text.br': /Brotli/,
      'text.Z': /Compress/,
    };
    for (const [name, facts] of Object.entries(hovers)) {
      await open(name, toolMade(name as keyof typeof hovers));
      await eventually(async () => (await documentText())[0], firstLine);
      assert.match(await (await hoverAt(1)).innerText(), facts);
      await workbench().closeAll();
    }
  });

  it('list the streams of an xz, a cut one as damaged', async () => {
    await open('a.log.xz', join(toolMade('text.xz').subarray(0, 300), toolMade('text.xz')));
    await expectTexts(inPage('#members .name'), ['Kind', 'xz stream', 'xz stream']);
    assert.match(await inPage('.health').innerText(), /Damaged/);
    await picture('xz');
  });

  it('ask for the password of a 7z whose names are encrypted, and then show its tree', async () => {
    await open('secret.7z', toolMade('secret-names.7z'));
    const input = workbench().page.locator('.quick-input-box input');
    await input.fill('secret');
    await input.press('Enter');
    await entry('a.txt').click();
    await eventually(async () => (await rows().allInnerTexts())[0], firstLine);
    await picture('7z');
  });
});
