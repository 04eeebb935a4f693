import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { createWriter, recover, verify } from '../../../../../src';
import { noise, numberedLines } from '../../../../fixtures/content';
import { bgzf, join, member, openMember, patched } from '../../../../fixtures/gzip';
import { gzipCases } from '../../../../fixtures/gzip-cases';
import { collector, membersOf } from '../../../../fixtures/outputs';
import { useScratch } from '../../../../fixtures/scratch';

/** Recovers, and checks what always holds: the result is flawless, and the report adds up. */
async function recovered(file: Buffer) {
  const output = collector();
  const report = await recover(file, output);
  const bytes = output.bytes();
  const content = gunzipSync(bytes);
  const verdict = await verify(bytes);
  assert.deepEqual(verdict.problems, []);
  assert.deepEqual(
    [report.memberCount, report.size, report.compressedSize],
    [verdict.memberCount, content.length, bytes.length],
  );
  return { report, bytes, content, kinds: report.parts.map(({ kind }) => kind) };
}

const [one, two, three] = [1, 1001, 2001].map((first) => numberedLines(1000, first));

describe('recover', () => {
  const scratch = useScratch();

  for (const { title, file, content, members, exit } of gzipCases) {
    if (members.length === 0 || (exit === 1 && content.length === 0)) continue;
    it(`keeps all that a reader gets from: ${title}`, async () => {
      assert.ok((await recovered(file)).content.includes(Buffer.from(content)));
    });
  }

  it('copies intact members, and gives a damaged one a right trailer', async () => {
    const [a, b, c] = [member(one, { name: 'a' }), member(two, { name: 'b', crc: 1 }), member(three)];
    const { report, bytes, content } = await recovered(join(a, b, 'junk', c));
    assert.equal(content.toString(), one + two + three);
    assert.deepEqual([bytes.subarray(0, a.length), bytes.subarray(-c.length)], [a, c]);
    assert.deepEqual(
      report.parts.map(({ kind, offset, length, size }) => [kind, offset, length, size]),
      [
        ['intact', 0, a.length, one.length],
        ['unchecked', a.length, b.length, two.length],
        ['lost', a.length + b.length, 4, 0],
        ['intact', a.length + b.length + 4, c.length, three.length],
      ],
    );
  });

  it('counts content as checked when only the stored size is wrong', async () => {
    const { report, kinds } = await recovered(member(one, { size: 1 }));
    assert.deepEqual([kinds, report.uncheckedSize], [['repaired'], 0]);
  });

  it('closes a member that its writer left open, and keeps the one appended after it', async () => {
    const { content, kinds } = await recovered(join(openMember(one), member(two)));
    assert.equal(content.toString(), one + two);
    assert.deepEqual(kinds, ['unchecked', 'intact']);
  });

  it('finds a member that a cut stored block has swallowed', async () => {
    const cut = member(noise(50_000), { level: 0 }).subarray(0, 1000);
    const { content } = await recovered(join(cut, member(two), member(three)));
    assert.ok(content.toString().endsWith(two + three));
  });

  it('resumes at the next full flush', async () => {
    const output = collector();
    const writer = await createWriter(output);
    const ends = [];
    for (const part of [one, two, three]) {
      await writer.write(part);
      await writer.flush('full');
      ends.push(writer.bytesOut);
    }
    await writer.finish();
    const { report, content } = await recovered(patched(output.bytes(), ends[0], 0xff));
    assert.equal(content.toString(), one + three);
    const lost = report.parts.filter(({ kind }) => kind === 'lost');
    assert.deepEqual(
      lost.map(({ offset, length }) => [offset, offset + length]),
      [[ends[0], ends[1]]],
    );
  });

  it('keeps BGZF as BGZF', async () => {
    const { bytes } = await recovered(bgzf(one + two + three, 20_000).subarray(0, -500));
    assert.ok((await membersOf(bytes)).every(({ header }) => header?.bgzfBlockSize));
  });

  describe('after a text-mode transfer', () => {
    const original = member(numberedLines(60_000));
    const transferred = Buffer.from(original.toString('latin1').replaceAll('\n', '\r\n'), 'latin1');

    it('restores the very file', async () => {
      const { report, bytes } = await recovered(transferred);
      assert.ok(report.undidTextTransfer && bytes.equals(original));
    });

    it('does not when the CRC still disagrees', async () => {
      const { report } = await recovered(patched(transferred, -8, transferred.at(-8)! ^ 1));
      assert.equal(report.undidTextTransfer, false);
    });
  });

  it('keeps every member that a changed byte or a cut did not touch', async () => {
    const members = [one, two, three].map((text) => member(text, { name: 'log' }));
    const file = join(...members);
    const position = fc.integer({ min: members[0].length, max: members[0].length + members[1].length - 1 });
    const property = fc.asyncProperty(position, fc.nat(255), fc.boolean(), async (offset, value, isCut) => {
      const damaged = isCut ? join(file.subarray(0, offset), members[2]) : patched(file, offset, value);
      const text = (await recovered(damaged)).content.toString('latin1');
      assert.ok(text.startsWith(one) && text.endsWith(three));
    });
    await fc.assert(property, { seed: 5, numRuns: 200 });
  });

  it('never changes the original, and writes nothing when nothing decodes', async () => {
    const bytes = patched(member(one), 10, 0xff);
    const input = scratch.write('bad.gz', bytes);
    await assert.rejects(recover(input, input, { force: true }), /never changed/);
    await assert.rejects(recover(input, scratch.path('out.gz')), { code: 'damaged' });
    assert.deepEqual([scratch.names(), readFileSync(input)], [['bad.gz'], bytes]);
  });
});
