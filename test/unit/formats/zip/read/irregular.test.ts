import assert from 'node:assert/strict';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join as joinPath } from 'node:path';
import { constants, crc32, deflateRawSync } from 'node:zlib';
import { decode, encode } from 'iconv-lite';
import { type ByteSource, editZip, open, verify, type ZipEdit } from '../../../../../src';
import { aesEncrypter } from '../../../../../src/formats/zip/crypto/aes';
import { entriesOf, kindsOf, textsOf } from '../../../../fixtures/archives';
import { noise, numberedLines } from '../../../../fixtures/content';
import { join, littleEndian as le } from '../../../../fixtures/gzip';
import { text, toArray } from '../../../../fixtures/sources';
import { zip, zipCrypto, type ZipItem } from '../../../../fixtures/zip';

const files = { a: 'one', 'b/c': 'two' };
const whole = zip(files);
const [directorySize, directoryOffset] = [10, 6].map((back) => whole.readUInt32LE(whole.length - back));
const stating = (size: number, offset: number) =>
  join(whole.subarray(0, -10), le(size, 4), le(offset, 4), le(0, 2));

describe('a zip with a misstated directory', () => {
  const cases = {
    'bytes before it that are not counted': join(
      whole.subarray(0, directoryOffset),
      Buffer.alloc(40),
      whole.subarray(directoryOffset),
    ),
    'too high an offset': stating(directorySize, directoryOffset + 4),
    'too low an offset': stating(directorySize, directoryOffset - 4),
    'an offset of 0': stating(directorySize, 0),
    'too small a size': stating(directorySize - 10, directoryOffset),
    'a size that leaves out one header': stating(directorySize - 47, directoryOffset),
    'too large a size': stating(directorySize + 22, directoryOffset),
    'a size of 0': stating(0, directoryOffset),
  };
  for (const [fault, bytes] of Object.entries(cases)) {
    it(`is read whole, with a warning, when it has ${fault}`, async () => {
      assert.deepEqual([await textsOf(bytes), await kindsOf(bytes)], [files, ['wrong-field']]);
    });
  }
});

describe('joined zips', () => {
  it('give the last, with a warning of the one before', async () => {
    for (const before of [zip({ x: 'other' }), whole, join('#!/bin/sh\n', whole), join(whole, '\n')]) {
      const bytes = join(before, whole);
      const { problems } = await verify(bytes);
      assert.deepEqual(await textsOf(bytes), files);
      assert.deepEqual(
        problems.map(({ kind, length }) => [kind, length]),
        [['stray-bytes', before.length]],
      );
    }
  });

  it('give the first, with a warning, when the second is cut', async () => {
    assert.deepEqual(await kindsOf(join(whole, zip({ x: noise(900) }).subarray(0, 500))), ['trailing-bytes']);
  });
});

describe('a zip that was transferred as text', () => {
  const converted = (bytes: Buffer) =>
    Buffer.from(bytes.toString('latin1').replaceAll('\n', '\r\n'), 'latin1');

  it('has that named as the cause, whatever its size', async () => {
    for (const item of [
      { content: 'a\nb', method: 0 },
      { content: numberedLines(3000) },
      { content: noise(3 << 20) },
    ]) {
      const bytes = converted(zip([{ name: 'a', ...item }, { name: 'b' }]));
      const { problems } = await verify(bytes);
      assert.match(problems.at(-1)!.message, /transferred as text/);
      await assert.rejects((await (await open(bytes)).entry('a')).read(), /transferred as text/);
    }
  });

  it('is not suspected where Windows text is stored in a zip that is cut or joined', async () => {
    const bytes = zip([{ name: 'a', content: 'a line of text\r\n'.repeat(99), method: 0 }]);
    for (const other of [bytes.subarray(0, 900), join(bytes, bytes)])
      assert.doesNotMatch((await verify(other)).problems.map(({ message }) => message).join(), /as text|^$/);
  });
});

