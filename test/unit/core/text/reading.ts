/** What the tests of text share: ways to write it, and a check of every way to read it. */
import assert from 'node:assert/strict';
import iconv from 'iconv-lite';
import { open, search } from '../../../../src';
import { bytesSource } from '../../../../src/base/bytes/byte-source';
import { collect } from '../../../../src/core/decode/damage';
import { decodeStreamRange } from '../../../../src/core/read/decode-range';
import { openFile, openStream } from '../../../../src/open/open-stream';
import { FindSession } from '../../../../src/operations/view/find-session';
import { type Page } from '../../../../src/operations/view/rows';
import { TextView } from '../../../../src/operations/view/text-view';
import { openInput } from '../../../../src/platform/files/input';
import { searchFile } from '../../../../src/operations/search/file-matches';
import { join, member, split } from '../../../fixtures/gzip';
import { writers } from '../../../fixtures/mixed-text';
import { chunkedStream, toArray } from '../../../fixtures/sources';

export const { utf8, utf16le, utf16be, 'utf16le with a BOM': powerShell } = writers;
export const latin = (text: string) => iconv.encode(text, 'windows1252');
export const numbered = (lines: { number: number; text: string }[]) =>
  lines.map(({ number, text }) => `${number}:${text}`);
export const fileOf = (bytes: Buffer, threads?: number) => openFile(bytesSource(bytes), { threads });

/** Every way of reading gives these lines, and finds the word in just those that have it. */
export async function assertLines(content: Buffer, lines: string[], word = 'ERROR', memberSize = Infinity) {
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
