import assert from 'node:assert/strict';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { open, search } from '../../../../src';
import { detectText } from '../../../../src/core/text/encoding';
import { firstState, maxHeldSize, SectionSplitter } from '../../../../src/core/text/sections';
import { pageSize } from '../../../../src/operations/view/rows';
import { TextView } from '../../../../src/operations/view/text-view';
import { layOut } from '../../../../src/operations/view/document-layout';
import { noise } from '../../../fixtures/content';
import { join, member, split } from '../../../fixtures/gzip';
import { MiB } from '../../../fixtures/large-files';
import { mixedLog, writers } from '../../../fixtures/mixed-text';
import { toArray } from '../../../fixtures/sources';
import { assertLines, fileOf, latin, numbered, powerShell, utf16be, utf16le, utf8 } from './reading';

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

  it('is not seen in a WARC, whose lines end at each LF, also in a program after its first pages', async () => {
    const record = (body: Buffer) =>
      member(join(`WARC/1.1\r\nContent-Length: ${body.length}\r\n\r\n`, body, '\r\n\r\n'));
    // 上 has an LF as one of its two bytes.
    const program = join(noise(100), powerShell('a string 上 of a program'), '\0\0');
    const pages = [latin('caf\xe9 au lait\n'.repeat(9000)), program, utf8('the last café crème\n')];
    const file = join(...pages.map(record));
    const lines = gunzipSync(file).toString('latin1').split('\n');
    const line = lines.findIndex((text) => text.startsWith('the last')) + 1;
    const expected = [`${line}:the last café crème`];
    assert.deepEqual(numbered(await toArray(search(file, 'café crème'))), expected);
    assert.deepEqual(numbered(await toArray((await open(file)).lines({ line }))).slice(0, 1), expected);
    assert.equal((await toArray(search(file, 'café au'))).length, 9000);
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
