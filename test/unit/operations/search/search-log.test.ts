import assert from 'node:assert/strict';
import { appendFileSync, readdirSync } from 'node:fs';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { open, type Problem, search, type SearchOptions } from '../../../../src';
import { gzlens } from '../../../fixtures/cli';
import { join, member } from '../../../fixtures/gzip';
import { catText, lines, minutes, noon } from '../../../fixtures/logs';
import { useScratch } from '../../../fixtures/scratch';
import { tar } from '../../../fixtures/tar';

const stamp = (second: number) => new Date(noon + second * 1000).toISOString();
const log = lines(
  'starting',
  `${stamp(0)} INFO ready`,
  `${stamp(60)} ERROR failed`,
  '  at first',
  '  at second',
  `${stamp(120)} INFO first retry`,
  `${stamp(30)} WARN late`,
  '  at first',
);

describe('Searching a log', () => {
  const scratch = useScratch();
  const grep = (...args: string[]) => gzlens(['grep', '-n', ...args, scratch.write('a.log', log)]);
  const numbers = (...args: string[]) =>
    grep(...args)
      .out.replace(/^(\d+[:-]|--).*\n/gm, '$1 ')
      .trim();

  it('selects and counts whole records', () => {
    assert.equal(numbers('--records', 'second'), '3: 4: 5:');
    assert.equal(numbers('--records', '-v', 'first'), '1: 2:');
    assert.equal(numbers('--records', '-m', '1', 'at first'), '3: 4: 5:');
    assert.equal(numbers('--records', '-B', '1', 'late'), '6- 7: 8:');
    assert.deepEqual(
      [grep('--records', '-c', ' at ').out, grep('--records', '-cv', ' at ').out],
      ['2\n', '3\n'],
    );
  });

  it('keeps to the records of a time range, also for context and for lines that do not match', () => {
    const range = ['--since', stamp(30), '--until', stamp(120)];
    assert.equal(numbers(...range, 'first'), '4: 8:');
    assert.equal(numbers(...range, '-v', 'first'), '3: 5: 7:');
    assert.equal(numbers(...range, '-C', '2', 'second|late'), '3- 4- 5: -- 7: 8-');
    assert.equal(grep(...range, '-cv', 'first').out, '3\n');
    assert.equal(grep(...range, 'ready').status, 1);
  });

  it('fails for a file or an entry with no timestamps, and still searches the others', () => {
    const archive = scratch.write('a.tar', tar({ README: 'first\n', 'a.log': log }));
    const { status, out, err } = gzlens(['grep', '--since', stamp(100), 'first', archive]);
    assert.deepEqual([status, out], [2, `${archive}/a.log:${stamp(120)} INFO first retry\n`]);
    assert.match(err, /README.*No line has a timestamp/);
  });

  it('says so when it has to take lines for records', () => {
    const { status, out, err } = gzlens(['grep', '--records', 'b'], { input: Buffer.from('a\nb\nc\n') });
    assert.deepEqual([status, out], [0, 'b\n']);
    assert.match(err, /warning: No line has a timestamp, so each line was taken as a record/);
  });

  it('gives the library the lines of a range with their true numbers', async () => {
    const file = await open(Buffer.from(log), { plain: true });
    const found = [];
    for await (const { number } of file.lines({ until: stamp(60) })) found.push(number);
    assert.deepEqual(found, [2, 7, 8]);
  });

  it('agrees with a plain reading for logs in any order, in any chunks and with any line ends', async () => {
    const record = fc.record({
      second: fc.nat(50),
      words: fc.array(fc.constantFrom('cat', 'dog', ''), { minLength: 1, maxLength: 4 }),
    });
    const choices = fc.record({
      from: fc.nat(25),
      span: fc.nat(40),
      records: fc.boolean(),
      invert: fc.boolean(),
    });
    const property = fc.asyncProperty(
      fc.array(record, { minLength: 1, maxLength: 30 }),
      choices,
      fc.integer({ min: 1, max: 200 }),
      fc.constantFrom('\n', '\r\n'),
      async (records, { from, span, ...flags }, size, lineEnd) => {
        let number = 0;
        const all = records.map(({ second, words }) => ({
          second,
          lines: words.map((word, at) => ({
            number: ++number,
            text: at === 0 ? `${stamp(second)} ${word}` : word,
          })),
        }));
        const passes = (some: { text: string }[]) =>
          some.some(({ text }) => text.includes('cat')) !== flags.invert;
        const expected = all
          .filter(({ second }) => second >= from && second < from + span)
          .flatMap((each) => each.lines.filter((line) => passes(flags.records ? each.lines : [line])));
        const bytes = Buffer.from(
          all.flatMap((each) => each.lines.map(({ text }) => text + lineEnd)).join(''),
        );
        const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
          bytes.subarray(at * size, (at + 1) * size),
        );
        const options: SearchOptions = { ...flags, since: stamp(from), until: stamp(from + span) };
        for (const input of [member(bytes), Readable.from(chunks)]) {
          const found = [];
          for await (const line of search(input, 'cat', options))
            found.push({ number: line.number, text: line.text });
          assert.deepEqual(found, expected);
        }
      },
    );
    await fc.assert(property, { numRuns: 150 });
  });

  it('keeps a record whole across blocks, and dates a line that is longer than a block', async () => {
    const long = lines(`${stamp(0)} ERROR`, ...Array<string>(60_000).fill('  at somewhere'), '  cause');
    const huge = `${stamp(60)} ${'x'.repeat(9 * 2 ** 20)}\n  rest\n`;
    const path = scratch.write('a.gz', member(long + huge + minutes(2, 2)));
    assert.ok(gzlens(['grep', '--records', 'cause', path]).out === long);
    assert.ok((await catText(path, { since: stamp(60), until: stamp(61) })) === huge);
  });

  describe('with its times in the cache', () => {
    const filler = ` ${'.'.repeat(170)}\n  at somewhere\n`;
    const records = Array.from({ length: 90_000 }, (_, at) => ({
      second: at % 20_000 === 7 ? 45_000 : at,
      text: '',
    }));
    for (const each of records) each.text = stamp(each.second) + filler;
    const content = records.map(({ text }) => text).join('');
    const range = { since: stamp(44_900), until: stamp(45_100), plain: true };
    const wanted = records
      .filter(({ second }) => second >= 44_900 && second < 45_100)
      .map(({ text }) => text)
      .join('');
    const entryCount = () =>
      readdirSync(process.env.GZLENS_CACHE_DIR!).filter((name) => name.endsWith('.times')).length;

    for (const [name, pack] of Object.entries({
      plain: (text: string) => Buffer.from(text),
      gzip: (text: string) => member(text, { level: 1 }),
    }))
      it(`still finds records that are out of order, and those added since, in a ${name} file`, async () => {
        const path = scratch.write('a.log', pack(content));
        const before = entryCount();
        assert.equal(await catText(path, range), wanted);
        assert.equal(entryCount(), before + 1);
        assert.equal(await catText(path, range), wanted);
        const [cached, uncached] = [[], ['--no-cache']].map(
          (flags) =>
            gzlens(['grep', '-n', ...flags, '--since', range.since, '--until', range.until, 'at', path]).out,
        );
        assert.equal(cached, uncached);

        const added = lines('  and more', `${stamp(45_001)} added`);
        appendFileSync(path, pack(added));
        assert.equal(await catText(path, range), wanted + lines(`${stamp(45_001)} added`));
        const last = gzlens(['grep', '--records', '--since', stamp(89_999), 'and more', path]).out;
        assert.equal(last, records.at(-1)!.text + lines('  and more'));
        scratch.write('a.log', pack(content.replace(stamp(10), stamp(45_002))));
        assert.equal((await catText(path, range)).length, wanted.length + records[10].text.length);
      });

    for (const [order, late] of Object.entries<(at: number) => number>({
      'in order': () => 0,
      'a little out of order': (at) => (at * 7919) % 40,
      'with a clock that is set back twice': (at) => 3000 * Math.floor(at / 33_000),
      'with rare records far ahead and behind': (at) => ({ 11: 2500, 4000: -2500 })[at % 9001] ?? 0,
    }))
      it(`gives exactly the records of any range, ${order}`, async () => {
        const seconds = records.map((_, at) => at - late(at));
        const texts = seconds.map((second) => stamp(second) + filler);
        const path = scratch.write('a.log', `no time yet\n${texts.join('')}`);
        const before = entryCount();
        await catText(path, range);
        assert.equal(entryCount(), before + 1);
        const bounds = fc.tuple(fc.integer({ min: -3000, max: 90_000 }), fc.nat(20_000));
        for (const [from, length] of [[-9000, 99_999], ...fc.sample(bounds, 25)]) {
          const options = { since: stamp(from), until: stamp(from + length), plain: true };
          const indexes = [...seconds.keys()].filter(
            (at) => seconds[at] >= from && seconds[at] < from + length,
          );
          const isRight = (await catText(path, options)) === indexes.map((at) => texts[at]).join('');
          assert.ok(isRight, `${length} seconds from ${from}`);
          const numbers = [];
          for await (const { number } of search(path, 'somewhere', options)) numbers.push(number);
          assert.equal(numbers.join(), indexes.map((at) => 2 * at + 3).join());
        }
        const flags = ['--since', stamp(10_000), '--until', stamp(60_000)];
        const count = seconds.filter((second) => second >= 10_000 && second < 60_000).length;
        assert.equal(gzlens(['grep', '-cv', ...flags, 'somewhere', path]).out, `${count}\n`);
        assert.equal(gzlens(['grep', '-cv', '--records', ...flags, 'nowhere', path]).out, `${count}\n`);
      });

    it('still reports the damage in the parts that it skips', async () => {
      const path = scratch.write(
        'a.gz',
        join(member(minutes(-9, -1), { crc: 1 }), member(content, { level: 1 })),
      );
      for (const round of [1, 2]) {
        const problems: Problem[] = [];
        await catText(path, {
          since: stamp(70_000),
          until: stamp(70_001),
          onProblem: (each) => problems.push(each),
        });
        assert.deepEqual(
          problems.map(({ kind }) => kind),
          ['crc-mismatch'],
          `round ${round}`,
        );
      }
    });
  });
});
