import assert from 'node:assert/strict';
import {
  appendFileSync,
  copyFileSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  truncateSync,
} from 'node:fs';
import { compressBytes, open } from '../../../../src';
import { gzlens } from '../../../fixtures/cli';
import { join, member } from '../../../fixtures/gzip';
import { catText, following, lines, minutes, touch } from '../../../fixtures/logs';
import { useScratch } from '../../../fixtures/scratch';
import { itExceptOnWindows } from '../../../fixtures/windows';
import { zip } from '../../../fixtures/zip';

describe('A rotated log', () => {
  const scratch = useScratch();
  const run = (...args: string[]) => gzlens([...args, '--rotated'], { cwd: scratch.path() });
  const whole = (name: string, options = {}) => catText(scratch.path(name), { rotated: true, ...options });
  /** Gives each file two minutes, in the order of the names. */
  const writeInOrder = (...names: string[]) => {
    names.forEach((name, at) => {
      const text = minutes(2 * at, 2 * at + 1);
      scratch.write(name, name.endsWith('.gz') ? member(text) : text);
    });
    return minutes(0, 2 * names.length - 1);
  };

  it('is read oldest first from any of its files, in any format, and without its neighbours', async () => {
    const all = writeInOrder(...Array.from({ length: 10 }, (_, at) => `app.log.${10 - at}.gz`), 'app.log');
    rmSync(scratch.path('app.log.2.gz'));
    rmSync(scratch.path('app.log.3.gz'));
    scratch.write('app.log.2.zst', await compressBytes(minutes(16, 17), { format: 'zstd' }));
    scratch.write('app.log.3.zip', zip({ 'app.log': minutes(14, 15) }));
    for (const name of ['app.log.backup.gz', 'other.log.1.gz', 'myapp.log.1.gz'])
      scratch.write(name, member('no\n'));
    mkdirSync(scratch.path('app.log.11'));
    for (const name of ['app.log', 'app.log.2.zst', 'app.log.10.gz']) assert.equal(await whole(name), all);
    assert.equal(
      run('grep', '-n', 'minute 2[01]', 'app.log', 'app.log.1.gz').out,
      `21:${minutes(20, 20)}22:${minutes(21, 21)}`,
    );
    assert.equal(
      run('cat', 'app.log', '--since', '2026-03-02 12:03', '--until', '2026-03-02 12:19').out,
      minutes(3, 18),
    );
    for (const tail of [0, 1, 5, 99])
      assert.equal(await whole('app.log', { tail }), minutes(Math.max(22 - tail, 0), 21));
  });

  for (const names of [
    ['app.log-20251231.gz', 'app.log-20260301.gz', 'app.log-20260302', 'app.log'],
    ['app-2026-02-28.0.log.gz', 'app-2026-03-01.2.log.gz', 'app-2026-03-01.3.log.gz', 'app.log'],
    ['app-2026-03-01.log.2', 'app-2026-03-01.log.1', 'app-2026-03-01.log', 'app-2026-03-02.log'],
    ['app-2026-03-01.log', 'app-2026-03-01.1.log', 'app-2026-03-01.2.log'],
    ['app.log.9.gz', 'app.log.10.gz', 'app.log.11', 'app.log'],
    ['app.log.2.gz', 'app.log.1.gz', 'app.log-20260301', 'app.log'],
    ['app.log.1.gz', 'app.log.1', 'app.log'],
    ['app-12-31-2025-1.log', 'app-01-01-2026-1.log', 'app-01-01-2026-2.log', 'app.log'],
    ['app.log.251231', 'app.log.2026-03-01T14-05-00Z', 'app.log'],
  ])
    it(`has the order ${names.join(', ')} if its timestamps say so`, async () => {
      const all = writeInOrder(...names);
      assert.equal(await whole(names[1]), all);
    });

  it('counts down where there are no timestamps, and adds the line ends that files lack', async () => {
    scratch.write('a.3', Buffer.from('\ufeffzero', 'utf16le'));
    scratch.write('a.2.gz', join(member('o'), member('ne')));
    scratch.write('a.1', 'two\r\n');
    scratch.write('a', 'three');
    assert.equal(run('grep', '-n', '', 'a').out, '1:zero\n2:one\n3:two\n4:three\n');
    assert.equal(await whole('a', { member: 2 }), 'one\n');
    assert.equal(await whole('a', { tail: 2 }), 'two\r\nthree');
  });

  it('has a member for each file, with its name and header', async () => {
    scratch.write(
      'app.log.2.gz',
      join(member('a\n', { name: 'x', comment: 'note', mtime: 1_700_000_000 }), member('b\n')),
    );
    scratch.write('app.log.1', '');
    touch(scratch.write('app.log', 'c\n'), 1_800_000_000_000);
    const set = await open(scratch.path('app.log'), { rotated: true });
    const found = [];
    for await (const each of set.members())
      found.push([each.header?.name, each.header?.comment, String(await each.read())]);
    assert.deepEqual(found, [
      ['app.log.2.gz', 'note', 'a\nb\n'],
      ['app.log.1', null, ''],
      ['app.log', null, 'c\n'],
    ]);
    assert.deepEqual(
      [(await set.member(1)).header?.mtime, (await set.member(3)).header?.mtime],
      [1_700_000_000, 1_800_000_000],
    );
    await set.close();
  });

  it('notes missing numbers with a warning', () => {
    const all = writeInOrder('app.log.6.gz', 'app.log.2.gz', 'app.log');
    const { status, out, err } = run('cat', 'app.log');
    assert.deepEqual([status, out], [2, all]);
    assert.match(
      err,
      /Numbers 3 to 5 are missing between app.log.6.gz and app.log.2.gz\n.*Number 1 is missing/,
    );
  });

  it('names a file that is damaged or cannot be read, and reads the others', () => {
    writeInOrder('app.log.4.gz', 'app.log.3.gz', 'app.log.2.rar', 'app.log.1.gz', 'app.log');
    scratch.write('app.log.3.gz', member(minutes(2, 3), { crc: 1 }));
    scratch.write('app.log.2.rar', Buffer.from('Rar!\x1a\x07\x01\x00abcdefgh', 'latin1'));
    const { status, out, err } = run('cat', 'app.log');
    assert.deepEqual([status, out], [1, minutes(0, 3) + minutes(6, 9)]);
    assert.match(err, /app.log.3.gz: CRC-32 mismatch.*\n.*app.log.2.rar: .*RAR/);
    assert.equal(run('grep', 'minute', 'app.log').status, 2);
    assert.match(run('cat', 'none.log').err, /none.log/);
  });

  it('says so if files beside it look rotated but are not of the set, or if the times of a file are not read', () => {
    writeInOrder('java1.log', 'java0.log');
    assert.match(run('cat', 'java0.log').err, /No other file is of this log. Names such as java1.log/);
    writeInOrder('a.log.1');
    assert.equal(run('cat', 'a.log.1').status, 0);
    scratch.write('a.log', '02/03/2026 12:05:00 changed\n');
    const { status, err } = run('cat', 'a.log', '--since', '2026-03-02 12:05');
    assert.equal(status, 1);
    assert.match(err, /a.log does not start with timestamps like those of the oldest file/);
  });

  it('has a file once while it is being compressed', async () => {
    scratch.write('app.log.1', minutes(0, 999));
    scratch.write('app.log', minutes(1000, 1000));
    const packed = member(minutes(0, 999));
    for (const length of [0, 10, 300, packed.length]) {
      scratch.write('app.log.1.gz', packed.subarray(0, length));
      assert.ok((await whole('app.log')) === minutes(0, 1000), `${length} bytes`);
    }
  });

  itExceptOnWindows('Wine has no symbolic links', 'has a file once if a link leads to it', async () => {
    const all = writeInOrder('app.log.20260301', 'app.log.20260302');
    symlinkSync('app.log.20260302', scratch.path('app.log'));
    assert.equal(await whole('app.log'), all);
  });

  it('gives dates with no year the year of their own file', async () => {
    for (const [name, year] of [
      ['syslog.2.gz', 2023],
      ['syslog.1', 2024],
      ['syslog', 2025],
    ] as const) {
      const text = lines(`Mar  1 10:00:00 h a: ${year}`);
      touch(scratch.write(name, name.endsWith('.gz') ? member(text) : text), Date.UTC(year, 2, 5));
    }
    assert.equal(
      await whole('syslog', { since: '2024-01-01', until: '2025-01-01' }),
      'Mar  1 10:00:00 h a: 2024\n',
    );
  });

  it('can be read from any line of its large files, also with its index from the cache', () => {
    const size = 130_000;
    scratch.write('app.log.2.gz', member(minutes(0, size - 1).trimEnd(), { level: 1 }));
    scratch.write(
      'app.log.1.gz',
      join(
        ...[0, 1].map((half) =>
          member(minutes(size * (1 + half / 2), size * (1.5 + half / 2) - 1), { level: 1 }),
        ),
      ),
    );
    scratch.write('app.log', minutes(2 * size, 4 * size));
    assert.equal(run('grep', '-c', 'minute', 'app.log').out, `${4 * size + 1}\n`);
    for (const line of [size, 1.9 * size, 3.9 * size])
      assert.equal(
        run('cat', 'app.log', '--line', String(line), '--lines', '2').out,
        minutes(line - 1, line),
      );
  });

  describe('that is followed', () => {
    const path = (name: string) => scratch.path(name);
    const add = (name: string, first: number, last: number) =>
      appendFileSync(path(name), minutes(first, last));
    const gzip = (from: string, to: string) => {
      scratch.write(to, member(readFileSync(path(from))));
      rmSync(path(from));
    };
    const expect = async (follower: ReturnType<typeof following>, first: number, last: number) =>
      assert.equal(await follower.readAsMuchAs(minutes(first, last)), minutes(first, last));

    it('shows each line once across renames, also those written late to the renamed file', async () => {
      writeInOrder('app.log.1.gz', 'app.log');
      const follower = following(path('app.log'), { rotated: true });
      await expect(follower, 0, 3);
      add('app.log', 4, 4);
      renameSync(path('app.log.1.gz'), path('app.log.2.gz'));
      renameSync(path('app.log'), path('app.log.1'));
      scratch.write('app.log', '');
      await expect(follower, 0, 4);
      add('app.log.1', 5, 5);
      await expect(follower, 0, 5);
      add('app.log.1', 6, 6);
      gzip('app.log.1', 'app.log.1.gz');
      add('app.log', 7, 7);
      await expect(follower, 0, 7);
      await follower.stop();
    });

    it('shows each line once across copytruncate, also twice between two looks', async () => {
      writeInOrder('app.log.1.gz', 'app.log');
      const follower = following(path('app.log'), { rotated: true, tail: 1 });
      await expect(follower, 3, 3);
      renameSync(path('app.log.1.gz'), path('app.log.2.gz'));
      copyFileSync(path('app.log'), path('app.log.1'));
      add('app.log', 4, 4);
      await expect(follower, 3, 4);

      add('app.log', 5, 5);
      renameSync(path('app.log.2.gz'), path('app.log.3.gz'));
      rmSync(path('app.log.1'));
      scratch.write('app.log.2.gz', member(readFileSync(path('app.log'))));
      scratch.write('app.log.1', minutes(6, 7));
      truncateSync(path('app.log'));
      add('app.log', 8, 20);
      await expect(follower, 3, 20);
      await follower.stop();
    });

    it("goes on into the next day's file, and tells files apart that start alike", async () => {
      scratch.write('app-2026-03-01.log', 'started\none');
      const follower = following(path('app-2026-03-01.log'), { rotated: true });
      await follower.readAsMuchAs('started\none');
      scratch.write('app-2026-03-02.log', 'started\ntwo\n');
      const expected = 'started\none\nstarted\ntwo\n';
      assert.equal(await follower.readAsMuchAs(expected), expected);
      await follower.stop();
    });
  });
});
