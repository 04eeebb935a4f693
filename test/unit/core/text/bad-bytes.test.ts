import assert from 'node:assert/strict';
import { detectText } from '../../../../src/core/text/encoding';
import { join } from '../../../fixtures/gzip';
import { assertLines, latin, powerShell, utf16le } from './reading';

describe('text with bad bytes', () => {
  const good = Array.from({ length: 20 }, (_, at) => `${at} café 東京`);
  const ascii = Array<string>(12_000).fill('plain');

  it('stays UTF-8 around a stray byte, also on the line that has it', async () => {
    const content = join('read ', [0xff], ' from 東京 café\n', good.join('\n'));
    assert.equal(detectText(content).encoding, 'utf8');
    await assertLines(content, ['read ÿ from 東京 café', ...good], 'café');
  });

  it('is UTF-8 when a stray byte comes early and the first accent late', async () => {
    const late = join('x', [0xe9], '\n', [...ascii, ...good].join('\n'));
    assert.equal(detectText(late).encoding, 'utf8');
    await assertLines(late, ['xé', ...ascii, ...good], '東京');
  });

  it('finds UTF-8 after any amount of Windows-1252, which keeps its name', async () => {
    const old = Array<string>(4500).fill('„Spaß“ au café €');
    const content = join(latin(`NESTLÉ®\n${old.join('\n')}\n`), good.join('\n'));
    assert.equal(detectText(content).encoding, 'windows1252');
    await assertLines(content, ['NESTLÉ®', ...old, ...good], 'café');
  });

  it('is still text after a hole of NULs', async () => {
    for (const size of [1, 4096, 70_001]) {
      const hole = '\0'.repeat(size);
      const lines = [hole + good[0], ...good.slice(1)];
      await assertLines(join(hole, good.join('\n')), lines, 'café');
      await assertLines(join(hole, powerShell(good.join('\n'))), lines, 'café');
      if (size > 1) await assertLines(join(hole, utf16le(good.join('\n'))), lines, 'café');
    }
    assert.equal(detectText(join('\0'.repeat(4096), good.join('\n'))).binary, false);
    assert.equal(detectText(Buffer.alloc(4096)).binary, true);
  });

  it('does not take NULs between fields or after lines, or the bytes of a BOM, for UTF-16', async () => {
    const filler = ascii.slice(0, 2000);
    const odd = ['a\0bc\0def\0g', '\0next', '\0x', 'read ÿþ from the socket', 'þÿ', 'ERROR café', '\0last'];
    await assertLines(latin([...filler, ...odd, ...filler].join('\n')), [...filler, ...odd, ...filler]);
  });
});
