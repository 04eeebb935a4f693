import assert from 'node:assert/strict';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { open, type Problem, search } from '../../../../src';
import { bytesSource } from '../../../../src/base/bytes/byte-source';
import { collect } from '../../../../src/core/decode/damage';
import { decodeStreamRange } from '../../../../src/core/read/decode-range';
import { detectText } from '../../../../src/core/text/encoding';
import { firstState, maxHeldSize, SectionSplitter } from '../../../../src/core/text/sections';
import { openFile, openStream } from '../../../../src/open/open-stream';
import { FindSession } from '../../../../src/operations/view/find-session';
import { type Page, pageSize } from '../../../../src/operations/view/rows';
import { TextView } from '../../../../src/operations/view/text-view';
import { openInput } from '../../../../src/platform/files/input';
import { layOut } from '../../../../src/operations/view/document-layout';
import { searchFile } from '../../../../src/operations/search/file-matches';
import { noise, numberedLines } from '../../../fixtures/content';
import { join, member, split } from '../../../fixtures/gzip';
import { MiB } from '../../../fixtures/large-files';
import { mixedLog, writers } from '../../../fixtures/mixed-text';
import { chunkedStream, toArray } from '../../../fixtures/sources';

const { utf8, utf16le, utf16be, 'utf16le with a BOM': powerShell } = writers;
const latin = (text: string) => iconv.encode(text, 'windows1252');
const numbered = (lines: { number: number; text: string }[]) =>
  lines.map(({ number, text }) => `${number}:${text}`);
const fileOf = (bytes: Buffer, threads?: number) => openFile(bytesSource(bytes), { threads });

/** Every way of reading gives these lines, and finds the word in just those that have it. */
async function assertLines(content: Buffer, lines: string[], word = 'ERROR', memberSize = Infinity) {
  const file = join(...split(content, Math.min(memberSize, content.length)).map((part) => member(part)));
  const all = lines.map((text, index) => `${index + 1}:${text}`);
  const matching = all.filter((line) => line.includes(word));
  assert.deepEqual(numbered(await toArray((await open(file)).lines())), all);
  assert.deepEqual(numbered(await toArray(search(file, word))), matching);
  assert.deepEqual(numbered(await toArray(search(chunkedStream(file, 999), word))), matching);
  const [{ matches }] = await searchFile(file, { pattern: word }, Infinity, {});
  assert.deepEqual(
    matches.map(({ line, column }) => [line, column]),
    lines.flatMap((text, index) => (text.includes(word) ? [[index + 1, text.indexOf(word)]] : [])),
  );

  const view = await TextView.open(await fileOf(file));
  const session = new FindSession([{ kind: 'text', pattern: word }]);
  await session.until(view, () => false);
  const matchesIn = (from: number, to: number) => session.matches.touching(from, to);
  const pages: Page[] = [];
  while (!pages.at(-1)?.last) pages.push(await view.page(pages.length, { matchesIn }));
  const shown: string[] = [];
  const marked: string[] = [];
  let offset = 0;
  for (const row of pages.flatMap(({ rows }) => rows)) {
    shown.push(row.continued ? shown.pop() + row.text : row.text);
    assert.deepEqual([row.offset, row.line], [offset, shown.length]);
    offset += row.length;
    for (const { index, start, end } of row.matches ?? [])
      marked[index] = (marked.at(index) ?? '') + row.text.slice(start, end);
  }
  assert.deepEqual(shown, lines);
  assert.deepEqual(marked, Array(matching.length).fill(word));

  const line = Math.ceil(lines.length * 0.7);
  assert.deepEqual(numbered(await toArray((await open(file)).lines({ line }))), all.slice(line - 1));
  const [from, to] = [await view.locate(line), await view.locate(line + 1)];
  const wanted = content.subarray(from.offset, to.line > line ? to.offset : undefined);
  assert.deepEqual(await collect(view.file.chunks({ line, lines: 1 })), wanted);
  const piped = await openStream((await openInput(chunkedStream(file, 999))).feed, {});
  assert.deepEqual(await collect(decodeStreamRange(piped, { line, lines: 1 }, {})), wanted);
}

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