describe('folders and separators in a zip', () => {
  it('takes a DOS attribute for a folder, but not over content or from a misplaced Unix mode', async () => {
    const bytes = zip([
      { name: 'd', dosAttributes: 0x10 },
      { name: 'full', dosAttributes: 0x10, content: 'x' },
      { name: 'empty', dosAttributes: 0o664 },
    ]);
    assert.deepEqual(await textsOf(bytes), { d: 'directory', full: 'x', empty: '' });
  });

  it('ignores the size of a folder that has no data', async () => {
    const sized = (method: number) =>
      zip([
        { name: 'd/', size: 4096, method },
        { name: 'd/a', content: 'one' },
      ]);
    const twice = sized(0);
    twice.writeUInt32LE(4096, twice.indexOf('PK\x01\x02') + 20);
    for (const bytes of [sized(0), sized(8), twice])
      assert.deepEqual([await textsOf(bytes), await kindsOf(bytes)], [{ d: 'directory', 'd/a': 'one' }, []]);
  });

  it('keeps a backslash only in a name from Unix, beside names with slashes', async () => {
    const pathsOf = async (items: ZipItem[]) => (await entriesOf(zip(items))).map(({ path }) => path);
    assert.deepEqual(await pathsOf([{ name: 'a\\x2db' }, { name: 'd/e' }]), ['a\\x2db', 'd/e']);
    assert.deepEqual(await pathsOf([{ name: 'a\\b' }, { name: 'c' }]), ['a/b', 'c']);
    assert.deepEqual(await pathsOf([{ name: 'd/a\\b', dosAttributes: 0x20 }]), ['d/a/b']);
    assert.deepEqual(await pathsOf([{ name: encode('予定表\\ソフト', 'shiftjis') }]), ['予定表/ソフト']);
  });
});

describe('a zip of over 4 GiB without zip64 records', () => {
  const wrap = 2 ** 32;

  /** Entries with descriptors, as macOS writes them. A pair of numbers is the two sizes of one that has only zeros for data. */
  function wrappedZip(items: (string | [compressedSize: number, size: number])[]): ByteSource {
    const pieces: [offset: number, bytes: Buffer][] = [];
    const headers: Buffer[] = [];
    let offset = 0;
    items.forEach((item, index) => {
      const one = zip([{ name: `${index}`, content: typeof item === 'string' ? item : '', flags: 8 }]);
      const header = Buffer.from(one.subarray(one.indexOf('PK\x01\x02'), -22));
      header.writeUInt32LE(offset % wrap, 42);
      pieces.push([offset, one.subarray(0, -22 - header.length)]);
      offset += one.length - 22 - header.length;
      if (typeof item !== 'string') {
        item.forEach((size, at) => header.writeUInt32LE(size % wrap, 20 + 4 * at));
        offset += item[0] - 2;
      }
      headers.push(header);
    });
    const [directory, count] = [Buffer.concat(headers), le(items.length % 0x10000, 2)];
    const end = join(
      directory,
      'PK\x05\x06',
      le(0, 4),
      count,
      count,
      le(directory.length, 4),
      le(offset % wrap, 4),
      le(0, 2),
    );
    pieces.push([offset, end]);
    const size = offset + end.length;
    const read = async (target: Uint8Array, start: number) => {
      const wanted = target.subarray(0, Math.max(0, size - start)).fill(0);
      for (const [at, bytes] of pieces)
        if (at < start + wanted.length && at + bytes.length > start)
          bytes.copy(wanted, Math.max(0, at - start), Math.max(0, start - at));
      return wanted.length;
    };
    return { size, read };
  }

  const large = (size: number): [number, number] => [size + 70_000, size];
  const layouts = {
    'one large entry': [large(wrap + 5)],
    'a large entry last': ['a', large(wrap + 5)],
    'entries that are large only together': [large(3e9), 'a', large(3e9), 'b', large(3e9), 'c'],
    'several wraps in and between entries': [
      'a',
      large(2 * wrap + 9),
      'b',
      large(3e9),
      large(wrap - 50),
      'c',
      large(wrap),
      'd',
    ],
    'more entries than 16 bits count': [...Array<string>(65_540).fill('x'), large(wrap + 5), 'z'],
  };
  for (const [layout, items] of Object.entries(layouts)) {
    it(`gives true sizes and content with ${layout}`, async () => {
      const kinds: string[] = [];
      const file = await open(wrappedZip(items));
      const entries = await toArray(file.entries({ onProblem: ({ kind }) => kinds.push(kind) }));
      assert.deepEqual(kinds, ['wrong-field']);
      assert.deepEqual(
        entries.map(({ size }) => size),
        items.map((item) => (typeof item === 'string' ? item.length : item[1])),
      );
      for (let index = Math.max(0, items.length - 9); index < items.length; index++) {
        const item = items[index];
        if (typeof item === 'string') assert.equal(text(await entries[index].read()), item);
        else assert.equal(entries[index].compressedSize, item[0]);
      }
    });
  }

  it('passes an entry that shrank to less than 4 GiB, and warns of its true size', async () => {
    const piece = Buffer.alloc(1 << 24);
    const deflated = deflateRawSync(piece, { finishFlush: constants.Z_FULL_FLUSH });
    const pieces = Array<Buffer>(257).fill(deflated);
    const crc = pieces.reduce((sum) => crc32(piece, sum), 0);
    const data = Buffer.concat([...pieces, deflateRawSync('')]);
    const { problems, errorCount } = await verify(zip([{ name: 'a', data, crc, size: piece.length }]));
    assert.deepEqual(
      [errorCount, problems.map(({ kind, actual }) => [kind, actual])],
      [0, [['wrong-field', wrap + piece.length]]],
    );
  }).timeout(300_000);
});

