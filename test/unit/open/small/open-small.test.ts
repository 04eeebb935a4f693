import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { search, verify } from '../../../../src';
import { openSmall } from '../../../../src/open/small/open-small';
import { searchFile } from '../../../../src/operations/search/file-matches';
import { noise, numberedLines } from '../../../fixtures/content';
import { join, member } from '../../../fixtures/gzip';
import { useScratch } from '../../../fixtures/scratch';
import { toArray } from '../../../fixtures/sources';
import { tar } from '../../../fixtures/tar';
import { zip } from '../../../fixtures/zip';
import { applyEdits, edits } from '../../../fuzz/edits';

const pieces = [
  'a line\n',
  'one more line\r\n',
  'no end',
  '\n',
  'a lone\r',
  'größe line\n',
  '\ufeffmarked line\n',
  '\0\0\0\0',
  '\x1b[1m line\n',
  Buffer.from('gr\xf6\xdfe line\n', 'latin1'),
  Buffer.from('\ufeffa wide line\n', 'utf16le'),
  numberedLines(1500),
  noise(50),
  member('an inner line\n'),
  zip({ inner: 'a zipped line\n' }),
  'Rar!\x1a\x07',
];
const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 4 }).map((parts) => join(...parts));
const queries = fc.constantFrom(
  { pattern: 'line' },
  { pattern: 'größe' },
  { pattern: '^a.*e$', regex: true },
);
const selections = fc.constantFrom({}, { invert: true }, { before: 1, maxCount: 2 }, { records: true });

async function outcome(input, query, options) {
  const problems: unknown[] = [];
  const lines = await toArray(
    search(input, query, { ...options, onProblem: (each) => problems.push(each) }),
  ).catch((error) => error.message);
  return { lines, problems };
}

describe('small files and entries, which are decoded at once', () => {
  const scratch = useScratch();
  const mayBlock = true;

  it('are taken that way only if they are sound and small, and blocking is allowed', async () => {
    const contentOf = async (bytes, options = { mayBlock }) =>
      (await openSmall(scratch.write('a', bytes), options))?.content.toString();
    assert.equal(await contentOf(join(member('one\n'), member('two\n'))), 'one\ntwo\n');
    assert.equal(await contentOf('plain\n'), 'plain\n');
    assert.equal(await contentOf(member('one\n'), { mayBlock: false }), undefined);
    assert.equal(await contentOf(member('one\n').subarray(0, -1)), undefined);
    assert.equal(await contentOf(join(member('one\n'), 'junk')), undefined);
    assert.equal(await contentOf(gzipSync(Buffer.alloc(2_000_000))), undefined);
  });

  it('give the reports, lines and matches that the general way gives', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(texts, { minLength: 1, maxLength: 2 }),
        fc.constantFrom(member, member, (text) => text),
        fc.oneof(fc.constant([]), fc.constant([]), edits()),
        queries,
        selections,
        async (parts, pack, changes, query, options) => {
          const path = scratch.write('a', applyEdits(join(...parts.map((part) => pack(part))), changes));
          assert.deepEqual(await verify(path, { mayBlock }), await verify(path));
          assert.deepEqual(
            await outcome(path, query, { ...options, mayBlock }),
            await outcome(path, query, options),
          );
          const matches = (more) => searchFile(path, query, 20, more).catch((error) => error.message);
          assert.deepEqual(await matches({ mayBlock }), await matches({}));
        },
      ),
      { numRuns: 150 },
    ));

  it('give the lines in an archive that they give alone', () =>
    fc.assert(
      fc.asyncProperty(fc.array(texts, { maxLength: 4 }), queries, async (contents, query) => {
        const items = contents.map((content, index) => ({ name: `${index}`, content }));
        const withoutEntry = ({ lines }) => lines.map(({ number, text }) => [number, text]);
        const alone: unknown[] = [];
        for (const content of contents)
          alone.push(...withoutEntry(await outcome(member(content), query, {})));
        for (const archive of [zip(items), tar(items), member(tar(items))])
          assert.deepEqual(withoutEntry(await outcome(archive, query, {})), alone);
      }),
      { numRuns: 60 },
    ));

  it('are found across the blocks in which an archive is read, beside large entries', async () => {
    const items = Array.from({ length: 400 }, (_, index) => ({
      name: `${index}.txt`,
      content: `${noise(index % 100 === 50 ? 900_000 : 15_000, index).toString('hex')}\nend of ${index}\n`,
    }));
    for (const archive of [zip(items), tar(items), gzipSync(tar(items), { level: 1 })]) {
      assert.deepEqual(
        (await toArray(search(archive, 'end of'))).map(({ entry, text }) => [entry, text]),
        items.map(({ name }, index) => [name, `end of ${index}`]),
      );
    }
  });
});
