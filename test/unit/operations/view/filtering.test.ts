import assert from 'node:assert/strict';
import fc from 'fast-check';
import { bytesSource } from '../../../../src/base/bytes/byte-source';
import { openFile } from '../../../../src/open/open-stream';
import { type Filter, textFilter } from '../../../../src/operations/search/filter';
import { textOfRows } from '../../../../src/operations/view/excerpt';
import { filteredPage, type KeptRow, nearestKeptRow } from '../../../../src/operations/view/filtering';
import { findAll, nearestMatch } from '../../../../src/operations/view/finding';
import { allRows, keysPerLine } from '../../../../src/operations/view/rows';
import type { TextView } from '../../../../src/operations/view/text-view';
import { viewOf } from '../../../../src/operations/view/views';
import { join, member, split } from '../../../fixtures/gzip';

const { signal } = new AbortController();
const include = (pattern: string) => textFilter({ pattern });
const exclude = (pattern: string) => textFilter({ pattern }, true);

async function viewOfContent(content: Buffer | string): Promise<TextView> {
  const parts = split(Buffer.from(content), 1_000_003).map((part) => member(part, { level: 1 }));
  return viewOf(await openFile(bytesSource(join(member(''), ...parts)), {}), undefined);
}

/** Reads the list page by page as the viewer does, and checks that its keys leave no gap. */
async function keptLines(view: TextView, filters: Filter[]): Promise<[number, string][]> {
  const { lineCount, lineBytes } = await findAll(view, { filters }, signal, () => undefined);
  const known = lineBytes + keysPerLine * lineCount;
  const rows: KeptRow[] = [];
  for (let index = 0, last = false; !last; index++) {
    const page = await filteredPage(view, { filters, index, known }, signal);
    assert.ok(page.rows.length <= 64 && (page.rows.length > 0 || known === 0));
    rows.push(...page.rows);
    ({ last } = page);
  }
  const lines: [number, string][] = [];
  let next = 0;
  for (const { key, span, row } of rows) {
    assert.equal(key, next);
    next += span;
    if (row.continued) lines[lines.length - 1][1] += row.text;
    else lines.push([row.line, row.text]);
  }
  assert.deepEqual([next, lines.length], [known, lineCount]);
  return lines;
}

describe('a stack of filters', () => {
  const word = fc.constantFrom('cat', 'Cat', 'dog', 'é日😀');
  const line = fc
    .tuple(fc.array(word, { maxLength: 3 }), fc.constantFrom(0, 0, 0, 90, 4090, 9000, 70_000))
    .map(([words, padding]) => words.join(` ${'-'.repeat(padding)}`));
  const filter = fc
    .record({ pattern: word, ignoreCase: fc.boolean(), wholeWord: fc.boolean(), exclude: fc.boolean() })
    .map((choice) => textFilter(choice, choice.exclude));

  it('keeps just the lines that pass each, whole, in any encoding and with any line end', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(line, { maxLength: 40, size: 'max' }),
        fc.array(filter, { minLength: 1, maxLength: 3 }),
        fc.constantFrom('utf8', 'utf16le', 'both'),
        fc.constantFrom('\n', '\r\n', '\r'),
        async (middle, filters, encoding, lineEnd) => {
          const lines = ['the first cat', ...middle, 'the last dog'];
          const text = `\ufeff${lines.join(lineEnd)}`;
          const content =
            encoding === 'both'
              ? join(`${lines[0]}${lineEnd}`, Buffer.from(`\ufeff${lines.slice(1).join(lineEnd)}`, 'utf16le'))
              : Buffer.from(text, encoding);
          const view = await viewOfContent(content);
          const expected = lines.flatMap((each, index): [number, string][] => {
            const passes = filters.every(
              ({ pattern, ignoreCase, exclude = false }) =>
                new RegExp(pattern, ignoreCase ? 'i' : '').test(each) !== exclude,
            );
            return passes ? [[index + 1, each]] : [];
          });
          assert.deepEqual(await keptLines(view, filters), expected);

          const kept = expected.map(([, each]) => `${each}\n`).join('');
          assert.equal(await textOfRows(view, { ...allRows, filters, limit: 1e9 }, signal), kept);
          const found = await findAll(view, { filters, query: { pattern: 'dog' } }, signal, () => undefined);
          assert.equal(found.matchCount, kept.split('dog').length - 1);
        },
      ),
      { numRuns: 60 },
    ));

  it('keeps empty lines, unless a filter hides them', async () => {
    const view = await viewOfContent('\na\r\n\r\nb\n');
    assert.deepEqual(await keptLines(view, [exclude('a')]), [
      [1, ''],
      [3, ''],
      [4, 'b'],
    ]);
    const blank = textFilter({ pattern: '^$', regex: true }, true);
    assert.deepEqual(await keptLines(view, [blank, exclude('a')]), [[4, 'b']]);
  });

  it('keeps a line that starts in another encoding after a lone CR', async () => {
    const view = await viewOfContent(join('a cat\r', Buffer.from('\ufeffa dog', 'utf16le')));
    assert.deepEqual(await keptLines(view, [exclude('cat')]), [[2, 'a dog']]);
  });

  it('judges a line of many megabytes as a whole', async () => {
    const filler = '-'.repeat(17_000_000);
    const view = await viewOfContent(`cat${filler}dog\ncat\n${filler}cat`);
    const count = async (...filters: Filter[]) => {
      const found = await findAll(view, { filters, query: { pattern: 'cat' } }, signal, () => undefined);
      return [found.lineCount, found.matchCount, found.keptMatches];
    };
    assert.deepEqual(await count(include('dog')), [1, 1, 1]);
    assert.deepEqual(await count(exclude('dog')), [2, 2, 2]);
    const sought = { filters: [exclude('dog')], query: { pattern: 'cat' }, offset: 0 };
    assert.deepEqual(await nearestMatch(view, sought, signal), { index: 0, offset: filler.length + 7 });
  });

  it('has no limit on the lines that it keeps', async () => {
    const view = await viewOfContent(`${'a\nb\n'.repeat(2_100_000)}the last a\n`);
    const filters = [include('a')];
    const last = await nearestKeptRow(view, { filters, offset: 1e12 }, signal);
    assert.deepEqual([last?.row.line, last?.key], [4_200_001, 2_100_000 * (2 + keysPerLine)]);
  });

  it('gives the row at an offset, else the next, else the last', async () => {
    const view = await viewOfContent('dog\ncat\ndog\ncat\ndog\n');
    const lineAt = async (offset: number, pattern = 'cat') =>
      (await nearestKeptRow(view, { filters: [include(pattern)], offset }, signal))?.row.line;
    assert.deepEqual(await Promise.all([0, 7, 8, 17].map((offset) => lineAt(offset))), [2, 2, 4, 4]);
    assert.equal(await lineAt(0, 'fish'), undefined);
  });

  it('runs again for a page that is asked for after it has been forgotten', async () => {
    const view = await viewOfContent('dog\ncat\n');
    const request = { filters: [include('cat')], index: 0, known: 4 + keysPerLine };
    assert.equal((await filteredPage(view, request, signal)).rows[0].row.text, 'cat');
  });
});
