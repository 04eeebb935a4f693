import assert from 'node:assert/strict';
import iconv from 'iconv-lite';
import { bytesSource } from '../../../../src/base/bytes/byte-source';
import { openFile } from '../../../../src/open/open-stream';
import { type Page, pageSize } from '../../../../src/operations/view/rows';
import { TextView } from '../../../../src/operations/view/text-view';
import { noise, numberedLines } from '../../../fixtures/content';
import { join, member, openMember, split } from '../../../fixtures/gzip';
import { largeFiles, lineCount, log, MiB } from '../../../fixtures/large-files';
import { chunkedSource } from '../../../fixtures/sources';

const viewOf = async (file: Buffer, encoding?: string) =>
  TextView.open(await openFile(bytesSource(file), {}), encoding);

async function allPages(view: TextView, hex = false) {
  const pages: Page[] = [];
  while (!pages.at(-1)?.last) pages.push(await view.page(pages.length, { hex }));
  return { rows: pages.flatMap(({ rows }) => rows), marks: pages.flatMap(({ marks }) => marks) };
}

describe('a text view', () => {
  const lengths = [0, 1, 4095, 4096, 4097, 0, 8191, 2047, 3, 300_000, 12_287, 5];
  for (const [encoding, letters] of Object.entries({
    utf8: 'aé日😀',
    utf16le: 'a\u0a05😀',
    utf16be: '\u0100\u0a05😀',
    shiftjis: '表示 a',
  })) {
    for (const lineEnd of ['\n', '\r\n', '\r']) {
      it(`gives rows that join to the lines, in ${encoding} with ${JSON.stringify(lineEnd)}`, async () => {
        const alphabet = [...letters];
        const lines = lengths.flatMap((length) => [
          'x'.repeat(length),
          Array.from(noise(length), (byte) => alphabet[byte % alphabet.length]).join(''),
        ]);
        const content = iconv.encode(lines.join(lineEnd), encoding, { addBOM: encoding !== 'shiftjis' });
        const file = join(...split(content, 33_333).map((part) => member(part)));
        const { rows } = await allPages(await viewOf(file, encoding === 'shiftjis' ? encoding : undefined));

        const joined: string[] = [];
        let offset = 0;
        for (const row of rows) {
          assert.deepEqual([row.offset, row.member], [offset, Math.floor(offset / 33_333) + 1]);
          assert.ok(row.length <= 9300 && (row.text !== '' || !row.continued) && !/\p{Cs}/u.test(row.text));
          joined.push(row.continued ? joined.pop() + row.text : row.text);
          assert.equal(row.line, joined.length);
          offset += row.length;
        }
        assert.deepEqual([joined, offset], [lines, content.length]);
      });
    }
  }

  it('ends properly at the edge of a page or a block, and with no content', async () => {
    for (const size of [0, pageSize, 16 * pageSize - 1, 16 * pageSize, 16 * pageSize + 1]) {
      const view = await viewOf(openMember(Buffer.alloc(size, '1234567\n')));
      const { rows, marks } = await allPages(view);
      assert.equal(rows.length, Math.ceil(size / 8));
      assert.deepEqual(
        marks.map((mark) => [mark.offset, 'problem' in mark]),
        [
          [0, false],
          [size, true],
        ],
      );
      assert.deepEqual(await view.page(100), { rows: [], marks: [], last: true });
    }
  });

  it('marks each member once, and damage where it happened', async () => {
    const { file, content } = largeFiles['damage of several kinds']();
    const view = await viewOf(file);
    const { rows, marks } = await allPages(view);
    await view.file.scan.finish();
    const { members, report } = view.file.scan;
    assert.equal(rows.at(-1)?.line, content.toString().split('\n').length - 1);
    assert.deepEqual(
      marks.flatMap((mark) => ('problem' in mark ? mark.problem : [])),
      report.problems,
    );
    assert.deepEqual(
      marks.filter((mark) => 'member' in mark),
      Array.from({ length: members.count }, (_, at) => ({
        offset: members.get(at + 1).contentOffset,
        member: at + 1,
      })),
    );
  });

  it('gives the character at which a member starts inside a row', async () => {
    for (const encoding of ['utf8', 'utf16le'] as const) {
      const size = (text: string) => Buffer.byteLength(text, encoding);
      const content = Buffer.from('\ufeffé😀x\nnext\n', encoding);
      const edges = [0, size('\ufeffé'), size('\ufeffé') + 2, size('\ufeffé😀x'), size('\ufeffé😀x\n')];
      const file = join(...edges.map((edge, at) => member(content.subarray(edge, edges.at(at + 1)))));
      const { rows } = await allPages(await viewOf(file));
      assert.deepEqual(
        rows.map(({ memberStarts }) => memberStarts?.map(({ member, column }) => `${member} at ${column}`)),
        [['2 at 1', '3 at 1', '4 at 4'], undefined],
      );
    }
  });

  it('shows the first page having read little, and finds any line', async () => {
    const source = chunkedSource(largeFiles['one member']().file);
    const view = await TextView.open(await openFile(source, {}));
    assert.match((await view.page(0)).rows[0].text, /^line 1 GET/);
    assert.ok(source.bytesRead < MiB);
    for (const line of [400_000, 2, 1, lineCount]) {
      const offset = log().indexOf(`line ${line} `);
      assert.deepEqual(await view.locate(line), { line, offset });
      const { rows } = await view.page(Math.floor(offset / pageSize));
      assert.equal(rows.find((row) => row.offset === offset)?.line, line);
    }
    assert.equal((await view.locate(1e15)).line, lineCount);
  });

  it('counts the lines again for an encoding that ends them differently', async () => {
    const content = Buffer.from(numberedLines(100_000).replaceAll('GET', '\u0a05'), 'utf16le');
    assert.equal((await (await viewOf(member(content))).locate(1e9)).line, 100_000);
    assert.equal((await (await viewOf(member(content), 'latin1')).locate(1e9)).line, 200_001);
  });

  it('gives bytes in rows of 16', async () => {
    const content = noise(40_005);
    const view = await viewOf(member(content));
    const { rows } = await allPages(view, true);
    assert.deepEqual([view.form.binary, rows.length], [true, 2501]);
    assert.equal(rows.map(({ text }) => text).join(''), content.toString('latin1'));
  });
});
