import assert from 'node:assert/strict';
import fs from 'node:fs';
import { compress, editZip } from '../../../../src';
import { entriesOf, textsOf } from '../../../fixtures/archives';
import { useScratch } from '../../../fixtures/scratch';

describe('zipping many small files', () => {
  const scratch = useScratch();
  const target = () => scratch.path('x.zip');
  const text = (size: number, seed: number) => `line ${seed}\n`.repeat(size).slice(0, size);
  beforeEach(() => fs.mkdirSync(scratch.path('d')));

  it('gives the same bytes with any number of threads', async () => {
    const sizes = [0, 1, 2 ** 18, 2 ** 18 + 1, 2 ** 20, 2 ** 20 + 1];
    const expected: Record<string, string> = { d: 'directory' };
    for (let at = 0; at < 300; at++) {
      expected[`d/${at}`] = text(sizes[at] ?? at * 60, at);
      scratch.write(`d/${at}`, expected[`d/${at}`]);
    }
    const zips: Buffer[] = [];
    for (const threads of [1, 2, 5]) {
      const { size } = await compress([scratch.path('d')], target(), { threads, force: true });
      assert.equal(size, Object.values(expected).join('').length - 'directory'.length);
      zips.push(fs.readFileSync(target()));
    }
    assert.ok(zips.every((bytes) => bytes.equals(zips[0])));
    assert.deepEqual(await textsOf(target()), expected);
  });

  it('compresses each file at its own level', async () => {
    const path = scratch.write('a', text(5000, 1));
    const edit = await editZip(target());
    await edit.add('best', { file: path }, { level: 9 });
    await edit.add('none', { file: path }, { method: 'deflate', level: 0 });
    await edit.commit();
    const [best, none] = await entriesOf(target());
    assert.ok(Number(best.compressedSize) < 100 && Number(none.compressedSize) > 5000);
  });

  for (const level of [0, 6])
    for (const [how, code, change] of [
      ['grows', 'changed', () => fs.appendFileSync(scratch.path('d/b'), 'more')],
      ['shrinks', 'changed', () => fs.truncateSync(scratch.path('d/b'), 1)],
      ['vanishes', 'not-found', () => fs.rmSync(scratch.path('d/b'))],
      ['is replaced', 'changed', () => fs.renameSync(scratch.write('new', 'NN'), scratch.path('d/b'))],
    ] as const)
      it(`fails and leaves no file when an input ${how} before its turn, at level ${level}`, async () => {
        scratch.write('d/a', text(2 ** 20 + 1, 1));
        scratch.write('d/b', 'BB');
        let calls = 0;
        const onProgress = () => calls++ === 0 && change();
        const writing = compress([scratch.path('d')], target(), { level, onProgress });
        await assert.rejects(writing, { code, message: /d[\\/]b/ });
        assert.deepEqual(scratch.names(), ['d']);
      });
});