describe('a password in a code page', () => {
  const content = numberedLines(20);
  const locked = (password: Buffer, salt = 0) =>
    zip([{ name: 'a', content, method: 0, flags: 1, data: zipCrypto(password, Buffer.from(content), salt) }]);
  const passwords = {
    cp437: 'Grüße',
    cp1252: 'clé€',
    cp866: 'пароль',
    gbk: '密码',
    cp949: '암호',
    utf8: 'Grüße',
  };

  it('opens ZipCrypto and AES', async () => {
    for (const [encoding, password] of Object.entries(passwords)) {
      const [encrypter, body] = [aesEncrypter(encode(password, encoding), 32), Buffer.from(content)];
      encrypter.encrypt(body);
      const data = join(encrypter.header, body, encrypter.finish());
      const extra = Buffer.from('0199070002004145030000', 'hex');
      const aes = zip(['a', 'b'].map((name) => ({ name, content, method: 99, flags: 1, extra, data })));
      assert.deepEqual(await textsOf(locked(encode(password, encoding)), { password }), { a: content });
      assert.deepEqual(await textsOf(aes, { password }), { a: content, b: content });
      assert.deepEqual(await kindsOf(aes, { password: `${password}x` }), [
        'wrong-password',
        'wrong-password',
      ]);
    }
  });

  it('is not displaced by another spelling that passes the check byte by chance', async () => {
    // Among this many headers, the spellings that are tried earlier pass several.
    for (let salt = 0; salt < 600; salt++)
      assert.deepEqual(await textsOf(locked(encode('пароль', 'koi8r'), salt), { password: 'пароль' }), {
        a: content,
      });
  });
});

describe('editing an irregular zip', () => {
  const addOne = (edit: ZipEdit) => edit.add('new/x', Buffer.from('x'));
  async function edited(bytes: Buffer, change = addOne, options = {}, read = textsOf) {
    const folder = await mkdtemp(joinPath(tmpdir(), 'gzlens-'));
    try {
      const path = joinPath(folder, 'a.zip');
      await writeFile(path, bytes);
      const edit = await editZip(path, options);
      await change(edit);
      await edit.commit();
      return await read(path);
    } finally {
      await rm(folder, { recursive: true });
    }
  }

  it('keeps the backslash in a name when its folder is renamed', async () => {
    const rename = (edit: ZipEdit) => edit.rename('d', 'e');
    assert.deepEqual(await edited(zip({ 'd/a\\x2db': 'one' }), rename), { 'e/a\\x2db': 'one' });
  });

  it('locks a new entry with the bytes that the password has in the old ones', async () => {
    const data = zipCrypto(encode('пароль', 'cp866'), Buffer.from('one'), 0);
    const old = zip([{ name: 'a', content: 'one', method: 0, flags: 1, data }]);
    // This other text has the same bytes in another code page, and no spelling in common with the UTF-8.
    const password = decode(encode('пароль', 'cp866'), 'cp437');
    const read = (path) => textsOf(path, { password });
    assert.deepEqual(await edited(old, addOne, { password: 'пароль' }, read), { a: 'one', 'new/x': 'x' });
  });

  it('keeps its folders when the first name with a slash is added', async () => {
    const bytes = zip([
      { name: 'a\\b', content: 'one' },
      { name: 'd', dosAttributes: 0x10, size: 4096 },
    ]);
    assert.deepEqual(await edited(bytes), { 'a/b': 'one', d: 'directory', 'new/x': 'x' });
  });

  it('is refused when the zip has bytes that its listing does not explain', async () => {
    await assert.rejects(edited(join(whole, whole)), /another zip/);
    await assert.rejects(edited(stating(directorySize, 0)), /wrong offset/);
  });
});
