import assert from 'node:assert/strict';
import { mkdirSync, rmSync, truncateSync } from 'node:fs';
import { DamageError, type Problem, type Progress } from '../../../../src';
import { noise, numberedLines } from '../../../fixtures/content';
import { describeOnBothEngines } from '../../../fixtures/engines';
import { join, member, split } from '../../../fixtures/gzip';
import { useScratch } from '../../../fixtures/scratch';
import { chunkedSource, text, toArray } from '../../../fixtures/sources';

const founding = join(member('part one', { name: 'one.txt' }), member('part 2', { name: 'two.txt' }));
const large = member(noise(12 * 2 ** 20), { level: 1 });

describeOnBothEngines('open', ({ open, verify }) => {
  const scratch = useScratch();

  it('takes a path, bytes or a source, and each member keeps its own name', async () => {
    const inputs = [scratch.write('any name', founding), new Uint8Array(founding), chunkedSource(founding)];
    for (const input of inputs) {
      const file = await open(input);
      assert.equal(text(await file.read()), 'part onepart 2');
      const members = await toArray(file.members());
      assert.deepEqual(
        await Promise.all(members.map(async (each) => [each.header?.name, text(await each.read())])),
        [
          ['one.txt', 'part one'],
          ['two.txt', 'part 2'],
        ],
      );
      await file.close();
    }
  });

  it('reads any range of the file or of a member, before and after the scan', async () => {
    const content = Buffer.from(numberedLines(20_000));
    const file = await open(join(...split(content, 300_000).map((part) => member(part))));
    for (let round = 0; round < 2; round++) {
      for (const offset of [0, 1, 299_999, 300_000, 700_001, content.length - 1, content.length + 5]) {
        for (const length of [0, 1, 70_000, 400_000]) {
          assert.deepEqual(await file.read({ offset, length }), content.subarray(offset, offset + length));
        }
      }
      await file.scan();
    }
    const second = await file.member(2);
    assert.deepEqual(await second.read({ offset: 299_990, length: 50 }), content.subarray(599_990, 600_000));
  });

  it('reads little of a large file to give its start', async () => {
    const source = chunkedSource(large);
    assert.deepEqual(await (await open(source)).read({ length: 100 }), noise(100));
    assert.ok(source.bytesRead < 2 ** 20);
  });

  it('streams the content', async () => {
    const file = await open(large);
    assert.ok(Buffer.concat(await toArray(file.stream())).equals(noise(12 * 2 ** 20)));
  });

  it('gives the bytes after the last member', async () => {
    assert.equal(text(await (await open(join(founding, 'signed'))).leftover()), 'signed');
    assert.equal(text(await (await open(founding)).leftover()), '');
  });

  it('has a reader that peeks, tells its position, seeks and rewinds', async () => {
    const reader = (await open(founding)).reader();
    assert.deepEqual([text(await reader.peek(4)), reader.position], ['part', 0]);
    assert.deepEqual([text(await reader.read(10)), reader.position], ['part onepa', 10]);
    assert.deepEqual([text(await reader.read(10)), text(await reader.read(10))], ['rt 2', '']);
    reader.seek(5);
    assert.equal(text(await reader.read(3)), 'one');
    reader.rewind();
    assert.equal(text(await reader.read(4)), 'part');
  });

  describe('on damage', () => {
    const damaged = {
      'missing-trailer': member('first').subarray(0, -8),
      'crc-mismatch': member('first', { crc: 1 }),
      'length-mismatch': member('first', { size: 1 }),
    };
    for (const [kind, first] of Object.entries(damaged)) {
      it(`throws a ${kind} only after every byte that decodes`, async () => {
        const file = await open(join(first, member('\nlater')));
        const isDamage = (error: unknown) => error instanceof DamageError && error.problem.kind === kind;
        await assert.rejects(
          file.read(),
          (error: DamageError) => isDamage(error) && text(error.content) === 'first\nlater',
        );

        const given: (string | undefined)[] = [];
        await assert.rejects(async () => {
          for await (const chunk of file.stream()) given.push(text(chunk));
        }, isDamage);
        await assert.rejects(async () => {
          for await (const line of file.lines()) given.push(`<${line.text}>`);
        }, isDamage);
        assert.equal(given.join(''), 'first\nlater<first><later>');

        const reader = file.reader();
        assert.equal(text(await reader.read(100)), 'first\nlater');
        await assert.rejects(reader.read(1), isDamage);
        assert.equal(text(await (await file.member(2)).read()), '\nlater');
      });
    }

    it('hands problems to a caller that asks for them, and throws nothing', async () => {
      const problems: Problem[] = [];
      const file = await open(join(member('a', { crc: 1 }), 'junk'));
      assert.equal(text(await file.read({ onProblem: (problem) => problems.push(problem) })), 'a');
      assert.deepEqual(
        problems.map(({ kind }) => kind),
        ['crc-mismatch', 'trailing-bytes'],
      );
    });

    it('throws nothing for a warning', async () => {
      assert.equal(text(await (await open(join(founding, 'junk'))).read()), 'part onepart 2');
    });
  });

  it('reports progress up to the size of the file', async () => {
    const seen: Progress[] = [];
    await verify(large, { onProgress: (progress) => seen.push(progress) });
    assert.ok(seen.length > 2 && seen.every(({ done }, index) => done >= (seen[index - 1]?.done ?? 0)));
    assert.deepEqual(seen.at(-1), { done: large.length, total: large.length });
  });

  it('stops a long call when its signal aborts, and the file still works', async () => {
    const file = await open(large);
    for (const call of [file.read.bind(file), file.scan.bind(file), verify.bind(null, large)]) {
      const controller = new AbortController();
      const options = { signal: controller.signal, onProgress: () => controller.abort() };
      await assert.rejects(call(options), { name: 'AbortError' });
    }
    assert.equal((await file.scan()).size, 12 * 2 ** 20);
  });

  it('says in one sentence what is wrong with a path or an argument', async () => {
    mkdirSync(scratch.path('folder'));
    await assert.rejects(open(scratch.path('gone.gz')), {
      code: 'not-found',
      message: /gone.gz: there is no such file/,
    });
    await assert.rejects(open(scratch.path('folder')), { code: 'io', message: /it is a folder$/ });
    for (const input of [null, 7, {}]) {
      await assert.rejects(open(input as never), { code: 'invalid-argument' });
      await assert.rejects(verify(input as never), { code: 'invalid-argument' });
    }
    const file = await open(founding);
    await assert.rejects(file.member(3), {
      code: 'not-found',
      message: 'There is no member 3: the file has 2',
    });
    await assert.rejects(file.member(0), { code: 'invalid-argument' });
    await assert.rejects(file.read({ offset: -1 }), { code: 'invalid-argument' });
  });

  it('notices a file that is cut, replaced or deleted while it is open', async () => {
    const path = scratch.write('a.gz', large);
    const file = await open(path);
    truncateSync(path, 100_000);
    await assert.rejects(file.read(), { code: 'changed', message: /was cut short/ });
    rmSync(path);
    await assert.rejects(file.read(), { code: 'not-found' });
    await file.close();
  });
});
