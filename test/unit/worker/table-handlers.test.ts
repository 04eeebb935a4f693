import assert from 'node:assert/strict';
import { appendFileSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import type { WorkerClient } from '../../../extension/worker-client';
import type { ColumnFilter, FileRef, Filter, TableChoice } from '../../../worker/protocol';
import { member } from '../../fixtures/gzip';
import { lines } from '../../fixtures/logs';
import { useScratch } from '../../fixtures/scratch';
import { startWorker } from '../../fixtures/worker';

const where = (
  column: number | string,
  comparison: ColumnFilter['comparison'],
  value = '',
): ColumnFilter => ({
  kind: 'column',
  column,
  name: '',
  comparison,
  value,
});

describe("the worker's tables", () => {
  const scratch = useScratch();
  let client: WorkerClient;
  let opened = 0;
  before(() => (client = startWorker()));
  after(() => client.dispose());

  async function open(content: string | Buffer, name = 'a.csv', choice?: TableChoice) {
    const path = scratch.write(`${++opened}.gz`, member(content, { level: 1 }));
    const file: FileRef = { uri: path, name: `${name}.gz`, path };
    const facts = (await client.request('tableFacts', { file, name, choice }))!;
    const { dialect } = facts;
    const withRows = (filters: Filter[]): Filter[] =>
      filters.length > 0 ? [{ kind: 'rows', ...dialect }, ...filters] : [];
    const rows = async (from = 0, to = Infinity, own: Filter[] = []) => {
      const filters = withRows(own);
      if (own.length > 0) await client.request('find', { file, filters });
      return (await client.request('tableRows', { file, dialect, filters, known: Infinity, from, to })).rows;
    };
    const cells = async (...own: Filter[]) => (await rows(0, Infinity, own)).map(({ row }) => row.cells);
    return { file, facts, dialect, withRows, rows, cells };
  }

  it('reads random tables from random positions as they were written', async () => {
    let state = 7;
    const below = (limit: number) => (state = (state * 48_271) % 0x7fff_ffff) % limit;
    const pieces = ['a', 'é', '😀', '12', ' ', ',', ';', '\t', '|', '"', '""', '\n', '\n"', 'word'];
    for (let round = 0; round < 16; round++) {
      const [delimiter, end] = [([',', ';', '\t', '|'] as const)[round % 4], below(2) ? '\n' : '\r\n'];
      const encoding = round % 5 === 4 ? 'utf16le' : 'utf8';
      const valueOf = () =>
        Array.from({ length: below(400) ? below(5) : 30_000 }, () => pieces[below(pieces.length)]).join('');
      const table = Array.from({ length: 1 + below(round % 3 ? 2000 : 9000) }, (_, at) => [
        String(at),
        valueOf(),
        valueOf(),
      ]);
      const field = (value: string) =>
        /["\n]/.test(value) || value.includes(delimiter) || !below(9)
          ? `"${value.replaceAll('"', '""').replaceAll('\n', end)}"`
          : value;
      const texts = [
        ['\ufeffid', 'a', 'b'].join(delimiter),
        ...table.map((row) => row.map(field).join(delimiter)),
      ];
      let offset = 0;
      const ends = texts.map((text) => (offset += Buffer.byteLength(text + end, encoding)));
      const content = Buffer.from(texts.join(end) + (below(2) ? end : ''), encoding);
      const { rows, cells, file, dialect } = await open(content, 'a.csv', {
        delimiter,
        quotes: true,
        headerLine: 1,
      });
      const shown = (row: string[]) =>
        row.map((value) => (value.length > 500 ? `${value.slice(0, 500)}…` : value));

      for (let read = 0; read < 6; read++) {
        const from = read === 0 ? content.length - 2000 : below(content.length);
        const to = Math.max(from, 0) + below(40_000);
        const expected = table.filter((_, at) => ends[at] >= from && ends[at] < to).map(shown);
        const found = (await rows(Math.max(from, 0), to)).map(({ row }) => row.cells);
        assert.deepEqual(found, expected, `round ${round}, from ${from}`);
      }
      assert.equal((await client.request('countRows', { file, dialect })).rowCount, table.length);
      const having = table.filter((row) => row[2].includes('word')).map(shown);
      assert.deepEqual(await cells(where(2, 'contains', 'WORD')), having, `round ${round}`);
    }
  });

  it('keeps ragged, blank and broken rows, and says what is wrong', async () => {
    const { rows } = await open(lines('a,b', '1,2', '3', '', '4,5,6', '7,5" nail', '8,9', '10,"open'));
    const found = (await rows()).map(({ row }) => [row.cells, row.aside ?? row.flaw]);
    assert.deepEqual(found, [
      [['1', '2'], undefined],
      [['3'], undefined],
      [[''], 'blank'],
      [['4', '5', '6'], undefined],
      [['7', '5" nail'], undefined],
      [['8', '9'], undefined],
      [['10', '"open'], 'A quote in this row is not closed'],
    ]);
  });

  it('shows JSON values as written, and a line that is not JSON', async () => {
    const text = lines(
      '{"id":9007199254740993,"a":{"b": [1.50]},"s":"x\\ty"}',
      '{"id":9007199254740992}',
      '{"id":',
      'null',
    );
    const { rows, cells, file, dialect } = await open(text, 'a.jsonl');
    const found = await rows();
    assert.deepEqual(found[0].row.cells, ['9007199254740993', '{"b":[1.50]}', 'x\ty']);
    assert.deepEqual(
      found.map(({ row }) => row.flaw),
      [undefined, undefined, 'This line is not JSON', 'This line is no JSON object'],
    );
    assert.deepEqual(await cells(where('id', 'greater', '9007199254740992')), [found[0].row.cells]);
    const record = await client.request('record', { file, dialect, line: 1 });
    assert.match(record!.text!, /^\{\n {2}"id": 9007199254740993,\n[^]* 1\.50\n/);
  });

  it('finds a JSON value that is written with escapes or spaces', async () => {
    const { cells } = await open(
      lines('{"a":"\\u0061b"}', '{"a":"ab"}', '{"a":[1, 2]}', '{"b":"ab"}'),
      'a.jsonl',
    );
    assert.deepEqual(await cells(where('a', 'equals', 'ab')), [['ab'], ['ab']]);
    assert.deepEqual(await cells(where('a', 'contains', '1,2')), [['[1,2]']]);
  });

  it('filters by columns together with text, and counts rows', async () => {
    const { cells, file, withRows } = await open(
      lines('n;note', '9,5;"x', 'y"', '10;', '1.200,5;Y', 'none;z'),
    );
    const firsts = async (...filters: Filter[]) => (await cells(...filters)).map(([first]) => first);
    assert.deepEqual(await firsts(where(0, 'greater', '9,5')), ['10', '1.200,5']);
    assert.deepEqual(await firsts(where(0, 'less', '10')), ['9,5']);
    assert.deepEqual(await firsts(where(1, 'empty')), ['10']);
    assert.deepEqual(await firsts(where(1, 'equals', 'x\ny')), ['9,5']);
    assert.deepEqual(await firsts({ ...where(1, 'contains', 'y'), exclude: true }), ['10', 'none']);
    const hasY: Filter = { kind: 'text', pattern: 'y', ignoreCase: true };
    assert.deepEqual(await firsts(hasY, where(0, 'less', '100')), ['9,5']);
    const { rowCount, lineCount } = await client.request('find', { file, filters: withRows([hasY]) });
    assert.deepEqual([rowCount, lineCount], [2, 3]);
  });

  it('filters a JSON log by time and by a column together', async () => {
    const at = (minute: number, user: string) =>
      `{"time":"2026-03-02T12:0${minute}:00Z","level":"info","user":"${user}"}`;
    const { cells } = await open(lines(at(0, 'a'), at(1, 'b'), at(2, 'a'), at(3, 'a')), 'app.log');
    const found = await cells(
      { kind: 'time', since: '2026-03-02 12:01', until: '2026-03-02 12:03' },
      where('user', 'equals', 'a'),
    );
    assert.deepEqual(found, [['2026-03-02T12:02:00Z', 'info', 'a']]);
  });

  it('judges the last row again when the file grows inside a quoted field', async () => {
    const path = scratch.write('growing.csv', 'a,b\n1,x\n2,"first\n');
    const file = { uri: path, name: 'growing.csv', path, plain: true };
    const { dialect } = (await client.request('tableFacts', { file, name: file.name }))!;
    const filters: Filter[] = [{ kind: 'rows', ...dialect }, where(1, 'contains', 'second')];
    const counts = async () => [
      (await client.request('countRows', { file, dialect })).rowCount,
      (await client.request('find', { file, filters })).rowCount ?? 0,
    ];
    assert.deepEqual(await counts(), [2, 0]);
    appendFileSync(path, 'second"\n3,y\n');
    await client.request('describe', { file });
    assert.deepEqual(await counts(), [3, 1]);
  });

  it('sums up a column, and says by how much a frequency may be off', async () => {
    const few = await open(lines('n,k', '5,a', '-2,a', ',b', '10,a', 'n/a,a', '5,b'));
    const stats = await client.request('columnStats', {
      file: few.file,
      dialect: few.dialect,
      column: 0,
      filters: [],
    });
    const { count, emptyCount, min, max, error, distinctCount, frequent } = stats;
    assert.deepEqual([count, emptyCount, min, max, error, distinctCount], [6, 1, '-2', '10', 0, 4]);
    assert.deepEqual(frequent[0], { value: '5', count: 2, isCut: false });

    const sparse = await open(lines('k,p', 'a,.', 'b,NA', 'c,.', 'd,9', 'e,100'));
    const known = await client.request('columnStats', {
      file: sparse.file,
      dialect: sparse.dialect,
      column: 1,
      filters: [],
    });
    assert.deepEqual([known.min, known.max], ['9', '100']);

    const values = Array.from({ length: 300_000 }, (_, at) => (at % 10 === 0 ? 'often' : `v${at}`));
    const { file, dialect } = await open(`name\n${values.join('\n')}\n`);
    const many = await client.request('columnStats', { file, dialect, column: 0, filters: [] });
    assert.deepEqual([many.count, many.frequent[0].value, many.error > 0], [300_000, 'often', true]);
    assert.ok(many.frequent[0].count <= 30_000 && many.frequent[0].count + many.error >= 30_000);
  });

  it('copies cells so that a spreadsheet runs no formula', async () => {
    const { file, dialect } = await open(
      lines('=a,b', '=1+1,-3', '+x,+4.5', '@cmd,"-a\tb"', '-,"say ""hi"""'),
    );
    const range = { file, dialect, offset: 0, length: 1000, columns: [0, 1] };
    assert.equal(
      await client.request('cells', { ...range, all: { names: ['=a', 'b'], known: [0, 1] }, limit: 1000 }),
      [`'=a\tb`, `'=1+1\t-3`, `'+x\t+4.5`, `'@cmd\t"'-a\tb"`, `'-\t"say ""hi"""`].join('\n'),
    );
    await assert.rejects(client.request('cells', { ...range, limit: 10 }), { kind: 'too-large' });
  });

  it('saves matching rows byte for byte behind the header, plain or compressed, and never over the source', async () => {
    const [head, kept, dropped, last] = ['\ufeffTitle\r\n\r\nn,note\r\n', '1,"a\r\nü"\r\n', '2,b\r\n', '1,c'];
    for (const [encoding, name] of [
      ['utf8', 'out.csv'],
      ['utf16le', 'out.csv.gz'],
    ] as const) {
      const { file, dialect, withRows } = await open(Buffer.from(head + kept + dropped + last, encoding));
      const request = {
        file,
        filters: withRows([where(0, 'equals', '1')]),
        headerLines: dialect.firstLine - 1,
      };
      const target = scratch.write(name, '');
      await client.write('saveLines', { ...request, target });
      const saved = name.endsWith('.gz') ? gunzipSync(readFileSync(target)) : readFileSync(target);
      assert.deepEqual(saved, Buffer.from(head + kept + last, encoding));
      const before = readFileSync(file.path!);
      await assert.rejects(client.write('saveLines', { ...request, target: file.path! }));
      assert.deepEqual(readFileSync(file.path!), before);
    }
  });

  it("saves a log's matching records, with bytes that are no text", async () => {
    const record = Buffer.from('2026-03-02 12:01:00 ERROR \xff\n  at cause\n', 'latin1');
    const path = scratch.write('a.log', Buffer.concat([Buffer.from('2026-03-02 12:00:00 INFO é\n'), record]));
    const target = scratch.write('errors.log', '');
    const file = { uri: path, name: 'a.log', path, plain: true };
    await client.write('saveLines', {
      file,
      filters: [{ kind: 'level', levels: ['error'] }],
      headerLines: 0,
      target,
    });
    assert.deepEqual(readFileSync(target), record);
  });
});
