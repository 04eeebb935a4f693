import assert from 'node:assert/strict';
import { appendFileSync, renameSync } from 'node:fs';
import type { WorkerClient } from '../../../extension/worker-client';
import { allRows, type FileRef, type Filter, parseBound } from '../../../worker/protocol';
import { member } from '../../fixtures/gzip';
import { lines, minutes, noon } from '../../fixtures/logs';
import { useScratch } from '../../fixtures/scratch';
import { startWorker } from '../../fixtures/worker';

const at = (minute: number) => `2026-03-02 12:0${minute}:00`;
const log = [
  `${at(0)} INFO up`,
  `${at(3)} ERROR failed`,
  '  at cause',
  `${at(1)} WARN late`,
  `${at(5)} ERROR again`,
];

describe("the worker's logs", () => {
  const scratch = useScratch();
  let timeFormats: string[];
  let client: WorkerClient;
  beforeEach(() => {
    timeFormats = [];
    client = startWorker({ options: () => ({ timeFormats }) });
  });
  afterEach(() => client.dispose());
  const plain = (text: string, name = 'a.log') => ({
    uri: `file:${name}`,
    name,
    path: scratch.write(name, text),
    plain: true,
  });
  const kept = (file: FileRef, ...filters: Filter[]) =>
    client.request('text', { file, ...allRows, filters, limit: 1e7 });
  const find = (file: FileRef, time: string) =>
    client.request('findTime', { file, bound: parseBound(time)! });

  it('filters whole records by text, time and level, and single lines on request', async () => {
    const file = plain(lines(...log));
    const cause = { kind: 'text', pattern: 'cause' } as const;
    assert.equal(await kept(file, cause), lines(log[1], log[2]));
    assert.equal(await kept(file, { ...cause, exclude: true }), lines(log[0], log[3], log[4]));
    assert.equal(await kept(file, { ...cause, exclude: true, byLine: true }), lines(...log.toSpliced(2, 1)));
    assert.equal(await kept(file, { kind: 'time', since: at(1), until: at(5) }), lines(...log.slice(1, 4)));
    assert.equal(
      await kept(file, { kind: 'level', levels: ['error'] }, { kind: 'time', until: at(5) }),
      lines(log[1], log[2]),
    );
    assert.equal(await kept(plain('ERROR a\n  at cause\n', 'b.txt'), cause), '  at cause\n');
  });

  it('judges the last record again when the file grows', async () => {
    const file = plain(lines(log[0], log[1], '  at a'));
    const [has, lacks] = [false, true].map((exclude): Filter => ({
      kind: 'text',
      pattern: 'cause',
      exclude,
    }));
    assert.deepEqual([await kept(file, has), await kept(file, lacks)], ['', lines(log[0], log[1], '  at a')]);
    appendFileSync(file.path, lines(log[2], log[3]));
    assert.equal((await client.request('describe', { file })).isPlain, true);
    assert.deepEqual(
      [await kept(file, has), await kept(file, lacks)],
      [lines(log[1], '  at a', log[2]), lines(log[0], log[3])],
    );
  });

  it('goes to the nearest record that is not earlier, and tells the time at an offset', async () => {
    const text = lines(...log);
    const file = plain(text);
    assert.equal((await find(file, '2026-03-02 12:00:30'))?.offset, text.indexOf(log[3]));
    assert.equal((await find(file, at(3)))?.offset, text.indexOf(log[1]));
    assert.equal(await find(file, at(6)), null);
    assert.equal(await client.request('clockAt', { file, offset: text.indexOf(log[2]) }), noon + 180_000);
    await assert.rejects(find(plain('text\n', 'b.txt'), at(0)), /No line has a timestamp/);
  });

  it('finds a time and a range in a large log, before and after it is indexed', async () => {
    const text = minutes(100_000, 100_000) + minutes(0, 99_999);
    const file = { uri: 'file:a.gz', name: 'a.gz', path: scratch.write('a.gz', member(text, { level: 1 })) };
    const time = (minute: number) => new Date(noon + minute * 60_000).toISOString();
    assert.equal((await find(file, time(70_000)))?.offset, text.indexOf(time(70_000)));
    await client.request('indexTimes', { file });
    assert.equal((await find(file, time(100_000)))?.offset, 0);
    assert.equal(
      await kept(file, { kind: 'time', since: time(99_998) }),
      minutes(100_000, 100_000) + minutes(99_998, 99_999),
    );
    assert.equal(
      await kept(file, { kind: 'time', since: time(50_000), until: time(50_002) }),
      minutes(50_000, 50_001),
    );
  });

  it('counts records, errors and matches over time, also in a last line with no line end', async () => {
    const file = plain(log.join('\n'));
    await client.request('indexTimes', { file });
    assert.deepEqual(await client.request('timeline', { file, bars: 6 }), {
      axis: { start: noon, width: 60_000, length: 6 },
      volume: [1, 1, 0, 1, 0, 1],
      marked: [0, 0, 0, 1, 0, 1],
      levelCounts: { error: 2, warning: 1, info: 1, debug: 0 },
      strayCount: 0,
      warning: undefined,
    });
    const query = { pattern: 'cause|late', regex: true };
    await client.request('find', { file, query });
    assert.deepEqual((await client.request('timeline', { file, query, bars: 6 })).marked, [0, 1, 0, 1, 0, 0]);
  });

  it("reports ambiguous dates until the file's hint or a setting gives the pattern", async () => {
    const file = plain('02/03/2026 12:00:00 a\n');
    assert.equal((await client.request('logFacts', { file })).ambiguity?.patterns.length, 2);
    await assert.rejects(kept(file, { kind: 'time', since: at(0) }), /ambiguous/);
    timeFormats = ['%Y %b %d', '%d/%m/%Y %T'];
    assert.equal(await client.request('clockAt', { file, offset: 0 }), noon);
    const hinted = { ...file, hints: { timeFormat: '%m/%d/%Y %T', revision: 1 } };
    assert.equal(await client.request('clockAt', { file: hinted, offset: 0 }), Date.UTC(2026, 1, 3, 12));
    assert.equal((await client.request('logFacts', { file: plain(lines(...log), 'b.log') })).isLog, true);
  });

  it('tells a set that has grown from one that was rotated, and starts with an empty file', async () => {
    const file = { ...plain(''), uri: 'set', rotated: true };
    let { stamp } = await client.request('describe', { file });
    const changed = async () => {
      const now = await client.request('describe', { file, since: stamp });
      stamp = now.stamp;
      return [now.change, await kept(file)];
    };
    appendFileSync(file.path, minutes(0, 1));
    assert.deepEqual(await changed(), ['grew', minutes(0, 1)]);
    renameSync(file.path, `${file.path}.1`);
    scratch.write('a.log', minutes(2, 2));
    assert.deepEqual(await changed(), ['replaced', minutes(0, 2)]);
    assert.deepEqual(await client.request('rotatedSet', { path: `${file.path}.1` }), {
      name: 'a.log',
      fileCount: 2,
    });
    await assert.rejects(client.request('verify', { file }), /several files/);
  });
});
