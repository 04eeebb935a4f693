import assert from 'node:assert/strict';
import { appendFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { open } from '../../../../src';
import { gzlens } from '../../../fixtures/cli';
import { join, member } from '../../../fixtures/gzip';
import { catText, following, minutes } from '../../../fixtures/logs';
import { useScratch } from '../../../fixtures/scratch';

describe('Reading with cat', () => {
  const scratch = useScratch();

  it('refuses a plain file unless it is asked to take one, which is then one member', async () => {
    const path = scratch.write('a.log', 'one\ntwo\n');
    assert.equal(gzlens(['cat', path]).status, 1);
    await assert.rejects(open(path), /not gzip data: it is plain text/);
    assert.equal(gzlens(['cat', '--plain', '--line', '2', path]).out, 'two\n');
    assert.equal(gzlens(['cat', '--plain', '-'], { input: Buffer.from('piped') }).out, 'piped');
    assert.equal(gzlens(['cat', '--plain', scratch.write('b.log', member('packed'))]).out, 'packed');

    const file = await open(path, { plain: true });
    const sizes = [];
    for await (const { size } of file.members()) sizes.push(size);
    assert.deepEqual([file.format, sizes, String(await file.read({ offset: 4 }))], ['text', [8], 'two\n']);
    await file.close();
  });

  it('gives the last lines of any input, as tail does', async () => {
    const long = minutes(0, 9000);
    for (const text of ['', '\n', 'a', 'a\n\nb', 'a\r\nb\r\nc\r\n', long, `${long}end`]) {
      const all = text.match(/[^\n]*\n|[^\n]+/g) ?? [];
      const halves = join(member(text.slice(0, 3)), member(text.slice(3)));
      for (const tail of [0, 1, 2, 7000, 20_000])
        for (const input of [
          scratch.write('a.log', text),
          scratch.write('a.gz', halves),
          Readable.from([halves]),
        ]) {
          const expected = all.slice(Math.max(all.length - tail, 0)).join('');
          assert.ok((await catText(input, { tail, plain: true })) === expected, `${tail} of ${all.length}`);
        }
    }
  });

  it('counts the last lines of UTF-16 and of one member', () => {
    const path = scratch.write('a.log', Buffer.from('\ufeffa\r\n\u010a\r\nc\r\n', 'utf16le'));
    assert.equal(
      gzlens(['cat', '--plain', '--tail', '2', path]).bytes.toString('utf16le'),
      '\u010a\r\nc\r\n',
    );
    const two = scratch.write('a.gz', join(member('a\nb\n'), member('c\n')));
    assert.equal(gzlens(['cat', '--member', '1', '--tail', '1', two]).out, 'b\n');
  });

  it('counts the last lines, and other ranges, within a time range', async () => {
    const packed = member(minutes(0, 9));
    assert.equal(await catText(packed, { until: '2026-03-02 12:05', tail: 2 }), minutes(3, 4));
    assert.equal(await catText(packed, { since: '2026-03-02 12:05', line: 2, lines: 2 }), minutes(6, 7));
    await assert.rejects(catText(packed, { tail: 1, offset: 1 }), /cannot be combined/);
  });

  for (const [name, pack] of Object.entries({ plain: (text: string) => text, gzip: member }))
    for (const start of [{ tail: 2 }, { since: '2026-03-02 12:08' }])
      it(`follows a ${name} file from ${Object.keys(start)[0]}`, async () => {
        const path = scratch.write('a.log', pack(minutes(0, 9)));
        const follower = following(path, { ...start, plain: true });
        assert.equal(await follower.readAsMuchAs(minutes(8, 9)), minutes(8, 9));
        appendFileSync(path, pack(`${minutes(10, 10)}  at trace\n`));
        const expected = `${minutes(8, 10)}  at trace\n`;
        assert.equal(await follower.readAsMuchAs(expected), expected);
        await follower.stop();
      });

  it('refuses to follow a time range in a file with no timestamps', async () => {
    const follower = following(scratch.write('a.log', 'text\n'), { since: '2026-03-02', plain: true });
    await assert.rejects(follower.readAsMuchAs('text'), /No line has a timestamp/);
  });
});