describe('a lone CR', () => {
  const bar = (size: number) => Buffer.alloc(size, '\rfetching [==>  ]').toString();

  it('ends no line when an LF comes later, however late', async () => {
    for (const size of [65_535, 70_000, 5 * MiB]) {
      const lines = [`${bar(size)}.`, 'ERROR one', 'two', 'ERROR three'];
      await assertLines(utf8(lines.join('\n')), lines);
    }
    const lines = [`${bar(70_000)}.`, 'ERROR one', 'two'];
    await assertLines(powerShell(lines.join('\r\n')), lines);
  });

  it('ends the lines of a large file that has no LF', async () => {
    const lines = numberedLines(20_000).trimEnd().split('\n');
    await assertLines(utf8(lines.join('\r')), lines, 'line 1999');
  });

  it('is warned of in a stream whose first LF lies beyond its look-ahead', async () => {
    const problems: Problem[] = [];
    const piped = (text: string) =>
      toArray(search(chunkedStream(utf8(text), MiB), 'ERROR', { onProblem: (each) => problems.push(each) }));
    assert.equal((await piped(`${bar(17 * MiB)}\rERROR\r`)).length, 1);
    assert.equal(problems.length, 0);
    assert.equal((await piped(`${bar(17 * MiB)}\nERROR\n`)).length, 1);
    assert.match(
      problems.map(({ severity, message }) => `${severity}: ${message}`).join(),
      /^warning: The first LF/,
    );
  });

  it('is no longer counted by the index or the viewer once the scan comes to an LF', async () => {
    const first = bar(40 * MiB);
    const file = await fileOf(member(`${first}\n${numberedLines(20_000)}`, { level: 1 }));
    const early = await TextView.open(file);
    assert.deepEqual([early.form.lineEnd, early.isOutdated], ['\r', false]);
    assert.match((await collect(file.chunks({ line: 15_001, lines: 1 }))).toString(), /^line 15000 /);
    assert.equal(early.isOutdated, true);
    assert.deepEqual(await (await TextView.open(file)).locate(2), { line: 2, offset: first.length + 1 });
  });
});

