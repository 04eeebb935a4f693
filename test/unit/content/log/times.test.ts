import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { DamageError, type Problem } from '../../../../src';
import { gzlens } from '../../../fixtures/cli';
import { join, member } from '../../../fixtures/gzip';
import { catText, epochWriters, lines, noon, touch, writers } from '../../../fixtures/logs';
import { useScratch } from '../../../fixtures/scratch';
import { tar, tarTime } from '../../../fixtures/tar';

const minute = 60_000;
const day = 1440 * minute;
const range = { since: '2026-03-02 12:01', until: '2026-03-02 12:03', plain: true };
const trace = ['java.io.IOException: expired at 2026-03-02 12:09:00', '\tat a.B.c(B.java:1)', ''];
const hasKind = (kind: string) => (error: unknown) =>
  error instanceof DamageError && error.problem.kind === kind;

describe("A log's timestamps", () => {
  const scratch = useScratch();
  const write = (content: Uint8Array | string, time = noon + 60 * minute) =>
    touch(scratch.write('a.log', content), time);
  const recordsOf = (writer: (time: number) => string) =>
    [0, 1, 2, 3, 4].map((at) => lines(writer(noon + at * minute), ...(at === 2 ? trace : [])));

  for (const [name, writer] of Object.entries(writers))
    it(`are read on the log's own clock from ${name}, whatever other date a line has`, async () => {
      const records = recordsOf(writer);
      assert.equal(await catText(write(records.join('')), range), records[1] + records[2]);
    });

  for (const [name, writer] of Object.entries(epochWriters))
    it(`are read as an instant from ${name}`, async () => {
      const records = recordsOf(writer);
      const bounds = { since: new Date(noon + minute), until: '2026-03-02T13:03+01:00', plain: true };
      assert.equal(await catText(write(records.join('')), bounds), records[1] + records[2]);
    });

  it('are on the local clock for epochs, and a line with no zone is local for a bound with one', () => {
    const run = (...args: string[]) =>
      gzlens(['cat', '--plain', ...args], { env: { ...process.env, TZ: 'Asia/Tokyo' } }).out;
    const epochs = recordsOf(epochWriters.pino);
    assert.equal(run(write(epochs.join('')), '--since', '2026-03-02 21:04'), epochs[4]);
    const bare = recordsOf(writers['Spring Boot']);
    assert.equal(run(write(bare.join('')), '--since', '2026-03-02T03:04Z'), bare[4]);
  });

  it('keep their zones apart for a bound with a zone, and to the microsecond', async () => {
    const log = [
      '2026-03-29T01:59:59.9999+01:00 a',
      '2026-03-29T03:00:00.0001+02:00 b',
      '2026-03-29 01:00:00 -0000 c',
    ];
    const path = write(lines(...log));
    assert.equal(await catText(path, { plain: true, since: '2026-03-29T01:00:00.0001Z' }), lines(log[1]));
    assert.equal(await catText(path, { plain: true, until: '2026-03-29T01:00:00Z' }), lines(log[0]));
  });

  it('take AM and PM', async () => {
    const log = ['Mar 02, 2026 12:05:00 AM a', 'Mar 02, 2026 12:05:00 PM b', 'Mar 02, 2026 2:05:00 PM c'];
    assert.equal(
      await catText(write(lines(...log)), { plain: true, since: '2026-03-02 12:00' }),
      lines(log[1], log[2]),
    );
  });

  describe('with no year', () => {
    const log = ['Dec 31 23:59:58 h a: old', 'Jan  1 00:00:01 h a: new'];
    const newYear = Date.UTC(2021, 0, 1, 6);
    const since = { since: '2021-01-01', until: '2021-01-02', plain: true };

    it("get it from the file's time, across New Year", async () => {
      const path = write(lines(...log), newYear);
      assert.equal(await catText(path, since), lines(log[1]));
      assert.equal(
        await catText(path, { since: '2020-12-31', until: '2021-01-01', plain: true }),
        lines(log[0]),
      );
    });

    it("get it from a gzip header in a file that was copied later or comes on a pipe, and from an entry's time", async () => {
      const packed = member(lines(...log), { mtime: newYear / 1000 });
      assert.equal(await catText(write(packed, noon), since), lines(log[1]));
      assert.equal(await catText(Readable.from([packed]), since), lines(log[1]));
      const line = lines(writers.syslog(1000 * tarTime));
      const entry = {
        entry: 'syslog',
        since: new Date(1000 * tarTime - 2 * day),
        until: new Date(1000 * tarTime + day),
      };
      assert.equal(await catText(write(tar({ syslog: line }), noon), entry), line);
    });

    it('may lie after the time of the first header, since members were added', async () => {
      const first = member(lines('Nov 20 10:00:00 h a: first'), { mtime: Date.UTC(2020, 10, 20, 12) / 1000 });
      assert.equal(await catText(write(join(first, member(lines(...log))), newYear), since), lines(log[1]));
    });

    it('come with a warning if the log is longer than a year', async () => {
      const problems: Problem[] = [];
      const path = write(lines('Dec 30 10:00:00 h a', 'Jan 20 10:00:00 h b', 'Dec 31 10:00:00 h c'), newYear);
      await catText(path, { ...since, onProblem: (problem) => problems.push(problem) });
      assert.deepEqual(
        problems.map(({ kind, severity }) => [kind, severity]),
        [['uncertain-times', 'warning']],
      );
    });
  });

  it('are refused where day and month are ambiguous, until a pattern or a later line settles it', async () => {
    const log = ['02/03/2026 12:00:00 a', '02/03/2026 12:01:00 b'];
    const path = write(lines(...log));
    const { status, out, err } = gzlens(['cat', '--plain', '--since', range.since, path]);
    assert.deepEqual([status, out], [1, '']);
    assert.match(
      err,
      /day and month is ambiguous.*"%d\/%m\/%Y %H:%M:%S" or "%m\/%d\/%Y %H:%M:%S".*--time-format/,
    );
    assert.equal(await catText(path, { ...range, timeFormat: '%d/%m/%Y %H:%M:%S' }), lines(log[1]));
    assert.equal(await catText(path, { ...range, timeFormat: '%m/%d/%Y %T' }), '');
    assert.equal(await catText(write(lines(...log, '13/03/2026 09:00:00 c')), range), lines(log[1]));
  });

  it('follow a pattern of the user, anywhere in the line', async () => {
    const log = [0, 1, 2].map((at) => `type=X msg=audit(${noon / 1000 + 60 * at}.120:${at}): ok`);
    const bounds = { since: new Date(noon + minute), plain: true };
    assert.equal(
      await catText(write(lines(...log)), { ...bounds, timeFormat: 'audit(%s' }),
      lines(log[1], log[2]),
    );
    const japanese = ['2026年3月2日 12時00分 甲', '2026年3月2日 12時02分 乙'];
    assert.equal(
      await catText(write(lines(...japanese)), { ...range, timeFormat: '%Y年%m月%d日 %H時%M分' }),
      lines(japanese[1]),
    );
  });

  it('may change their format, but a dump of old data in another format is part of its record', async () => {
    const dump = [
      '{"time":"2019-01-01T00:00:00Z"}',
      'Jan  5 10:00:00 quoted',
      '{"timestamp":"2026-03-02T09:00:00Z"}',
      'Caused by: expired at [02/Mar/2026:09:00:00 +0000]',
      'ERROR: expired at 2026-03-02 09:00:00',
    ];
    const log = [
      '2026-03-02 12:01:00 ERROR got',
      ...dump,
      '{"time":"2026-03-02T12:02:00Z","level":"info"}',
      'Mar  2 12:05:00 h a: late',
    ];
    assert.equal(await catText(write(lines(...log)), range), lines(...log.slice(0, -1)));
  });

  it('are found after the zeros of copytruncate, after a long preamble, and in UTF-16', async () => {
    const [early, wanted] = [0, 1].map((at) => lines(writers['RFC 3339'](noon + at * minute)));
    assert.equal(
      await catText(write(`${'\0'.repeat(100_000)}${wanted}${early}`), range),
      '\0'.repeat(100_000) + wanted,
    );
    assert.equal(await catText(write('banner\n'.repeat(20_000) + early + wanted), range), wanted);
    assert.equal(await catText(write(Buffer.from(`\ufeff${early}${wanted}`, 'utf16le')), range), wanted);
  });

  it('are found after a level, however many names stand between', async () => {
    const log = [
      '2026-03-02 12:00:00 starting',
      'INFO [main] 2026-03-02 12:01:00 a',
      'ERROR [Signal Dispatcher] api 2026-03-02 12:02:00 b',
      'INFO 2026-03-02 12:03:00 c',
    ];
    for (const timeFormat of [undefined, '%F %T'])
      assert.equal(await catText(write(lines(...log)), { ...range, timeFormat }), lines(log[1], log[2]));
  });

  it('are those of the line itself in each of these', async () => {
    const bounds = { since: '2026-03-02T14:05Z', until: '2026-03-02T14:06Z', plain: true };
    for (const line of [
      'Mar 02, 2026 2:05:00\u202fPM UTC a',
      '2026-03-02 02:05:00 p.m. UTC a',
      'Mon Mar  2 14:05:00 UTC 2026 a',
      '2026-03-02 17:05:00.123 +03 [42] LOG: a',
      'level=info retry due="2020-01-01T00:00:00Z" t=123456789 ts=2026-03-02T14:05:00Z',
      '{"time":123456789,"timestamp":"2020-01-01T00:00:00Z","@timestamp":"2026-03-02T14:05:00Z"}',
    ])
      assert.equal(await catText(write(lines(line)), bounds), lines(line));
    const onClock = { since: '2025-03-02 14:05', until: '2025-03-02 14:06', plain: true };
    assert.notEqual(await catText(write('Sun Mar  2 14:05:00 CET 2025\n'), onClock), '');
  });

  it('are never a date in the message of a log whose own times are not known', async () => {
    for (const line of [
      '14:05:00.123 [main] INFO order 2020-01-01 00:00:00',
      '1772460000.123 5 GET /x?d=2020-01-01T00:00:00',
      '{"due":"2020-01-01T00:00:00Z","meta":{"time":"2026-03-02T14:05:00Z"}}',
      'your order is due 2020-01-01 00:00:00',
    ])
      await assert.rejects(catText(write(lines(line, line)), range), hasKind('no-timestamps'), line);
  });

  it('come with a warning if they change to a form that is not read', () => {
    const path = write(
      lines(
        ...Array<string>(10).fill('2026-03-02 12:00:00 a'),
        ...Array<string>(60).fill('02/03/2026 12:01:00 b'),
      ),
    );
    const { status, err } = gzlens(['cat', '--plain', '--since', range.since, path]);
    assert.equal(status, 2);
    assert.match(err, /times in another form/);
  });

  it('must be there for a range, unless the log is empty', async () => {
    await assert.rejects(catText(write('no time\nin 2026\n'), range), hasKind('no-timestamps'));
    await assert.rejects(
      catText(write(lines(writers.syslog(noon))), { ...range, timeFormat: '%d.%m.%Y' }),
      /of the form "%d.%m.%Y"/,
    );
    assert.equal(await catText(write(''), range), '');
  });

  it('name what is wrong with a bound or a pattern', async () => {
    const path = write('');
    for (const [options, message] of [
      [{ since: '14:05' }, /"14:05" is not a date with an optional time/],
      [{ until: '2026-02-30' }, /not a date/],
      [{ since: '2026-03-03', until: '2026-03-02' }, /start of the time range is after its end/],
      [{ since: '2026-03-03', timeFormat: '%H:%M' }, /has no date/],
      [{ since: '2026-03-03', timeFormat: '%F %Q' }, /has %Q, which is none of/],
    ] as const)
      await assert.rejects(catText(path, { ...options, plain: true }), message);
  });
});
