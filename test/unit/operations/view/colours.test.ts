import assert from 'node:assert/strict';
import { bytesSource } from '../../../../src/base/bytes/byte-source';
import { openFile } from '../../../../src/open/open-stream';
import { coloursOf } from '../../../../src/operations/view/colours';
import { TextView } from '../../../../src/operations/view/text-view';
import { member } from '../../../fixtures/gzip';

/** Each coloured stretch, as its line, its scope and its text. */
async function coloured(name: string, content: string | Buffer) {
  const view = await TextView.open(await openFile(bytesSource(member(content)), {}), undefined);
  const colours = await coloursOf(view, name, new AbortController().signal);
  const { rows } = await view.page(0, {});
  return rows.flatMap(({ offset, line, text }) =>
    (colours[offset] ?? []).map(([start, end, scope]) => [line, scope, text.slice(start, end)]),
  );
}

describe('syntax colours', () => {
  const source = '/* é<&>\r\n\r\n😀 */ return "a&amp;" < 12;\r\n';
  const expected = [
    [1, 'comment', '/* é<&>'],
    [3, 'comment', '😀 */'],
    [3, 'keyword', 'return'],
    [3, 'string', '"a&amp;"'],
    [3, 'number', '12'],
  ];

  it('cover the right columns across lines, in any encoding', async () => {
    assert.deepEqual(await coloured('src/A.JS', source), expected);
    assert.deepEqual(await coloured('a.js', Buffer.from(`\ufeff${source}`, 'utf16le')), expected);
  });

  it('go on through the rows of a long line', async () => {
    const found = await coloured('a.json', `["${'x'.repeat(12_000)}", 7]`);
    const strings = found.filter(([, scope]) => scope === 'string').map(([, , text]) => text);
    assert.ok(strings.length > 1);
    assert.equal(strings.join(''), `"${'x'.repeat(12_000)}"`);
    assert.deepEqual(found.at(-2), [1, 'number', '7']);
  });

  it('are none for a name that tells no language', async () => {
    for (const name of ['a.log', 'a.txt', 'a.', 'constructor', '__proto__'])
      assert.deepEqual(await coloured(name, source), [], name);
  });
});
