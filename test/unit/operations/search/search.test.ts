import assert from 'node:assert/strict';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { type Query, search, type SearchOptions } from '../../../../src';
import { numberedLines } from '../../../fixtures/content';
import { join, member, split } from '../../../fixtures/gzip';
import { largeFiles, log, MiB } from '../../../fixtures/large-files';
import { useScratch } from '../../../fixtures/scratch';
import { chunkedStream, toArray } from '../../../fixtures/sources';

async function found(input: Parameters<typeof search>[0], query: string | Query, options?: SearchOptions) {
  const lines = await toArray(search(input, query, options));
  return lines.map(({ number, text, context }) => `${number}${context ? '-' : ':'}${text}`);
}

/** What a search must give, by the plainest means. */
function expected(text: string, expression: RegExp, invert = false) {
  const lines = text === '' ? [] : text.replace(/\r?\n$/, '').split(/\r?\n/);
  return lines.flatMap((line, index) => (expression.test(line) !== invert ? `${index + 1}:${line}` : []));
}

describe('search', () => {
  const scratch = useScratch();
  const words = ['a', 'b', 'K', 'ab', 's', ' ', 'é', 'É', '日', '😀', '\u212a', 'ſ', '@', '`'];
  const patterns = [
    ...words,
    '.',
    'a*',
    'b+',
    '(ab)',
    '(?:a|K)',
    '[ab]',
    'a?',
    '\\b',
    '^',
    '$',
    '(?!b)',
    'a{0,2}',
    '|',
  ];

  it('finds just the lines that testing each line finds, wherever members and chunks end', async () => {
    const text = fc.array(fc.constantFrom(...words, '\n', '\n', '\r\n'), { maxLength: 150, size: 'max' });
    const pattern = fc.array(fc.constantFrom(...patterns), { minLength: 1, maxLength: 3 });
    const form = fc.record({
      ascii: fc.boolean(),
      encoding: fc.constantFrom('utf8', 'utf8', 'utf16le', 'utf16be'),
      memberSize: fc.integer({ min: 1, max: 200 }),
    });
    await fc.assert(
      fc.asyncProperty(
        text,
        pattern,
        fc.boolean(),
        fc.boolean(),
        form,
        async (parts, atoms, ignoreCase, invert, how) => {
          const content = parts.filter((part) => !how.ascii || part < '\x80').join('');
          const file = join(
            ...split(iconv.encode(`\ufeff${content}`, how.encoding), how.memberSize).map((part) =>
              member(part),
            ),
          );
          const query = { pattern: atoms.join(''), regex: true, ignoreCase };
          const wanted = expected(content, new RegExp(query.pattern, ignoreCase ? 'ius' : 'us'), invert);
          assert.deepEqual(await found(file, query, { invert }), wanted);
          assert.deepEqual(await found(chunkedStream(file, 50), query, { invert }), wanted);
        },
      ),
      { seed: 4, numRuns: 600 },
    );
  });

  for (const [title, make] of Object.entries(largeFiles)) {
    it(`numbers the lines of ${title} truly, on one thread or several`, async () => {
      const { file, content } = make();
      const onProblem = () => undefined;
      const signal = new AbortController().signal;
      const text = content.toString();
      assert.deepEqual(await found(file, 'status=404', { onProblem }), expected(text, /status=404/));
      const wanted = expected(text, /items\/(ab|cd)|^line 9+ /);
      for (const options of [{ threads: 1 }, { threads: 3 }, { threads: 2, signal }]) {
        assert.deepEqual(
          await found(file, { pattern: 'items/(ab|cd)|^line 9+ ', regex: true }, { ...options, onProblem }),
          wanted,
        );
      }
    });
  }

  it('finds every line when all of them match', async () => {
    const lines = await found(member('x\n'.repeat(200_000)), 'x');
    assert.deepEqual([lines.length, lines[4096], lines.at(-1)], [200_000, '4097:x', '200000:x']);
  });

  it('takes a pattern as plain text unless told otherwise, and knows whole words', async () => {
    const file = member('a.b\naxb\ncafé au lait\ncaf\nx_caf\n"q"\n');
    assert.deepEqual(await found(file, 'a.b'), ['1:a.b']);
    assert.deepEqual(await found(file, { pattern: 'caf', wholeWord: true }), ['4:caf']);
    assert.deepEqual(await found(file, { pattern: '\\"q\\"', regex: true }), ['6:"q"']);
    for (const pattern of ['(', 'a)(b']) {
      await assert.rejects(
        found(file, { pattern, regex: true, wholeWord: true }),
        /is not valid: (unterminated group|unmatched)/,
      );
    }
  });

  it('matches decoded text in legacy encodings, and in a late line that is not UTF-8', async () => {
    assert.deepEqual(await found(member(iconv.encode('tea\rcafé €\r', 'windows1252')), 'é €'), ['2:café €']);
    // The second byte of this character is a backslash.
    const japanese = member(iconv.encode('表\n\\\n', 'shiftjis'));
    assert.deepEqual(await found(japanese, '\\', { encoding: 'shiftjis' }), ['2:\\']);
    const mixed = member(
      join('ascii\n'.repeat(20_000), iconv.encode('café au\n', 'windows1252'), 'café au\n'),
    );
    assert.deepEqual(await found(mixed, 'café'), ['20001:café au', '20002:café au']);
  });

  it('gives context across blocks, and stops after the context of the last line asked for', async () => {
    const lines = log().toString().split('\n');
    const { file } = largeFiles['one member']();
    const numbers = (await found(file, 'line 50000 ', { before: 30_000, after: 2 })).map((line) =>
      parseInt(line),
    );
    assert.deepEqual([numbers.length, numbers[0], numbers.at(-1)], [30_003, 20_000, 50_002]);
    assert.deepEqual(await found(file, 'GET', { maxCount: 1, after: 1 }), [`1:${lines[0]}`, `2-${lines[1]}`]);
  });

  it('searches a very long line in pieces, with anchors only at its true ends', async () => {
    for (const at of [7 * MiB - 3, 7 * MiB + 130_000, 8 * MiB - 3]) {
      const line = `${'é'.repeat(at / 2)}needle${'y'.repeat(12 * MiB)}!`;
      const file = member(`first\n${line}\r\nlast needle`, { level: 1 });
      const numbers = async (pattern: string, invert = false) =>
        (await toArray(search(file, { pattern, regex: true }, { invert }))).map(({ number, text }) =>
          text === line ? 'long' : number,
        );
      assert.deepEqual(await numbers('needle'), ['long', 3]);
      assert.deepEqual(await numbers('^y|y$'), []);
      assert.deepEqual(await numbers('y!$', true), [1, 3]);
    }
  });

  it('searches a plain or empty input as it is, and refuses another compression by name', async () => {
    assert.deepEqual(await found(join('one\ntwo'), 'two'), ['2:two']);
    assert.deepEqual(
      await found(chunkedStream(log(), 70_000), 'line 599999 '),
      expected(log().toString(), /line 599999 /),
    );
    assert.deepEqual(await found(join(''), ''), []);
    await assert.rejects(found(Buffer.from('LZIP\x01\x0c'), 'x'), /an lzip file/);
  });

  it('gives the same lines of a large plain file on one thread and on several', async () => {
    const text = `${numberedLines(120_000)}${'long '.repeat(400_000)}line 7 \r\nline 77 without an end`;
    const path = scratch.write('plain.log', text);
    const lines = text
      .split(/\r?\n/)
      .flatMap((line, at) => (/line 7+ /.test(line) ? `${at + 1}:${line}` : []));
    for (const options of [1, 2].flatMap((threads) => [{ threads }, { threads, mayBlock: true }])) {
      const found = await toArray(search(path, { pattern: 'line 7+ ', regex: true }, options));
      assert.deepEqual(
        found.map(({ number, text: line }) => `${number}:${line}`),
        lines,
      );
    }
    assert.equal((await toArray(search(path, 'line '))).length, 120_002);
  });

  it('searches a damaged file as far as it decodes, and then throws', async () => {
    const lines: string[] = [];
    await assert.rejects(async () => {
      for await (const { text } of search(join(member('a1\n', { crc: 1 }), member('a2')), 'a'))
        lines.push(text);
    }, /CRC-32 mismatch in member 1/);
    assert.deepEqual(lines, ['a1', 'a2']);
  });
});
