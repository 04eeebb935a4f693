import assert from 'node:assert/strict';
import { constants, gunzipSync, inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { ZStream, zlibInflate, zlibInflateInit2 } from 'pako';
import { numberedLines } from '../fixtures/content';
import { header, join, member, subfield } from '../fixtures/gzip';
import { applyEdits, edits, place, within } from './edits';
import { contents, files, gzipMembers, headerFields } from './members';
import { assertSame, chunkSizes, readEveryWay } from './reading';
import { target } from './target';

const inner = member('inner\n');
const damage = edits([0x1f, 0x8b, 8, 0], [0x1f, 0x8b, 8, 8], header(), inner, subfield('BC', 'ab'));

/** zlib accepts a header exactly when we do, and its fields are those that its bytes hold. */
export const gzipHeader = target(
  fc.tuple(headerFields, damage, chunkSizes).map(([fields, list, chunkSize]) => {
    const [head, whole] = [header(fields), member('content\n', fields)];
    const bytes = join([0x1f, 0x8b], applyEdits(head.subarray(2), list), whole.subarray(head.length));
    return { bytes, chunkSize };
  }),
  async ({ bytes, chunkSize }) => {
    const { outcome, members } = await compareWithZlib(bytes, chunkSize);
    const [{ header: found, status }] = members;
    if (status !== 'ok') return outcome;
    assert.ok(found);
    const rebuilt = header({
      name: found.nameBytes ?? undefined,
      comment: found.commentBytes ?? undefined,
      extra: found.extra ?? undefined,
      mtime: found.mtime ?? 0,
      os: found.os ?? 0,
      extraFlags: found.extraFlags,
      text: found.text || undefined,
      headerCrc: found.headerCrc ? true : undefined,
    });
    assertSame(rebuilt, bytes.subarray(0, rebuilt.length), 'the header');
    return outcome;
  },
);

/** A member is sound exactly when zlib says so. */
export const gzipDamage = target(
  fc
    .tuple(files(gzipMembers(contents(2000, inner))), damage, chunkSizes)
    .map(([{ bytes }, list, chunkSize]) => ({ bytes: applyEdits(bytes, list), chunkSize })),
  async ({ bytes, chunkSize }) => (await compareWithZlib(bytes, chunkSize)).outcome,
);

async function compareWithZlib(bytes: Buffer, chunkSize: number) {
  const found = await readEveryWay(bytes, chunkSize);
  if (found.format !== 'gzip') return found;
  for (const { offset, compressedSize, contentOffset, size, status } of found.members) {
    const expected = firstMember(bytes.subarray(offset));
    assert.equal(status === 'ok', expected !== undefined, `the member at ${offset} is ${status}`);
    if (!expected) continue;
    assert.equal(compressedSize, expected.length);
    assertSame(found.content.subarray(contentOffset, contentOffset + size), expected.content);
  }
  if (found.problems.length === 0) assertSame(found.content, gunzipSync(bytes));
  return found;
}

const output = new Uint8Array(4 * 1024 * 1024);

/** pako, since node:zlib cannot be stopped after one member. */
function firstMember(bytes: Buffer) {
  const stream = Object.assign(new ZStream(), { input: bytes, avail_in: bytes.length });
  Object.assign(stream, { output, avail_out: output.length });
  zlibInflateInit2(stream, 31);
  if (zlibInflate(stream, constants.Z_FINISH) !== constants.Z_STREAM_END) return undefined;
  return { length: stream.next_in, content: output.subarray(0, stream.next_out) };
}

/** By design, what follows a cut in a stored block is content, and a trial ends at magic bytes inside a header. */
const coded = fc
  .tuple(fc.integer({ min: 1, max: 300 }), fc.nat(9999), headerFields)
  .map(([count, first, fields]) => {
    const content = Buffer.from(numberedLines(count + 2, first));
    const options = { ...fields, level: fields.level || 6, mtime: 1_700_000_000 + first };
    return { content, bytes: member(content, options), headerSize: header(options).length };
  });
const junk = fc.oneof(
  fc.uint8Array({ minLength: 1, maxLength: 30 }).map((bytes) => join('#', bytes)),
  fc.integer({ min: 1, max: 600 }).map((size) => Buffer.alloc(size)),
);

/** Between intact members lie junk and cut ones. Each gives exactly what its own bytes determine. */
export const gzipResync = target(
  fc
    .tuple(
      fc.array(fc.tuple(coded, fc.oneof(junk, fc.tuple(coded, place))), { maxLength: 3 }),
      coded,
      chunkSizes,
    )
    .map(([pairs, last, chunkSize]) => {
      const parts = pairs.flatMap(([intact, between]) => {
        if (!Array.isArray(between)) return [intact, { bytes: between, content: Buffer.alloc(0) }];
        const [{ bytes, headerSize }, at] = between;
        const cut = bytes.subarray(0, 4 + within(at, bytes.length - 4));
        const content = inflateRawSync(cut.subarray(headerSize), { finishFlush: constants.Z_SYNC_FLUSH });
        return [intact, { bytes: cut, content }];
      });
      parts.push(last);
      const [bytes, content] = [
        join(...parts.map((part) => part.bytes)),
        join(...parts.map((part) => part.content)),
      ];
      return { bytes, content, intactCount: pairs.length + 1, chunkSize };
    }),
  async ({ bytes, content, intactCount, chunkSize }) => {
    const found = await compareWithZlib(bytes, chunkSize);
    assertSame(found.content, content);
    assert.equal(
      found.members.filter(({ trailer, checksum }) => trailer?.checksum === checksum).length,
      intactCount,
    );
    return found.outcome;
  },
);
