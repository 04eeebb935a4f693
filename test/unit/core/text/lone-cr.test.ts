import assert from 'node:assert/strict';
import { type Problem, search } from '../../../../src';
import { collect } from '../../../../src/core/decode/damage';
import { TextView } from '../../../../src/operations/view/text-view';
import { numberedLines } from '../../../fixtures/content';
import { member } from '../../../fixtures/gzip';
import { MiB } from '../../../fixtures/large-files';
import { chunkedStream, toArray } from '../../../fixtures/sources';
import { assertLines, fileOf, powerShell, utf8 } from './reading';

describe('a lone CR', () => {
  const bar = (size: number) => Buffer.alloc(size, '\rfetching [==>  ]').toString();

  it('ends no line when an LF comes later, however late', async () => {
    for (const size of [65_535, 70_000, 5 * MiB]) {
      const lines = [`${bar(size)}.`, 'ERROR one', 'two', 'ERROR three'];
      await assertLines(utf8(lines.join('\n')), lines);
    }
    const lines = [`${bar(70_000)}.`, 'ERROR one', 'two'];
    await assertLines(powerShell(lines.join('\r\n')), lines);
  });

  it('ends the lines of a large file that has no LF', async () => {
    const lines = numberedLines(20_000).trimEnd().split('\n');
    await assertLines(utf8(lines.join('\r')), lines, 'line 1999');
  });

  it('is warned of in a stream whose first LF lies beyond its look-ahead', async () => {
    const problems: Problem[] = [];
    const piped = (text: string) =>
      toArray(search(chunkedStream(utf8(text), MiB), 'ERROR', { onProblem: (each) => problems.push(each) }));
    assert.equal((await piped(`${bar(17 * MiB)}\rERROR\r`)).length, 1);
    assert.equal(problems.length, 0);
    assert.equal((await piped(`${bar(17 * MiB)}\nERROR\n`)).length, 1);
    assert.match(
      problems.map(({ severity, message }) => `${severity}: ${message}`).join(),
      /^warning: The first LF/,
    );
  });

  it('is no longer counted by the index or the viewer once the scan comes to an LF', async () => {
    const first = bar(40 * MiB);
    const file = await fileOf(member(`${first}\n${numberedLines(20_000)}`, { level: 1 }));
    const early = await TextView.open(file);
    assert.deepEqual([early.form.lineEnd, early.isOutdated], ['\r', false]);
    assert.match((await collect(file.chunks({ line: 15_001, lines: 1 }))).toString(), /^line 15000 /);
    assert.equal(early.isOutdated, true);
    assert.deepEqual(await (await TextView.open(file)).locate(2), { line: 2, offset: first.length + 1 });
  });
});
