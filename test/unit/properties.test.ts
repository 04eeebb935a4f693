import assert from 'node:assert/strict';
import fc from 'fast-check';
import { adler32, open } from '../../src';
import { numberedLines } from '../fixtures/content';
import { member, patched } from '../fixtures/gzip';
import { toArray } from '../fixtures/sources';
import { place, within } from '../fuzz/edits';
import { contents, files, gzipMembers, loadZstd, zlibMembers, zstdMembers } from '../fuzz/members';
import { assertPrefix, assertSame, chunkSizes, readAll, readEveryWay } from '../fuzz/reading';

const formats = { gzip: gzipMembers, zlib: zlibMembers, zstd: zstdMembers };
const holds = (numRuns: number, property: fc.IAsyncProperty<unknown>) =>
  fc.assert(property, { seed: 1952, numRuns });

const content = contents(3000, member('inner\n'));
const manyLines = Buffer.from(numberedLines(12_000));

/** A member may end anywhere in a line. */
const text = fc
  .array(fc.oneof(fc.stringMatching(/^[a-z é日]{0,30}$/), fc.constantFrom('\n', '\r\n')))
  .map((pieces) => Buffer.from(pieces.join('')));

for (const [format, members] of Object.entries(formats)) {
  describe(`any ${format} file`, () => {
    before(loadZstd);

    it('reads back whole, member by member', () =>
      holds(
        50,
        fc.asyncProperty(files(members(content), 5), chunkSizes, async (file, chunkSize) => {
          const found = await readEveryWay(file.bytes, chunkSize);
          assertSame(found.content, file.content);
          assert.deepEqual([found.format, found.problems], [format, []]);
          assert.deepEqual(
            found.members.map(({ compressedSize, size }) => [compressedSize, size]),
            file.parts.map(({ bytes, content }) => [bytes.length, content.length]),
          );
        }),
      ));

    it('gives for any range that slice of its content, before and after a scan', () =>
      holds(
        40,
        fc.asyncProperty(
          files(members(fc.oneof(content, contents(100_000))), 4),
          fc.array(fc.tuple(place, fc.oneof(fc.nat(10), fc.nat(200_000)), fc.boolean()), { minLength: 3 }),
          async ({ bytes, content, parts }, ranges) => {
            const file = await open(bytes);
            for (const [at, length, ofMember] of ranges) {
              const index = within(at, parts.length);
              const whole = ofMember ? parts[index].content : content;
              const offset = within(at, whole.length + 2);
              const source = ofMember ? await file.member(index + 1) : file;
              assertSame(await source.read({ offset, length }), whole.subarray(offset, offset + length));
            }
          },
        ),
      ));

    it('gives from any line on those lines of its content', () =>
      holds(
        16,
        fc.asyncProperty(
          // Past 10,000 lines, a read goes by the index.
          files(members(fc.oneof({ arbitrary: text, weight: 9 }, fc.constant(manyLines))), 4),
          place,
          async ({ bytes, content }, at) => {
            const lines = content.toString().split(/\r?\n/);
            if (lines.at(-1) === '') lines.pop();
            const line = 1 + within(at, lines.length + 1);
            const found = await toArray((await open(bytes)).lines({ line }));
            assert.deepEqual(
              found.map(({ number, text }) => `${number} ${text}`),
              lines.slice(line - 1).map((text, index) => `${line + index} ${text}`),
            );
          },
        ),
      ));

    it('gives a prefix of its content when it is cut at any length, and is clean only between members', () =>
      holds(
        10,
        fc.asyncProperty(files(members(contents(100, member('inner\n')))), async (file) => {
          let end = 0;
          const ends = file.parts.map(({ bytes }) => (end += bytes.length));
          for (let length = 1, longest = 0; length <= file.bytes.length; length++) {
            const { content, problems } = await readAll(file.bytes.subarray(0, length));
            assertPrefix(content, file.content);
            assert.equal(problems.length === 0, ends.includes(length), `cut at ${length}`);
            assert.ok(content.length >= longest, `cut at ${length}`);
            longest = content.length;
          }
        }),
      ));

    it('never gives other content with a clean verdict when a byte is changed', () =>
      holds(
        40,
        fc.asyncProperty(
          files(members(contents(600))),
          fc.array(fc.tuple(place, fc.integer({ min: 1, max: 255 })), { minLength: 15, maxLength: 15 }),
          async (file, changes) => {
            for (const [at, mask] of changes) {
              const offset = within(at, file.bytes.length);
              const { content, problems } = await readAll(
                patched(file.bytes, offset, file.bytes[offset] ^ mask),
              );
              // Adler-32 is weak: it is the same for 1, 0, 1 as for 0, 2, 0.
              const collides = format === 'zlib' && adler32(content) === adler32(file.content);
              if (problems.length === 0 && !collides) assertSame(content, file.content);
            }
          },
        ),
      ));
  });
}
