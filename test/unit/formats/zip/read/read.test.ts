import assert from 'node:assert/strict';
import { open, verify } from '../../../../../src';
import { entriesOf, kindsOf, textsOf } from '../../../../fixtures/archives';
import { noise, numberedLines } from '../../../../fixtures/content';
import { join, member } from '../../../../fixtures/gzip';
import { chunkedSource, text, toArray } from '../../../../fixtures/sources';
import { zip, zipTime } from '../../../../fixtures/zip';

const hex = (digits: string) => Buffer.from(digits, 'hex');
const pathsOf = async (bytes: Buffer, options = {}) =>
  (await entriesOf(bytes, options)).map(({ path }) => path);

describe('reading a zip', () => {
  it('gives the facts and content of each entry', async () => {
    const file = await open(
      zip(
        [{ name: 'd/' }, { name: './d/a.txt', content: 'text', method: 0, mode: 0o100750, comment: 'note' }],
        'about',
      ),
    );
    const [folder, entry] = await toArray(file.entries());
    assert.deepEqual(
      [file.format, file.comment, folder.path, folder.type],
      ['zip', 'about', 'd', 'directory'],
    );
    const { path, size, compressedSize, mtime, mode, method, comment } = entry;
    assert.deepEqual(
      [path, size, compressedSize, mtime, mode, method, comment],
      ['d/a.txt', 4, 4, zipTime, 0o750, 'stored', 'note'],
    );
    assert.equal(text(await entry.read({ offset: 1, length: 2 })), 'ex');
  });

  it('takes descriptors, backslashes, and bytes before and after', async () => {
    const bytes = zip([
      { name: 'a\\b', content: 'one', flags: 8 },
      { name: 'c', content: 'two', flags: 8, method: 0 },
    ]);
    for (const file of [bytes, join('#!/bin/sh\n', bytes), join(bytes, noise(300))])
      assert.deepEqual(await textsOf(file), { 'a/b': 'one', c: 'two' });
  });

  it('takes an extra data record before the central headers, and a signature after them', async () => {
    const plain = zip({ a: 'one', b: 'two' });
    const start = plain.readUInt32LE(plain.length - 6);
    const directory = join(
      hex('504b06080400000014000000'),
      plain.subarray(start, -22),
      hex('504b05050200abcd'),
    );
    const bytes = join(plain.subarray(0, start), directory, plain.subarray(-22));
    bytes.writeUInt32LE(directory.length, bytes.length - 10);
    for (const file of [bytes, join('#!/bin/sh\n', bytes)]) {
      assert.deepEqual(await kindsOf(file), []);
      assert.deepEqual(await textsOf(file), { a: 'one', b: 'two' });
    }
  });

  it('lists both entries of one name, and finds the last', async () => {
    const bytes = zip([
      { name: 'a', content: 'old' },
      { name: 'a', content: 'new' },
    ]);
    assert.deepEqual(await pathsOf(bytes), ['a', 'a']);
    assert.equal(text(await (await (await open(bytes)).entry('a')).read()), 'new');
  });

  it('detects the encoding of names, and takes an override', async () => {
    const names = {
      'café.txt': '636166822e747874',
      'Документы.txt': '84aeaae3aca5ade2eb2e747874',
      'テスト資料.txt': '8365835883678e9197bf2e747874',
      '中文文档.txt': 'd6d0cec4cec4b5b52e747874',
      'é.txt': 'c3a92e747874',
    };
    for (const [name, digits] of Object.entries(names))
      assert.deepEqual(await pathsOf(zip([{ name: hex(digits) }])), [name]);
    assert.deepEqual(await pathsOf(zip([{ name: hex('63616682') }]), { nameEncoding: 'cp866' }), ['cafВ']);
  });

  it('reads only the directory to list', async () => {
    const source = chunkedSource(zip([{ name: 'big', content: noise(20 << 20), method: 0 }, { name: 'b' }]));
    assert.equal((await entriesOf(source)).length, 2);
    assert.ok(source.bytesRead < 2 << 20, String(source.bytesRead));
  });

  it('lists more entries than its end record can count', async () => {
    const bytes = zip(Array.from({ length: 70_000 }, (_, index) => ({ name: `d/${index}`, method: 0 })));
    assert.equal((await verify(bytes)).entryCount, 70_000);
  });

  it('names the entry that is damaged or in another method, and reads the others', async () => {
    const bytes = zip([
      { name: 'crc', content: 'a', crc: 7 },
      { name: 'size', content: 'abc', size: 9 },
      { name: 'ppmd', content: 'x', method: 98 },
      { name: 'good', content: 'fine' },
    ]);
    const { problems } = await verify(bytes);
    assert.deepEqual(
      problems.map(({ entry, kind }) => [entry, kind]),
      [
        ['crc', 'crc-mismatch'],
        ['size', 'length-mismatch'],
        ['ppmd', 'unsupported-method'],
      ],
    );
    assert.match(problems[2].message, /ppmd.*7-Zip/);
    const file = await open(bytes);
    await assert.rejects((await file.entry('crc')).read(), {
      name: 'DamageError',
      content: Buffer.from('a'),
    });
    assert.equal(text(await (await file.entry('good')).read()), 'fine');
  });

  it('gives all that decodes of an entry that is longer than it states', async () => {
    const entry = await (await open(zip([{ name: 'a', content: Buffer.alloc(5000), size: 10 }]))).entry('a');
    const kinds: string[] = [];
    const { length } = await entry.read({ onProblem: ({ kind }) => kinds.push(kind) });
    assert.deepEqual([length, kinds], [5000, ['length-mismatch']]);
  });

  it('refuses entries that overlap', async () => {
    const bytes = zip([
      { name: 'a', content: 'same' },
      { name: 'b', content: 'same', offset: 0 },
    ]);
    assert.ok((await kindsOf(bytes)).includes('overlap'));
    await assert.rejects((await (await open(bytes)).entry('b')).read(), /overlap/);
  });

  it('finds the entries of a download that was cut', async () => {
    const bytes = zip({ a: 'whole', b: numberedLines(9000) }).subarray(0, 20_000);
    const file = await open(bytes);
    assert.ok((await kindsOf(bytes)).includes('truncated'));
    assert.equal(text(await (await file.entry('a')).read()), 'whole');
    const start = text(await (await file.entry('b')).read({ onProblem: () => undefined }))!;
    assert.ok(start.length > 20_000 && numberedLines(9000).startsWith(start));
  });

  it('does not take the end of a stored zip, even an empty one, for that of a cut one', async () => {
    for (const content of [zip({}), zip({ inner: 'x' })]) {
      const bytes = zip([
        { name: 'in.zip', content, method: 0 },
        { name: 'b', content: noise(900) },
      ]).subarray(0, 600);
      const { entryCount, problems } = await verify(bytes);
      assert.deepEqual([entryCount, problems.at(-1)?.kind], [2, 'truncated']);
    }
    assert.deepEqual([await kindsOf(zip({})), await kindsOf(join('#!/bin/sh\n', zip({})))], [[], []]);
  });

  it('finds the entries of a cut zip after the marker of a split one', async () => {
    for (const marker of ['PK\x07\x08', 'PK00']) {
      const file = await open(join(marker, zip({ a: 'whole', b: noise(900) })).subarray(0, 600));
      assert.equal(text(await (await file.entry('a')).read()), 'whole');
    }
  });

  it('does not take a gzip file that ends with a zip for one', async () => {
    assert.equal((await open(member(zip({ a: 'a' }), { level: 0 }))).format, 'gzip');
  });
});
