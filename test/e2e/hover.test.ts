import assert from 'node:assert/strict';
import { join, member } from '../fixtures/gzip';
import { eventually, hoverAt, openAsText, statusItem, textsOf, useEmptyFolder } from './actions';
import { workbench } from './harness';

describe('The hover', () => {
  useEmptyFolder();

  it('holds the header of the member under the pointer, also where two share a line', async () => {
    const first = member('one\npart one ', { name: 'a.log', comment: 'from web-1', mtime: 1_700_000_000 });
    await openAsText('two.txt.gz', join(first, member('part two\n', { name: 'b.log', os: 11 })));
    assert.match(
      await (await hoverAt(1)).innerText(),
      /Gzip member 1\s+Name: a\.log\s+Comment: from web-1\s+Time: 2023-11-14 22:13:20 UTC\s+OS: Unix/,
    );
    const short = await hoverAt(2, 6);
    assert.match(await short.innerText(), /^Gzip member 1 · a\.log · 13 B · header on line 1\s*$/);
    assert.ok((await short.boundingBox())!.height < 40);
    await workbench().screenshot('short-hover');
    assert.match(await (await hoverAt(2, 16)).innerText(), /Gzip member 2\s+Name: b\.log[^]*NTFS/);
  });

  it('is in full at the start of the first line with text, and short in the rest of a long line', async () => {
    await workbench().configure({ 'editor.minimap.enabled': false });
    await openAsText('long.txt.gz', member(`\n${'word '.repeat(22)}`));
    assert.match(await (await hoverAt(2, 2)).innerText(), /CRC-32/);
    assert.match(
      await (await hoverAt(2, 102)).innerText(),
      /^Gzip member 1 · 111 B · header at its start\s*$/,
    );
  });

  it("can be shown in full everywhere, narrowed to a member's first line, or turned off", async () => {
    // A web address has a hover of its own, so a hover without our part is something that can be waited for.
    const line = 'http://127.0.0.1/page\n';
    await openAsText('links.txt.gz', member(line + line));
    const hasHeader = async (line: number) =>
      (await (await hoverAt(line, 3)).innerText()).includes('Gzip member 1');
    await workbench().configure({ 'gzlens.hover': 'everywhere' });
    await eventually(async () => (await (await hoverAt(2, 3)).innerText()).includes('CRC-32'), true);

    await workbench().configure({ 'gzlens.hover': 'firstLine' });
    await eventually(() => hasHeader(2), false);
    await eventually(() => hasHeader(1), true);

    await workbench().configure({ 'gzlens.hover': 'off' });
    await eventually(() => hasHeader(1), false);
  });

  it('shows a name that looks like Markdown, a command link or an icon as text', async () => {
    const name = '[x](command:noop) $(bug) `**b**`';
    const comment = '<b>c</b> | http://127.0.0.1/\n\n# ![i](x.png)';
    await openAsText('odd.txt.gz', join(member('text\n', { name, comment }), member('more\n')));
    const hover = await hoverAt(1);
    const values = await textsOf(hover.locator('code'));
    assert.deepEqual(values.slice(0, 2), [name, comment.replaceAll('\n', '␊')]);
    assert.equal(await hover.locator('.rendered-markdown').locator('a, img, b, h1, .codicon').count(), 0);

    const seen = (text: string) => text.replaceAll('\u200b', '');
    await eventually(async () => seen(await statusItem('gzlens.gzlens.member')), `Member 1 of 2: ${name}`);
    const lens = workbench().page.locator('.codelens-decoration a').first();
    await eventually(async () => (await textsOf(lens)).map(seen), [`Member 1 · ${name} · 5 B`]);
  });
});