describe('text that changes between UTF-8 and UTF-16', () => {
  const names = Object.keys(writers) as (keyof typeof writers)[];

  it('is read whole, for any writers in any order and wherever members end', async () => {
    const turns = fc.array(fc.tuple(fc.constantFrom(...names), fc.constantFrom(1, 2, 3, 7, 40, 400)), {
      minLength: 2,
      maxLength: 6,
    });
    await fc.assert(
      fc.asyncProperty(turns, fc.constantFrom(137, 1001, Infinity), async (each, memberSize) => {
        const { content, lines } = mixedLog(each);
        await assertLines(content, lines, 'ERROR', memberSize);
      }),
      { seed: 11, numRuns: 40 },
    );
  });

  it('joins a line that one writer left open to the next writer’s first', async () => {
    const rest = 'ERROR 東京\nand the last line of all\n';
    for (const content of [
      join('one\nno end', powerShell(rest)),
      join('one\nno end', utf16le(rest)),
      join(powerShell('one\nno end'), rest),
      join(utf16be('one\nno end'), '\ufeff', rest),
    ]) {
      await assertLines(content, ['one', 'no endERROR 東京', 'and the last line of all']);
    }
  });

  it('finds UTF-16 that starts with an empty line or with no ASCII, and a short end in UTF-8', async () => {
    for (const first of ['', 'Привет', '日本語', '一个 ERROR', '使用 x']) {
      for (const write of [utf16le, powerShell]) {
        const content = join('a first line\n', write(`${first}\nERROR Привет\n`), 'done');
        await assertLines(content, ['a first line', first, 'ERROR Привет', 'done']);
      }
    }
  });

  it('is counted alike after a jump by the index, and searched alike on several threads', async () => {
    const { content, lines } = mixedLog([
      ['utf8', 11],
      ['utf16le with a BOM', 100_000],
      ['utf8', 1000],
    ]);
    const bytes = join(...split(content, 100_001).map((part) => member(part, { level: 0 })));
    const file = await open(bytes, { threads: 1 });
    const view = await TextView.open(await fileOf(bytes, 1));
    for (const line of [100_500, 99_000]) {
      assert.deepEqual((await toArray(file.lines({ line })))[0], { number: line, text: lines[line - 1] });
      const { offset } = await view.locate(line);
      const row = (await view.page(Math.floor(offset / pageSize))).rows.find(
        (each) => each.offset === offset,
      );
      assert.deepEqual([row?.line, row?.text], [line, lines[line - 1]]);
    }
    const found = await toArray(
      search(bytes, { pattern: '^1000(12|13) ', regex: true }, { threads: 2, before: 1 }),
    );
    assert.deepEqual(
      numbered(found),
      [100_011, 100_012, 100_013].map((at) => `${at}:${lines[at - 1]}`),
    );
  });

  it('is read in a chosen encoding throughout, and its lines are counted again for it', async () => {
    const filler = 'plain\n'.repeat(900_000);
    const file = member(join(filler, powerShell('ERROR 上上\n'), filler, 'ERROR last\n'), { level: 1 });
    assert.deepEqual(numbered(await toArray(search(file, 'ERROR'))), [
      '900001:ERROR 上上',
      '1800002:ERROR last',
    ]);
    assert.deepEqual(numbered(await toArray(search(file, 'ERROR', { encoding: 'utf8' }))), [
      '1800004:ERROR last',
    ]);
    const opened = await fileOf(file);
    assert.equal((await (await TextView.open(opened)).locate(1e9)).line, 1_800_002);
    assert.equal((await (await TextView.open(opened, 'latin1')).locate(1e9)).line, 1_800_004);
    const last = await toArray((await open(file)).lines({ line: 1_800_004, encoding: 'utf8' }));
    assert.deepEqual(numbered(last), ['1800004:ERROR last']);
  });

  it('gets a warning as a text document, which has one encoding', async () => {
    const warningsOf = async (content: Buffer) => {
      const { signal } = new AbortController();
      const { problems } = await layOut(await fileOf(member(content)), undefined, 'utf8', signal);
      return problems.map(({ problem }) => [problem.severity, problem.contentOffset]);
    };
    assert.deepEqual(await warningsOf(join('one\n', powerShell('two\r\n'))), [['warning', 4]]);
    assert.deepEqual(await warningsOf(join(powerShell('one\r\n'), powerShell('two\r\n'))), []);
  });

  it('is not seen in binary content', () => {
    assert.deepEqual(sectionsOf(join('text\n', noise(4 * MiB)), MiB), ['0 bytes']);
    const { binary, encoding, fixed } = detectText(
      join(noise(3000), powerShell('a string\r\n'), noise(3000)),
    );
    assert.deepEqual([binary, encoding.startsWith('utf16'), fixed], [true, false, true]);
  });

  it('gives a plain line as soon as it has ended', () => {
    const splitter = new SectionSplitter(false, firstState({ encoding: 'utf8', bomSize: 0 }));
    for (const line of [utf8('café\n'), powerShell('one 東京\r\n'), utf8('a line of the usual length\n')]) {
      splitter.push(line);
      assert.equal(splitter.heldSize, 0);
    }
  });

  it('is cut in the same places for any size of chunk, whatever the bytes', () => {
    const word = fc.constantFrom(
      'a',
      'word ',
      '\n',
      '\r\n',
      '\0',
      '\ufeff',
      'é',
      '上',
      '一',
      'Я',
      '😀',
      'x'.repeat(130),
      '東'.repeat(70),
    );
    const piece = fc.oneof(
      fc
        .tuple(fc.constantFrom(utf8, utf16le, utf16be, latin), fc.array(word))
        .map(([write, words]) => write(words.join(''))),
      fc.uint8Array({ maxLength: 3 }).map((bytes) => Buffer.from(bytes)),
    );
    fc.assert(
      fc.property(fc.array(piece, { minLength: 1 }), fc.constantFrom(1, 2, 7, 300, 1100), (pieces, size) => {
        const content = join('\n', ...pieces);
        assert.deepEqual(sectionsOf(content, size), sectionsOf(content, content.length));
      }),
      { seed: 11, numRuns: 300 },
    );
  });
});

function sectionsOf(content: Buffer, chunkSize: number) {
  const splitter = new SectionSplitter(false, firstState({ encoding: 'utf8', bomSize: 0 }));
  const parts = split(content, chunkSize).flatMap((chunk) => {
    assert.ok(splitter.heldSize < maxHeldSize);
    return splitter.push(chunk);
  });
  parts.push(...splitter.finish());
  assert.ok(Buffer.concat(parts.map(({ bytes }) => bytes)).equals(content));
  return [
    ...new Set(
      parts.map(
        ({ section }) =>
          `${section.offset} ${section.utf16 ?? 'bytes'}${section.startsLine ? '' : ' within a line'}`,
      ),
    ),
  ];
}
