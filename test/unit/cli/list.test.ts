import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { TableLayout } from '../../../cli/list-layouts';
import { list } from '../../../src/operations/read/list';
import { gzlens } from '../../fixtures/cli';
import { bgzf, join, member } from '../../fixtures/gzip';
import { useScratch } from '../../fixtures/scratch';
import { crawl, response, warcGz } from '../../fixtures/warc';

describe('gzlens list', () => {
  const scratch = useScratch();

  it('names WARC records, from a file and from a pipe, and spells out control characters', () => {
    const input = join(crawl(), warcGz(response('http://a/\x1b[2J', '')));
    const { out } = gzlens(['list', scratch.write('a.warc.gz', input)]);
    assert.match(out, /ok +warcinfo\n.*ok +request https:\/\/shop.example\/\n.*response 200 https/);
    assert.ok(out.includes('response 200 http://a/\\x1b[2J\n'));
    assert.equal(gzlens(['list', '-'], { input }).out, out);
    const { members } = JSON.parse(gzlens(['list', '--json', '-'], { input }).out);
    assert.deepEqual(
      [members[5].name, members[5].warc],
      [null, { type: 'response', url: 'https://shop.example/old.svg', httpStatus: 404 }],
    );
  });

  it('names every record of a file that threads decode', () => {
    const records = Array.from({ length: 600 }, (_, index) =>
      response(`http://a/${index}`, randomBytes(60_000)),
    );
    const { out } = gzlens(['list', '--threads', '2', scratch.write('a.warc.gz', warcGz(...records))]);
    assert.deepEqual(
      out.match(/(?<=http:\/\/a\/)\d+/g),
      records.map((_, index) => String(index)),
    );
  });

  it('says that a file is BGZF, and keeps its rows in a pipe', () => {
    const input = bgzf('ACGTACGT', 4);
    const lines = gzlens(['list', '-'], { input }).out.trimEnd().split('\n');
    assert.deepEqual([lines.length, lines[4]], [5, 'OK, 3 members, 8 bytes  # BGZF: 3 blocks of one file']);
    assert.equal(JSON.parse(gzlens(['list', '--json', '-'], { input }).out).bgzfBlockCount, 3);
  });

  it('gives BGZF blocks no rows on a terminal, unless they are asked for', async () => {
    const path = scratch.write('a.gz', join(bgzf('ACGTACGT', 4), member('other')));
    for (const [wantsMembers, numbers] of [
      [false, ['4']],
      [true, ['1', '2', '3', '4']],
    ] as const) {
      const layout = new TableLayout(wantsMembers, true);
      let rows = '';
      await list(
        path,
        {},
        { start() {}, entries() {}, async pause() {}, member: (each) => (rows += layout.member(each)) },
      );
      assert.deepEqual(rows.match(/(?<=^ +)\d+/gm), numbers);
    }
  });
});
