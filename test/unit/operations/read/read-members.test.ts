import assert from 'node:assert/strict';
import { PassThrough, Readable } from 'node:stream';
import type { DamageError } from '../../../../src';
import { describeOnBothEngines } from '../../../fixtures/engines';
import { join, member } from '../../../fixtures/gzip';
import { chunkedStream, text, toArray } from '../../../fixtures/sources';

const file = join(member('one', { name: 'a' }), member('two', { name: 'b' }), member('three', { name: 'c' }));

describeOnBothEngines('readMembers', ({ readMembers, verify }) => {
  it('reads a Node stream and a web stream, and passes over members that are not read', async () => {
    for (const stream of [chunkedStream(file, 5), Readable.toWeb(chunkedStream(file, 5))]) {
      const seen = [];
      for await (const each of readMembers(stream)) {
        seen.push(
          each.header?.name,
          each.number === 2 ? (await each.finish()).size : text(await each.read()),
        );
      }
      assert.deepEqual(seen, ['a', 'one', 'b', 3, 'c', 'three']);
    }
  });

  it('gives a member as soon as it has arrived', async () => {
    const pipe = new PassThrough();
    pipe.write(member('early'));
    for await (const each of readMembers(pipe)) {
      assert.equal(text(Buffer.concat(await toArray(each.stream()))), 'early');
      pipe.end();
    }
  });

  it('goes on after a damaged member', async () => {
    const seen = [];
    for await (const each of readMembers(chunkedStream(join(member('bad', { crc: 1 }), file), 9))) {
      seen.push(
        await each.read().then(text, (error: DamageError) => `${error.problem.kind} ${text(error.content)}`),
      );
    }
    assert.deepEqual(seen, ['crc-mismatch bad', 'one', 'two', 'three']);
  });

  it('throws at the end for damage in a member that was not read', async () => {
    await assert.rejects(
      toArray(readMembers(join(member('bad', { size: 1 }), file))),
      /Length mismatch in member 1/,
    );
  });

  it('refuses to read a member that has gone by', async () => {
    const [first] = await toArray(readMembers(file));
    await assert.rejects(first.read(), /can be read only once/);
  });

  it('can be aborted while the stream is silent', async () => {
    const controller = new AbortController();
    const pending = verify(new PassThrough(), { signal: controller.signal });
    setImmediate(() => controller.abort());
    await assert.rejects(pending, { name: 'AbortError' });
  });

  it('refuses a stream of text', async () => {
    await assert.rejects(verify(Readable.from(['text'])), { code: 'invalid-argument' });
  });
});
