import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { gzlens } from '../../fixtures/cli';
import { join, member } from '../../fixtures/gzip';
import { useScratch } from '../../fixtures/scratch';

describe('the commands that write', () => {
  const scratch = useScratch();
  const run = (line: string, input?: Uint8Array) => gzlens(line.split(' '), { cwd: scratch.path(), input });
  const read = (name: string) => readFileSync(scratch.path(name));

  it('compress reads standard input and writes standard output', () => {
    const { status, bytes } = run('compress -o - --level 9 --name a --mtime 5', Buffer.from('hello'));
    assert.deepEqual([status, bytes], [0, member('hello', { name: 'a', mtime: 5, extraFlags: 2 })]);
  });

  it('compress keeps its input, appends, and replaces only with --force', () => {
    scratch.write('a.log', 'one');
    assert.equal(run('compress a.log -o a.log.gz --no-name').status, 0);
    assert.deepEqual([scratch.names(), read('a.log.gz')], [['a.log', 'a.log.gz'], member('one')]);
    assert.match(run('compress a.log -o a.log.gz').err, /a\.log\.gz already exists; --force replaces it/);
    assert.equal(run('compress --append -o a.log.gz', Buffer.from('two')).status, 0);
    assert.equal(gunzipSync(read('a.log.gz')).toString(), 'onetwo');
  });

  it('extract, save-content and save-members take a choice of members', () => {
    const members = ['a', 'b', 'c'].map((letter) => member(letter, { name: letter }));
    scratch.write('in.gz', join(...members));
    assert.equal(run('extract in.gz -o out --members 2').status, 0);
    assert.deepEqual(
      ['a', 'b'].map((name) => existsSync(scratch.path(`out/${name}`))),
      [false, true],
    );
    assert.equal(run('save-content in.gz -o - --members 1,3').out, 'ac');
    assert.deepEqual(run('save-members in.gz -o - --members 2-').bytes, join(members[1], members[2]));
    assert.match(run('save-members in.gz -o - --members 3-1').err, /3-1/);
  });

  it('recover reports in words and as JSON', () => {
    scratch.write('bad.gz', join(member('a'), member('b', { crc: 1 })));
    const { out } = run('recover bad.gz -o good.gz');
    assert.match(out, /Bytes 0 to 20: kept \(1 byte of content\)\n/);
    assert.match(out, /CRC-32 mismatch in member 2.*\n +bytes 21 to 41: kept, but could not be checked/);
    assert.equal(gunzipSync(read('good.gz')).toString(), 'ab');
    const report = JSON.parse(run('recover bad.gz -o good.gz --force --json').out);
    assert.deepEqual([report.size, report.uncheckedSize, report.lostLength], [2, 1, 0]);
  });
});
