import assert from 'node:assert/strict';
import { constants, crc32, deflateRawSync, inflateRawSync } from 'node:zlib';
import type { SeekableInput } from '../../../../../src';
import { noise, numberedLines } from '../../../../fixtures/content';
import { describeOnBothEngines } from '../../../../fixtures/engines';
import { header, join, littleEndian, member, patched } from '../../../../fixtures/gzip';
import { gzipCases } from '../../../../fixtures/gzip-cases';
import { chunkedSource, chunkedStream, repeatedSource, toArray } from '../../../../fixtures/sources';

const onProblem = () => undefined;

describeOnBothEngines('the gzip decoder', ({ open, readMembers, verify }) => {
  async function readAll(input: SeekableInput) {
    const file = await open(input);
    const content = Buffer.from(await file.read({ onProblem }));
    const members = await toArray(file.members());
    return { file, content, members, report: await file.scan() };
  }

  for (const { title, file, content, members, problems = [], padding = 0 } of gzipCases) {
    const chunkSizes = file.length > 50_000 ? [50_021, Infinity] : [1, 2, 3, 7, 64, 1001, Infinity];

    it(`reads ${title}, at every chunk size`, async () => {
      for (const chunkSize of chunkSizes) {
        const found = await readAll(chunkedSource(file, chunkSize));
        assert.deepEqual(found.content, Buffer.from(content));
        assert.deepEqual(
          found.members.map(({ status }) => status),
          members,
        );
        assert.deepEqual(
          found.report.problems.map((problem) => [
            problem.kind,
            problem.offset,
            problem.length,
            problem.member,
          ]),
          problems,
        );
        assert.deepEqual([found.report.size, found.report.padding], [found.content.length, padding]);
      }
    });

    it(`gives the same for ${title} member by member, and from a pipe`, async () => {
      const whole = await readAll(file);
      const parts = [];
      for (const each of whole.members) parts.push(await each.read({ onProblem }));
      assert.deepEqual(Buffer.concat(parts), whole.content);

      for (const chunkSize of [chunkSizes[0], 65_536]) {
        const streamed = [];
        for await (const each of readMembers(chunkedStream(file, chunkSize), { onProblem })) {
          streamed.push(await each.read());
        }
        assert.deepEqual(streamed, parts);
        assert.deepEqual(await verify(chunkedStream(file, chunkSize)), whole.report);
      }
    });
  }

  it('gives a prefix of the content, and an error, for a file cut at any length', async () => {
    const parts = [member(numberedLines(12), { name: 'a', comment: 'b' }), member(noise(40), { level: 0 })];
    const [file, content] = [join(...parts), join(numberedLines(12), noise(40))];
    for (let length = 0; length < file.length; length++) {
      const found = await readAll(file.subarray(0, length));
      assert.deepEqual(found.content, content.subarray(0, found.content.length));
      const inTrailer = [parts[0].length, file.length].some((end) => length >= end - 8 && length < end);
      const kinds = length === parts[0].length ? [] : [inTrailer ? 'missing-trailer' : 'truncated'];
      assert.deepEqual(
        found.report.problems.map(({ kind }) => kind),
        kinds,
        `cut at ${length}`,
      );
    }
  });

  it('invents no bytes wherever a member was cut before another was appended', async () => {
    const first = member(numberedLines(60));
    const second = numberedLines(200, 500);
    for (let length = 2; length < first.length; length++) {
      const body = first.subarray(10, Math.min(length, first.length - 8));
      const kept = inflateRawSync(body, { finishFlush: constants.Z_SYNC_FLUSH });
      const found = await readAll(join(first.subarray(0, length), member(second)));
      assert.deepEqual(found.content, join(kept, second), `cut at ${length}`);
      assert.deepEqual([found.members[1].offset, found.members[1].status], [length, 'ok']);
    }
  });

  it('never calls a file clean when a changed byte has changed its content', async () => {
    const content = numberedLines(20);
    const file = join(member(content), member('tail'));
    for (let at = 2; at < file.length; at++) {
      const found = await readAll(patched(file, at, file[at] ^ 0x10));
      const clean = found.report.problems.length === 0;
      assert.ok(!clean || found.content.toString() === `${content}tail`, `byte ${at}`);
    }
  });

  it('states the expected and the actual value of a mismatch', async () => {
    const file = join(member('a'), member('abc', { name: 'app.log', crc: 0x0a1b2c3d, size: 1000 }));
    const { problems } = await verify(file);
    assert.deepEqual(
      problems.map(({ message, expected, actual }) => [message, expected, actual]),
      [
        ['CRC-32 mismatch in member 2 (app.log): stored 0a1b2c3d, computed 352441c2', 0x0a1b2c3d, 0x352441c2],
        ['Length mismatch in member 2 (app.log): stored 1,000, counted 3', 1000, 3],
      ],
    );
  });

  it('names the limit that a name has passed', async () => {
    const { problems } = await verify(member('', { name: 'n'.repeat(2 ** 20 + 1) }));
    assert.match(problems[0].message, /its name is longer than the limit of 1 MiB/);
  });

  it('names a transfer as text as the likely cause', async () => {
    for (let first = 1; first <= 30; first++) {
      const sent = member(numberedLines(400, first)).toString('latin1').replaceAll('\n', '\r\n');
      const [problem] = (await verify(Buffer.from(sent, 'latin1'))).problems;
      assert.match(problem.kind, /^(bad-data|crc-mismatch|length-mismatch)$/);
      assert.match(problem.message, /probably transferred as text/);
    }
  });

  it('finds the member after a megabyte of false headers, reading each byte a few times at most', async () => {
    const falseHeaders = Buffer.alloc(2 ** 20, header({ name: 'never ends' }).subarray(0, -1));
    const source = chunkedSource(join(member('a'), 'x', falseHeaders, member('b')));
    const report = await verify(source);
    assert.deepEqual([report.memberCount, report.size, report.problems[0].kind], [2, 2, 'stray-bytes']);
    assert.ok(source.bytesRead < 3 * source.size);
  });

  it('counts content past 4 GiB, and compares the stored size modulo 2^32', async function () {
    this.timeout(300_000);
    const part = Buffer.alloc(2 ** 24, 'x');
    const times = 257;
    let crc = 0;
    for (let count = 0; count < times; count++) crc = crc32(part, crc);
    const flushedPart = deflateRawSync(part, { finishFlush: constants.Z_FULL_FLUSH });
    const end = join([3, 0], littleEndian(crc, 4), littleEndian(2 ** 24, 4), member('the end'));

    const file = await open(repeatedSource(flushedPart, times, header(), end));
    const report = await file.scan();
    assert.deepEqual([report.size, report.problems], [2 ** 32 + 2 ** 24 + 7, []]);
    assert.equal((await file.member(2)).contentOffset, 2 ** 32 + 2 ** 24);
    assert.deepEqual(await file.read({ offset: 2 ** 32 + 2 ** 24 + 4 }), Buffer.from('end'));
  });
});
