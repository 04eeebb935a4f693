import assert from 'node:assert/strict';
import iconv from 'iconv-lite';
import type { LineOptions } from '../../../../src';
import { describeOnBothEngines } from '../../../fixtures/engines';
import { join, member, split } from '../../../fixtures/gzip';
import { toArray } from '../../../fixtures/sources';

describeOnBothEngines('lines', ({ open }) => {
  /** One member for each byte, so that every character and every line end is split. */
  async function linesOf(content: Buffer | string, options?: LineOptions) {
    const file = await open(join(member(''), ...split(Buffer.from(content), 1).map((byte) => member(byte))));
    return (await toArray(file.lines(options))).map(({ number, text }) => `${number}:${text}`);
  }

  const sample = 'café €5\nsecond line\n';
  const cases: [string, Buffer | string][] = [
    ['UTF-8', sample],
    ['UTF-8 with a BOM', `\ufeff${sample}`],
    ['CRLF', sample.replaceAll('\n', '\r\n')],
    ['lone CR', sample.replaceAll('\n', '\r')],
    ['no final newline', sample.trimEnd()],
    ['UTF-16 LE', iconv.encode(`\ufeff${sample}`, 'utf16le')],
    ['UTF-16 BE', iconv.encode(`\ufeff${sample}`, 'utf16be')],
    ['UTF-16 LE without a BOM', iconv.encode(sample, 'utf16le')],
    ['UTF-16 BE without a BOM', iconv.encode(sample, 'utf16be')],
    ['Windows-1252', iconv.encode(sample, 'windows1252')],
  ];
  for (const [title, content] of cases) {
    it(`are whole and numbered in ${title}`, async () => {
      assert.deepEqual(await linesOf(content), ['1:café €5', '2:second line']);
    });
  }

  it('keep a lone CR where there is an LF, and keep empty lines', async () => {
    assert.deepEqual(await linesOf('a\rb\n\nc'), ['1:a\rb', '2:', '3:c']);
    assert.deepEqual(await linesOf(''), []);
  });

  it('do not end inside a UTF-16 character that holds the byte of an LF', async () => {
    assert.deepEqual(await linesOf(iconv.encode('\ufeff\u0a05\u0100\u010a\nb', 'utf16le')), [
      '1:\u0a05\u0100\u010a',
      '2:b',
    ]);
  });

  it('take a separator, an encoding and a first line', async () => {
    assert.deepEqual(await linesOf('a\n--b\r--c', { separator: '--' }), ['1:a\n', '2:b\r', '3:c']);
    assert.deepEqual(await linesOf(iconv.encode('日本\n語', 'shiftjis'), { encoding: 'Shift_JIS' }), [
      '1:日本',
      '2:語',
    ]);
    assert.deepEqual(await linesOf('a\nb\nc', { line: 2 }), ['2:b', '3:c']);
    await assert.rejects(linesOf('a', { encoding: 'klingon' }), /"klingon" is not an encoding/);
  });

  it('fall back to Windows-1252 for a late line that is not UTF-8', async () => {
    const file = await open(
      member(join('ascii\n'.repeat(20_000), iconv.encode('é€\n', 'windows1252'), 'é€\n')),
    );
    assert.deepEqual(await toArray(file.lines({ line: 20_001 })), [
      { number: 20_001, text: 'é€' },
      { number: 20_002, text: 'é€' },
    ]);
  });
});
